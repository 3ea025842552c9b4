using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A profile on the grid. It never changes.</summary>
/// <param name="Role">Its part in the problem.</param>
/// <param name="Values">What it adds to the solution, or to the exact one; null for a source.</param>
/// <param name="Load">What it adds to the right-hand side; for an initial value g, E g.</param>
internal sealed record ProfileVectors(Role Role, double[]? Values, double[] Load)
{
    public static ProfileVectors[] Of(BoundProblem problem, SeparatedData data, EnergyOperator e)
    {
        List<ProfileVectors> all = [];
        foreach (Profile profile in data.Profiles)
        {
            all.Add(profile.Role == Role.Defect ? Defect(profile, data, all, e) : Sampled(problem, data, all.Count, e));
        }

        return [.. all];
    }

    private static ProfileVectors Sampled(BoundProblem problem, SeparatedData data, int index, EnergyOperator e)
    {
        Profile profile = data.Profiles[index];
        Grid grid = e.Grid;
        switch (profile.Role)
        {
            case Role.Source:
                return new(profile.Role, null, AtFreeNodes());
            case Role.Flux:
                FluxSide side = e.Operator.Sides.Single(one => Acts(one.Side));
                return new(profile.Role, null, At(side.Nodes, 1 / side.Width));
            case Role.Lift:
                double[] lift = At(
                    [.. DirichletData.Nodes(problem, grid).Where(one => Acts(one.Side)).Select(one => one.Node)],
                    1
                );
                double[] load = e.Apply(lift);
                Vectors.Scale(load, -1);
                return new(profile.Role, lift, load);
            case Role.Initial:
                double[] initial = AtFreeNodes();
                return new(profile.Role, initial, e.Apply(initial));
            default:
                return new(profile.Role, data.Sample(index, grid.Nodes, problem.Cancellation), AtFreeNodes());
        }

        bool Acts(BoundSide side) => (profile.Sides & (1 << side.Number)) != 0;

        double[] AtFreeNodes()
        {
            double[] values = data.Sample(index, grid.EquationPoints, problem.Cancellation);
            grid.ClearFixed(values);
            return values;
        }

        double[] At(int[] nodes, double scale)
        {
            double[] values = data.Sample(index, grid.PointsOf(nodes), problem.Cancellation);
            var vector = new double[grid.Count];
            for (int i = 0; i < nodes.Length; i++)
            {
                vector[nodes[i]] = scale * values[i];
            }

            return vector;
        }
    }

    /// <summary>
    /// E g, less its least-squares fit by the sources and the exact profiles, which all come before it.
    /// </summary>
    private static ProfileVectors Defect(
        Profile profile,
        SeparatedData data,
        List<ProfileVectors> before,
        EnergyOperator e
    )
    {
        int exact = data.Profiles.Index().First(one => one.Item == profile with { Role = Role.Exact }).Index;
        IEnumerable<double[]> loads = before
            .Where(one => one.Role is Role.Source or Role.Flux or Role.Exact)
            .Select(one => one.Load);
        List<double[]> orthogonal = [];
        foreach (double[] load in loads)
        {
            double[] rest = Remainder([.. load]);
            if (e.Dot(rest, rest) > 1e-20 * e.Dot(load, load))
            {
                orthogonal.Add(rest);
            }
        }

        return new(profile.Role, null, Remainder(e.Apply(before[exact].Values!)));

        double[] Remainder(double[] v)
        {
            foreach (double[] other in orthogonal.Concat(orthogonal))
            {
                Vectors.AddScaled(v, -e.Dot(v, other) / e.Dot(other, other), other);
            }

            return v;
        }
    }
}
