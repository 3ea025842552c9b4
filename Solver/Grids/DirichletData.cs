using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Grids;

/// <summary>The values of the fixed nodes over time. A corner of two Dirichlet sides takes the left or right one's.</summary>
internal sealed class DirichletData
{
    private readonly (int[] Nodes, SampledField Value, double[] Buffer)[] _sides;

    public DirichletData(BoundProblem problem, Grid grid) =>
        _sides = [
            .. Sides(problem, grid)
                .Select(side =>
                    (
                        side.Nodes,
                        new SampledField(side.Value, grid.PointsOf(side.Nodes), problem.Cancellation),
                        new double[side.Nodes.Length]
                    )
                ),
        ];

    /// <summary>Each fixed node once, grouped by the field that gives its value.</summary>
    public static IEnumerable<(Field Value, int[] Nodes)> Sides(BoundProblem problem, Grid grid) =>
        problem
            .Sides.Where(side => side.Kind == SideKind.Dirichlet)
            .SelectMany(side => grid.NodesOn(side).Select(node => (side.Value, Node: node)))
            .DistinctBy(pair => pair.Node)
            .GroupBy(pair => pair.Value, pair => pair.Node)
            .Select(group => (group.Key, group.ToArray()));

    /// <summary>Sets the fixed nodes of u to their values at t.</summary>
    public void Impose(double t, double[] u)
    {
        foreach ((int[] nodes, SampledField value, double[] buffer) in _sides)
        {
            value.Evaluate(t, buffer);
            for (int i = 0; i < nodes.Length; i++)
            {
                u[nodes[i]] = buffer[i];
            }
        }
    }
}
