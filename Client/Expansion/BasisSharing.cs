using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Client.Expansion;

/// <summary>
/// Counts the solves of a sweep that would share each reduced basis. Each bears its cost in proportion to its steps, so
/// the long and the short ones agree on whether it pays.
/// </summary>
internal sealed class BasisSharing
{
    // A solve that is expected to be quicker takes no basis, and its spec is not worth reading.
    private const double LeastSeconds = 2.5e-4;

    private readonly Dictionary<(ProblemText, int Dimension), string[]> _shapingNames = [];
    private readonly Dictionary<Key, double> _steps = [];

    /// <summary>Sets <see cref="WorkItem.Sharers"/> wherever a basis might run.</summary>
    public static void Count(SweepPlan plan)
    {
        Dictionary<string, SolveSpec> specs = [];
        foreach (Point point in plan.Points.Where(point => MayReduce(point.Spec)))
        {
            specs[point.Item.Id] = point.Spec;
        }

        foreach (WorkItem probe in plan.Work.Where(item => !item.IsPoint && item.Seconds > LeastSeconds))
        {
            if (probe.ReadSpec() is var spec && MayReduce(spec))
            {
                specs[probe.Id] = spec;
            }
        }

        var sharing = new BasisSharing();
        foreach (SolveSpec spec in specs.Values)
        {
            sharing.Add(spec);
        }

        for (int i = 0; i < plan.Work.Count; i++)
        {
            if (specs.TryGetValue(plan.Work[i].Id, out SolveSpec? spec))
            {
                int sharers = sharing.SharersOf(spec);
                var cost = SolveCost.Of(spec with { Sharers = sharers });
                plan.Work[i] = plan.Work[i] with { Sharers = sharers, Seconds = cost.Seconds, Bytes = cost.Bytes };
            }
        }
    }

    private static bool MayReduce(SolveSpec spec) =>
        spec
            is {
                Reduction: Reduction.Auto,
                History: HistoryMethod.Fast,
                Program: null,
                Definition: null,
                SpaceFamily: GridFamily
            }
        && Math.Pow(spec.Intervals + 1, spec.Dimension) >= Workload.LeastNodesForBasis;

    /// <summary>The M of each grid on which it needs a basis.</summary>
    private static int[] GridsOf(SolveSpec spec) =>
        spec.Reference switch
        {
            ErrorReference.FinerInSpace or ErrorReference.FinerInBoth => [spec.Intervals, 2 * spec.Intervals],
            ErrorReference.Fine when spec.FineIntervals > spec.Intervals => [spec.Intervals, spec.FineIntervals],
            _ => [spec.Intervals],
        };

    private static Dictionary<string, double> ValuesOf(SolveSpec spec) =>
        new(spec.Values ?? []) { ["alpha"] = spec.Alpha, ["T"] = spec.FinalTime };

    /// <summary>The values that the operator or a profile depends on: those whose change gives another basis.</summary>
    private static string[] ShapingNames(SolveSpec spec)
    {
        // Away from whole numbers, at which formulas simplify.
        Dictionary<string, double> values = ValuesOf(spec).ToDictionary(pair => pair.Key, pair => Nudged(pair.Value));
        try
        {
            BasisKey key = KeyWith(values);
            return [.. values.Keys.Where(name => !key.Equals(KeyWith(new(values) { [name] = Nudged(values[name]) })))];
        }
        catch (SolveException)
        {
            return [.. values.Keys];
        }

        static double Nudged(double value) => value == 0 ? 1e-3 : 0.999 * value;

        BasisKey KeyWith(Dictionary<string, double> at)
        {
            Dictionary<string, double> parameters = (spec.Values ?? []).Keys.ToDictionary(
                name => name,
                name => at[name]
            );
            var problem = new BoundProblem(new Equation(spec.ToProblem(), at["alpha"], at["T"], parameters));
            return new(problem, new SeparatedData(problem), ((GridFamily)spec.SpaceFamily).Grid(problem, 2));
        }
    }

    private void Add(SolveSpec spec)
    {
        foreach (int intervals in GridsOf(spec))
        {
            Key key = KeyOf(spec, intervals);
            _steps[key] = _steps.GetValueOrDefault(key) + spec.Steps;
        }
    }

    /// <summary>Of two bases, each counts by its nodes.</summary>
    private int SharersOf(SolveSpec spec)
    {
        double nodes = 0;
        double borne = 0;
        foreach (int intervals in GridsOf(spec))
        {
            nodes += Math.Pow(intervals, spec.Dimension);
            borne += Math.Pow(intervals, spec.Dimension) * spec.Steps / _steps[KeyOf(spec, intervals)];
        }

        return (int)Math.Round(nodes / borne);
    }

    private Key KeyOf(SolveSpec spec, int intervals)
    {
        if (!_shapingNames.TryGetValue((spec.Problem, spec.Dimension), out string[]? names))
        {
            names = ShapingNames(spec);
            _shapingNames[(spec.Problem, spec.Dimension)] = names;
        }

        string values = names is []
            ? ""
            : string.Join(' ', names.Select(name => ValuesOf(spec).GetValueOrDefault(name)));
        return new(
            spec.Problem,
            spec.Space,
            intervals,
            (spec.Left, spec.Right, spec.Bottom, spec.Top),
            EnergyOperator.SlowestRate(spec.FinalTime),
            values
        );
    }

    private sealed record Key(
        ProblemText Problem,
        SpaceMethod Space,
        int Intervals,
        (double, double, double?, double?) Domain,
        double SlowestRate,
        string Values
    );
}
