using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The values of the fixed nodes over time. A corner of two Dirichlet sides takes the left or right one's.
/// </summary>
internal sealed class DirichletData
{
    private readonly List<(int[] Nodes, SampledField Value, double[] Buffer)> _sides = [];

    public DirichletData(BoundProblem problem, Grid grid, Func<BoundSide, Field> valueOn)
    {
        foreach (IGrouping<BoundSide, int> group in Nodes(problem, grid).GroupBy(one => one.Side, one => one.Node))
        {
            int[] nodes = [.. group];
            var value = new SampledField(valueOn(group.Key), grid.PointsOf(nodes), problem.Cancellation);
            _sides.Add((nodes, value, new double[nodes.Length]));
        }
    }

    /// <summary>Each fixed node once, with the side that gives its value.</summary>
    public static IEnumerable<(BoundSide Side, int Node)> Nodes(BoundProblem problem, Grid grid) =>
        problem
            .Sides.Where(side => side.IsDirichlet)
            .SelectMany(side => grid.NodesOn(side).Select(node => (Side: side, Node: node)))
            .DistinctBy(one => one.Node);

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
