using System.Collections.Concurrent;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Cost;
using Subdiffusion.Solver.History;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Grains.Work;

/// <summary>What a solve is expected to take on one core. The time orders the work; the memory is an upper estimate.</summary>
internal readonly record struct SolveCost(double Seconds, long Bytes)
{
    private const int MostShapes = 1000;

    // Stands for any value that is not whole. Formulas simplify only at whole ones, so the points of a sweep share a few shapes.
    private const double AnyFraction = 0.37;

    private static readonly ConcurrentDictionary<(ProblemText, int Dimension, int WholeValues), ProblemShape> Shapes =
        new();

    public static SolveCost Of(SolveSpec spec)
    {
        var own = new Workload(ShapeOf(spec), spec.Space, spec.Linearization, spec.Steps, spec.Intervals);
        Workload? fine = FineOf(spec, own);
        bool mayReduce = spec.Reduction == Reduction.Auto && spec.History == HistoryMethod.Fast;
        bool reduces = mayReduce && own.PrefersBasis(fine);
        double shortestStep = spec.MeshFamily.ShortestStep(spec.MeshSettings);

        // The diagnostics go through every row of weights.
        double seconds = 1e-4 + (spec.Diagnostics ? 7e-8 * own.Steps * own.Steps : 0);
        double bytes = 1e6 + (spec.Diagnostics ? 40 * own.Steps : 0);
        foreach (Workload part in fine is { } finer ? [own, finer] : (ReadOnlySpan<Workload>)[own])
        {
            seconds += reduces ? part.ReducedSeconds : part.FullGridSeconds;
            seconds += spec.History == HistoryMethod.Direct ? part.DirectHistorySeconds : 0;

            // A basis that fails gives way to the full grid, so there must be room for either.
            double onGrid = part.FullGridBytes(HistoryVectors(spec, part, shortestStep), spec.MeasureReference);
            bytes += Math.Max(onGrid, reduces ? part.ReducedBytes : 0) + 32 * part.Steps;
        }

        return new(seconds, (long)Math.Min(1e18, bytes));
    }

    private static Workload? FineOf(SolveSpec spec, Workload own) =>
        spec.Reference switch
        {
            ErrorReference.Exact when spec.Problem.Exact is not null => null,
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
        double?[] orders = spec.Problem.Derivatives is null ? [spec.Alpha] : [null];
        return Histories.Vectors(spec.Scheme, orders, spec.History, (int)part.Steps, shortest, spec.FinalTime);
    }

    private static ProblemShape ShapeOf(SolveSpec spec)
    {
        int wholeValues = 0;
        foreach (double value in spec.Values?.Values ?? Enumerable.Empty<double>())
        {
            wholeValues = HashCode.Combine(wholeValues, Typical(value));
        }

        var key = (spec.Problem, spec.Dimension, wholeValues);
        if (Shapes.TryGetValue(key, out ProblemShape? known))
        {
            return known;
        }

        if (Shapes.Count > MostShapes)
        {
            Shapes.Clear();
        }

        return Shapes[key] = TypicalShape(spec);
    }

    private static double Typical(double value) => double.IsInteger(value) ? value : AnyFraction;

    private static ProblemShape TypicalShape(SolveSpec spec)
    {
        Dictionary<string, double> values = (spec.Values ?? []).ToDictionary(
            pair => pair.Key,
            pair => Typical(pair.Value)
        );
        try
        {
            return ProblemShape.Of(
                new BoundProblem(spec.ToProblem(), AnyFraction, finalTime: 1 + AnyFraction, values, default)
            );
        }
        catch (SolveException)
        {
            // The solve will most likely fail at once, and say why.
            return new ProblemShape { Dimension = spec.Dimension };
        }
    }
}
