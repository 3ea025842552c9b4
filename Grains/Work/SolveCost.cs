using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Grains.Work;

/// <summary>
/// What a solve is expected to take on one core. The time orders the work; the memory is an upper estimate.
/// </summary>
internal readonly record struct SolveCost(double Seconds, long Bytes)
{
    private static readonly Memo<(ProblemText, int Dimension, int ValuesHash), ProblemShape> Shapes = new();

    public static SolveCost Of(SolveSpec spec)
    {
        // Nothing is known of a program but that more steps take longer. Its memory is not the silo's.
        if (spec.Program is not null)
        {
            return new(0.25 + 1e-5 * spec.Steps, 1_000_000 + 32L * spec.Steps);
        }

        // A chosen step takes about two given ones, and a simulation has no reduced basis.
        double trials = spec.Tolerance is null ? 1 : 2;
        bool isSimulation =
            spec is not { Tolerance: null, Observables: null, SnapshotTimes: null, Reference: not ErrorReference.None };
        spec = isSimulation ? spec with { Steps = spec.LikelySteps, Reduction = Reduction.Off } : spec;
        var own = new Workload(ShapeOf(spec), spec.SpaceFamily, spec.Linearization, spec.Steps, spec.Intervals) { Sharers = spec.Sharers };
        Workload? fine = FineOf(spec, own);
        bool isDirect = spec.History == HistoryMethod.Direct || spec.Definition is not null;
        bool mayReduce = spec.Reduction == Reduction.Auto && !isDirect;
        bool reduces = mayReduce && own.PrefersBasis(fine);
        double shortestStep = spec.MeshFamily.ShortestStep(spec.MeshSettings);

        // The diagnostics go through every row of weights.
        double seconds = 1e-4 + (spec.Diagnostics ? 7e-8 * own.Steps * own.Steps + OwnWeights(spec, own).Seconds : 0);
        double bytes = 1e6 + (spec.Diagnostics ? 40 * own.Steps : 0);
        foreach (Workload part in fine is { } finer ? [own, finer] : (ReadOnlySpan<Workload>)[own])
        {
            seconds += reduces ? part.ReducedSeconds : part.FullGridSeconds;
            seconds += isDirect ? part.DirectHistorySeconds : 0;
            seconds += OwnWeights(spec, part).Seconds;
            bytes += OwnWeights(spec, part).Bytes;

            // A basis that fails gives way to the full grid, so there must be room for either.
            double onGrid = part.FullGridBytes(HistoryVectors(spec, part, shortestStep), spec.MeasureReference);
            bytes += Math.Max(onGrid, reduces ? part.ReducedBytes : 0) + 32 * part.Steps;
        }

        // A recorded number is held, copied and encoded.
        bytes +=
            64
            * (
                spec.Tolerance is null
                    ? SimulationLimits.Values(spec)
                    : Simulation.MostValues + SimulationLimits.Values(spec)
            );
        return new(trials * seconds, (long)Math.Min(1e18, bytes));
    }

    /// <summary>What the N²/2 weights of a user's scheme take, beyond those of a built-in one.</summary>
    private static (double Seconds, double Bytes) OwnWeights(SolveSpec spec, Workload part)
    {
        double terms = part.Shape.Terms + part.Shape.Histories - 1;
        double weights = terms * part.Steps * part.Steps / 2;
        switch (spec.Definition)
        {
            case { Stencil: not null }:
                return (1e-7 * weights, 400 * part.Steps);
            case { Generating: { } generating }:
                return (1e-8 * weights, (16 * Parts(generating, isWeight: false) + 8 * terms) * (part.Steps + 16));
            case { Weight: { } weight }:
                // On a graded mesh, the weights of the first steps need more than 31 digits, and take 20 times as long.
                double parts = Parts(weight, isWeight: true);
                double slowShare = spec.Gamma > 1 ? Math.Min(1, Math.Pow(1e-11, 1 / (spec.Gamma - 1))) : 0;
                double remembered = Math.Min(NearbyAnswers<BigBall>.MostAnswers, parts * part.Steps / 2);
                return (4e-8 * parts * weights * (1 + 20 * slowShare), terms * 2000 * (parts + remembered));
            default:
                return default;
        }

        // The length of a sum is a guess.
        static double Parts(string text, bool isWeight) =>
            1
            + SchemeDefinition
                .FormulaOf(text, isWeight)
                .Root.Calls()
                .Sum(call => call.Function == Summation.Function ? 100 : 1);
    }

    private static Workload? FineOf(SolveSpec spec, Workload own) =>
        spec.Reference switch
        {
            ErrorReference.Exact when spec.Problem.Formulas.Exact is not null => null,
            ErrorReference.None => null,
            ErrorReference.FinerInSpace => own with { Intervals = 2 * own.Intervals },
            ErrorReference.FinerInBoth => own with { Steps = 2 * own.Steps, Intervals = 2 * own.Intervals },
            ErrorReference.Fine => own with
            {
                Steps = Math.Max(spec.Steps, spec.FineSteps),
                Intervals = Math.Max(spec.Intervals, spec.FineIntervals),
            },
            _ => own with { Steps = 2 * own.Steps },
        };

    private static int HistoryVectors(SolveSpec spec, Workload part, double shortestStep)
    {
        // Refining a mesh shortens its first step by the power of its grading.
        double shortest = shortestStep * Math.Pow(spec.Steps / part.Steps, Math.Max(1, spec.Gamma));
        double?[] orders = spec.Problem.Formulas is { Derivatives: null, Memory: null }
            ? [spec.Alpha > 1 ? null : spec.Alpha]
            : [null];
        return Histories.Vectors(spec.TimeScheme, orders, spec.History, (int)part.Steps, shortest, spec.FinalTime);
    }

    private static ProblemShape ShapeOf(SolveSpec spec)
    {
        double[] typical = Typical([spec.Alpha, spec.FinalTime, .. spec.Values?.Values ?? Enumerable.Empty<double>()]);
        if (
            spec.Problem.Formulas.Memory is not null
            || spec.HighestOrder() > 1
            || spec.Problem.Formulas.Derivatives?.Any(term => term.From is not null) == true
        )
        {
            // The shape depends on which orders are over 1, and a range of orders needs its true ends.
            typical = [spec.Alpha, spec.FinalTime, .. spec.Values?.Values ?? Enumerable.Empty<double>()];
        }

        var key = (spec.Problem, spec.Dimension, typical.Aggregate(0, HashCode.Combine));
        return Shapes.Of(key, () => ShapeWith(spec, alpha: typical[0], finalTime: typical[1], typical[2..]));
    }

    /// <summary>
    /// Formulas simplify at whole values, and where two are equal, as in r − q. Stand-ins that keep just that let the
    /// points of a sweep share a few shapes.
    /// </summary>
    private static double[] Typical(double[] values)
    {
        return [.. values.Select(value => double.IsInteger(value) ? value : Fraction(values.IndexOf(value)))];

        // No simple sum or product of these is whole.
        static double Fraction(int index) => 1 / Math.Log(index + 5.5);
    }

    private static ProblemShape ShapeWith(SolveSpec spec, double alpha, double finalTime, double[] values)
    {
        Dictionary<string, double> parameters = (spec.Values ?? []).Keys.Zip(values).ToDictionary();
        try
        {
            return ProblemShape.Of(new BoundProblem(new Equation(spec.ToProblem(), alpha, finalTime, parameters)));
        }
        catch (SolveException)
        {
            // The solve will most likely fail at once, and say why.
            return new ProblemShape { Dimension = spec.Dimension };
        }
    }
}
