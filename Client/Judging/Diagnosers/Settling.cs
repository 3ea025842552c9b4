using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Judging;

/// <summary>The order falls short only because terms of higher order have not yet died away.</summary>
internal static class Settling
{
    // Advice goes on in rounds of about this long, and gives up on an order that only a solve of that length would show.
    private const double RoundSeconds = 1;
    private const double HopelessSeconds = 600;

    // Before so many steps, the pace at which an order settles may still quicken.
    private const int SteadyPaceFrom = 1024;

    /// <summary>For a series whose own trend reaches the expected order.</summary>
    public static Judgement Approaching(Evidence evidence) => Approaching(evidence, evidence.Errors);

    /// <summary>
    /// For one whose trend does not. Parts of the error may cancel at one size and bend any single order, so the control is
    /// the same study on a small grid, carried on. It must be as late at first, and then settle.
    /// </summary>
    public static Judgement? Late(Evidence evidence)
    {
        if (evidence.Prediction.Order is not { } expected || evidence.Spec.Program is not null)
        {
            return null;
        }

        ErrorSeries control = Continuation.Of(evidence, evidence.Spec, expected, until: Settles);
        if (Settles(control))
        {
            return Continuation.Shortfall(control, evidence) >= (expected - evidence.Order) / 4 - Rule.Sharpness
                ? Approaching(evidence, control)
                : null;
        }

        return
            control.Samples.Count < 3
            || control.Samples[^1].Size < 4 * evidence.Finest.Size
                && evidence.Errors.HasTheorem
                && evidence.Prediction.IsBorneOut
                && !evidence.Errors.FallsSteadily
            ? new(
                Verdict.Unknown,
                Advice: $"The order falls short, and these points cannot tell whether it will settle; {GoOn(evidence, 4 * evidence.Finest.Size)}."
            )
            : null;

        bool Settles(ErrorSeries errors) =>
            errors.Samples.Count > 2
            && errors.Samples[^1].Size > 2 * evidence.Finest.Size
            && Rule.Of(errors) is Verdict.Sharp or Verdict.Above or Verdict.Approaching;
    }

    private static Judgement Approaching(Evidence evidence, ErrorSeries trend) =>
        new(
            Verdict.Approaching,
            Advice: $"The order has not yet settled; {GoOn(evidence, Math.Max(2 * evidence.Finest.Size, SettledSize(trend)))}."
        );

    /// <summary>The size at which the gap to the expected order has closed, if it goes on closing at the same rate.</summary>
    private static double SettledSize(ErrorSeries trend)
    {
        double gap = trend.Expected!.Value - trend.Order;
        double before = trend.Expected.Value - trend.OrderBetween(trend.Samples[^3], trend.Samples[^2]);
        double rate = Math.Log(before / gap) / (Math.Log(trend.Samples[^1].Size / trend.Samples[^3].Size) / 2);

        // The rate slows as the gap closes, so this aims well inside what counts as sharp.
        double growth = gap <= Rule.Sharpness ? 1 : Math.Pow(gap / (Rule.Sharpness / 2), 1 / Math.Max(rate, 1e-3));
        return trend.Samples[^1].Size * Math.Pow(2, Math.Ceiling(Math.Log2(growth)));
    }

    /// <summary>Three sizes up to the wanted one, or as near to it as one round comes.</summary>
    private static string GoOn(Evidence evidence, double wanted)
    {
        double finest = evidence.Finest.Size;
        string hopeless = $"at this pace {Wording.NoRemedy} by any {evidence.Axis} that is practical";
        if (finest >= SteadyPaceFrom && !(Seconds(wanted) <= HopelessSeconds))
        {
            return hopeless;
        }

        double size = 2 * finest;
        while (
            size < wanted
            && (
                size < Math.Max(4 * finest, SteadyPaceFrom)
                    ? Seconds(2 * size) <= HopelessSeconds
                    : Seconds(2 * size) <= RoundSeconds
            )
        )
        {
            size *= 2;
        }

        return UpTo(evidence, size).Overrides(evidence) is { } overrides ? $"go on to {overrides}" : hopeless;

        double Seconds(double size) =>
            UpTo(evidence, size).Applied(evidence, evidence.Spec) is { } spec
                ? SolveCost.Of(spec).Seconds
                : double.PositiveInfinity;
    }

    /// <summary>Three doublings, with the other axis as fine as their smaller errors then need.</summary>
    private static Proposal UpTo(Evidence evidence, double size)
    {
        Proposal sizes = Proposal.Doublings(evidence, Math.Ceiling(size / 4));
        double excess =
            Math.Pow(size / evidence.Finest.Size, evidence.Prediction.Order ?? 1)
            * evidence.Finest.CrossShare
            / (Sample.Negligible / 5);
        if (!(excess > 1))
        {
            return sizes;
        }

        return evidence.Series.RefinesSpace
            ? sizes with
            {
                Steps =
                [
                    Math.Ceiling(Wording.RoundedUp(evidence.Spec.Steps * Math.Pow(excess, 1 / evidence.Cross!.Order))),
                ],
            }
            : sizes with
            {
                Intervals = [SpaceLimit.Intervals(evidence, excess) ?? double.PositiveInfinity],
            };
    }
}
