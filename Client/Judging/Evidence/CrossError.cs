using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Judging;

/// <summary>
/// The error along the axis that a series does not refine, from its probes: in space for a series along N, and in
/// time for one along M. It is absolute, in the sweep's first norm.
/// </summary>
/// <param name="Error">Its size at <paramref name="Size"/>.</param>
/// <param name="Size">The M, or the N, that the probe measured.</param>
/// <param name="Order">How it falls with that.</param>
/// <param name="OfSolution">Its largest value at a node, as a share of the solution's.</param>
internal sealed record CrossError(double Error, int Size, double Order, double OfSolution)
{
    public double At(int size) => size == Size ? Error : Error * Math.Pow((double)Size / size, Order);

    /// <summary>By what factor this part must shrink to be a fifth of what would mark the finest row.</summary>
    public static double Excess(Evidence evidence)
    {
        // The marked errors are no guide to the part that falls, so that is carried on from the last clean row.
        SolvedPoint[] samples = evidence.Samples;
        double order = evidence.Prediction.Order ?? evidence.Prediction.LikelyOrder;
        SolvedPoint anchor = samples.TakeWhile(sample => !sample.IsCrossLimited).LastOrDefault(samples[0]);
        double falling = anchor.Error;
        if (anchor.IsCrossLimited && samples is [_, var next, ..])
        {
            // With no clean row, the first two differ by what falls.
            double drop = Math.Abs(anchor.Error - next.Error) / (1 - Math.Pow(anchor.Size / next.Size, order));
            falling = Math.Clamp(drop, 0.01 * anchor.Error, anchor.Error);
        }

        // The order so far may be higher than the one that is predicted.
        if (anchor.Size > samples[0].Size)
        {
            order = Math.Max(order, Math.Min(3, evidence.Errors.OrderBetween(samples[0], anchor)));
        }

        SolvedPoint finest = evidence.Finest;
        double atFinest = Math.Min(finest.Error, falling * Math.Pow(anchor.Size / finest.Size, order));
        return Math.Max(2, finest.CrossShare * finest.Error / (Sample.Negligible / 5 * atFinest));
    }

    /// <summary>The largest of the probes' estimates; null if none was solved, or none can be believed.</summary>
    public static CrossError? Of(
        Series series,
        IReadOnlyDictionary<string, Outcome> outcomes,
        ErrorMeasure measure,
        Prediction prediction,
        double solutionSize
    )
    {
        return series.Probes.Select(Estimate).OfType<CrossError>().MaxBy(estimate => estimate.Error);

        CrossError? Estimate(Probe probe)
        {
            // A coarse solve that blew up has errors as much too large as its solution.
            if (
                outcomes.GetValueOrDefault(probe.Item.Id)?.Result is not { } result
                || result.SolutionSize > 4 * solutionSize
            )
            {
                return null;
            }

            // Richardson: a probe against a solve r times as fine sees 1 − r^−p of its own error.
            double order = probe.Order ?? prediction.LikelyOrderInTime;
            double seen = 1 - Math.Pow(probe.Refinement, -order);
            double nodal = measure.Absolute(result, Norm.Max) / seen;
            return new(measure.Absolute(result, measure.Norm) / seen, probe.Size, order, nodal / solutionSize);
        }
    }

    /// <summary>
    /// This estimate, if the last two errors of a series that measures it allow so much; otherwise the limit that
    /// they tend to. An error is the sum of this part and of one that falls by <paramref name="fall"/> between them.
    /// </summary>
    public CrossError AllowedBy(double coarse, double fine, double fall, int size)
    {
        double falling = (coarse + fine) / (fall - 1);
        double limit = Math.Min(fine, Math.Abs(fine - (coarse - fine) / (fall - 1)));
        double allowed = AreLevel(coarse, fine, fall) ? 1.25 * fine : fine + falling;
        return At(size) <= allowed ? this : Scaled(size, limit);
    }

    /// <summary>Whether two errors are nearly equal, though their own part should fall by so much.</summary>
    public static bool AreLevel(double coarse, double fine, double fall) =>
        Math.Abs(Math.Log(coarse / fine, fall)) < 0.15;

    /// <summary>The estimate that has this error at this size.</summary>
    public CrossError Scaled(int size, double error) => this with { Error = Error * error / At(size) };
}
