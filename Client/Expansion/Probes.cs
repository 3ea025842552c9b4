using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Expansion;

/// <summary>An extra solve that measures the error along the axis that its series does not refine.</summary>
/// <param name="Item">The solve.</param>
/// <param name="Size">Its M in a series along N, and its N in one along M.</param>
/// <param name="Refinement">How many times finer its reference is; infinite for an exact solution.</param>
/// <param name="Order">Of that error; infinite if it is exponential, and null if it is the order in time.</param>
internal sealed record Probe(WorkItem Item, int Size, double Refinement, double? Order);

/// <summary>Plans the probes. Each repeats the cheapest point of a series that can be believed.</summary>
internal static class Probes
{
    /// <summary>Gives each series its probes, and adds those that are not yet among the plan's work.</summary>
    public static void AddTo(SweepPlan plan) =>
        AddTo(plan, (series, points) => Of(series, points, plan.Definition.Measure.Norm));

    /// <summary>Gives each series the probe that release 1.0.0 submitted for it, in the place of today's.</summary>
    public static void AddReleasedTo(SweepPlan plan) => AddTo(plan, ReleasedOf);

    private static void AddTo(SweepPlan plan, Func<Series, List<Point>, Probe?[]> probesOf)
    {
        Series[] probed =
        [
            .. plan.Series.Where(series =>
                series.Rows.Count > 1 && plan.Points[series.Rows[0]] is { Spec.Program: null, HasOrders: true }
            ),
        ];
        Parallel.ForEach(probed, series => series.Probes = [.. probesOf(series, plan.Points).OfType<Probe>()]);

        HashSet<string> planned = [.. plan.Work.Select(item => item.Id)];
        plan.Work.AddRange(
            probed.SelectMany(series => series.Probes).Select(probe => probe.Item).Where(item => planned.Add(item.Id))
        );
    }

    private static Probe?[] ReleasedOf(Series series, List<Point> points)
    {
        SolveSpec coarsest = Plain(points[series.Rows[0]].Spec);
        int half = Math.Max(2, coarsest.Intervals / 2);
        SolveSpec halved = coarsest with { Intervals = half, Reference = ErrorReference.FinerInSpace };
        return series.RefinesSpace ? [] : [Planned(halved, half, refinement: 2, order: 2)];
    }

    private static Probe?[] Of(Series series, List<Point> points, Norm norm)
    {
        SolveSpec[] specs = [.. series.Rows.Select(row => points[row].Spec)];
        SolveSpec finest = specs[^1];
        if (series.RefinesSpace)
        {
            return series.RefinesBoth ? [] : InTime(finest);
        }

        if (Examinations.Of(finest) is not { } problem || (series.RefinesBoth && finest.SpaceFamily.IsSpectral))
        {
            return [];
        }

        SolveSpec chosen = specs.FirstOrDefault(
            spec => StandsFor(spec, finest) && FollowsGrowth(spec, problem),
            finest
        );
        return InSpace(
            Plain(chosen),
            problem,
            Math.Min(chosen.SpaceFamily.Order(norm), problem.MostOrderInSpace(norm))
        );
    }

    /// <summary>Two meshes on the same grid share their spatial error, so their difference is in time.</summary>
    private static Probe?[] InTime(SolveSpec finest)
    {
        if (finest is not ({ Reference: ErrorReference.Exact } or { FineSteps: > 0 }))
        {
            return []; // The series itself compares solves with the same steps.
        }

        // The spatial error has an error in time of its own, which on a coarser grid would pass for the solution's.
        SolveSpec halved = Plain(finest) with
        {
            Steps = Math.Max(1, finest.Steps / 2),
            Reference = ErrorReference.FinerInTime,
        };
        return [Planned(halved, halved.Steps, refinement: 2, order: null)];
    }

    // A coarse point's error in time has a spatial error of its own, which must not pass for the finest point's.
    private static bool StandsFor(SolveSpec coarse, SolveSpec finest)
    {
        double share = 2 * Math.Pow(coarse.Intervals, -Math.Min(4, coarse.SpaceFamily.Order(Norm.L2)));
        return share * Math.Pow((double)finest.Steps / coarse.Steps, 2) <= 0.05;
    }

    // Steps too long for a growing solution blow it up, and its spatial error with it.
    private static bool FollowsGrowth(SolveSpec spec, Examination problem)
    {
        double longestStep = Math.Max(1, spec.Gamma) * spec.FinalTime / spec.Steps;
        return problem.GrowthTime >= spec.FinalTime
            || problem.GrowthError(longestStep, spec.TimeScheme.BestOrder(spec.HighestOrder()) ?? 1) <= 0.5;
    }

    /// <summary>Two grids with the same steps share their error in time, so their difference is spatial.</summary>
    private static Probe?[] InSpace(SolveSpec spec, Examination problem, double order)
    {
        int m = spec.Intervals;
        SolveSpec doubled = spec with { Reference = ErrorReference.FinerInSpace };
        if (!HasInterface(problem))
        {
            int half = Math.Max(spec.LeastIntervals, m / 2);
            return spec.SpaceFamily.IsSpectral
                ? [Planned(doubled, m, refinement: 2, order)]
                : [Planned(doubled with { Intervals = half }, half, refinement: 2, order)];
        }

        // A grid moves an interface to a node, and two nested grids may move it to the same one.
        if (LinearInTime(problem) is { } exact)
        {
            return [Planned(Manufactured(spec, exact), m, refinement: double.PositiveInfinity, order: 1)];
        }

        SolveSpec tripled = spec with { Reference = ErrorReference.Fine, FineIntervals = 3 * m };
        return [Planned(doubled, m, refinement: 2, order: 1), Planned(tripled, m, refinement: 3, order: 1)];
    }

    /// <summary>Whether a datum jumps in space, or the source derived from the exact solution does.</summary>
    private static bool HasInterface(Examination problem) =>
        problem.Features.Breaks.Any(rough =>
            !rough.Along.IsTime
            && !rough.Break.AtEnd
            && (rough.Break.IsJump || (rough.Datum.Formula == problem.Equation.Exact && rough.Break.Order <= 2))
        );

    /// <summary>
    /// The straight line from the exact solution at an early time to that at T. L1 has no error in time for it. Null
    /// where the flux of that line would jump at an interface, as when μ changes in time.
    /// </summary>
    private static Expr? LinearInTime(Examination problem)
    {
        Coordinate time = problem.Region.Time;
        if (problem.Equation.Exact is not { } exact || problem.Equation.Diffusivities.Any(mu => mu.HasT))
        {
            return null;
        }

        Expr early = time.Fix(exact, time.At(0.031));
        return early + (time.Fix(exact, time.To) - early) * (Expr.T / time.To);
    }

    private static SolveSpec Manufactured(SolveSpec spec, Expr exact) =>
        spec with
        {
            Problem = new(spec.Problem.Formulas.Manufactured(SolveSpec.FormulaOf(exact.ToString()))),
            Scheme = Scheme.L1,
            Definition = null,
            Linearization = Linearization.None,
            Reference = ErrorReference.Exact,
        };

    public static SolveSpec Plain(SolveSpec spec) =>
        spec with
        {
            FineSteps = 0,
            FineIntervals = 0,
            MeasureReference = false,
            Diagnostics = false,
            DiagnosticSigma = null,
            KeepErrors = false,
            KeepSolution = false,
            SnapshotTimes = null,
            Observables = spec.Observables?.Any(one => one.IsNorm) == true ? spec.Observables : null,
        };

    private static Probe? Planned(SolveSpec spec, int size, double refinement, double? order) =>
        Limits.Fault(spec) is null
            ? new(
                WorkItem.Of(spec.Revision > 0 ? Revisions.Marked(spec) : spec, isPoint: false),
                size,
                refinement,
                order
            )
            : null;
}
