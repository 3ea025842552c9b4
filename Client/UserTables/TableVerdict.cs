using Subdiffusion.Client.Judging;

namespace Subdiffusion.Client.UserTables;

/// <summary>The rule's verdict on a series of a table, with advice that needs no knowledge of the problem.</summary>
internal static class TableVerdict
{
    /// <summary>A few hundred roundings of a solution of size 1.</summary>
    private const double RoundingLevel = 1e-13;

    private const double Stalled = 0.25;

    /// <param name="samples">The positive errors, the coarsest first.</param>
    /// <param name="expected">The order that they should show, if any.</param>
    /// <param name="size">The column of sizes.</param>
    public static Judgement Of(Sample[] samples, double? expected, Column size)
    {
        var series = new ErrorSeries(MarkRounding(samples), expected);
        string verdict = Rule.Of(series);

        // Rounding at the fine end does not excuse what three or more points show before it.
        var early = new ErrorSeries([.. samples.TakeWhile(sample => sample.Error >= RoundingLevel)], expected);
        if (verdict == Verdict.RoundingLimited && early.Samples.Count >= 3 && Verdict.FailsCheck(Rule.Of(early)))
        {
            (series, verdict) = (early, Rule.Of(early));
        }

        string goOn = $"go on to a {(size.IsStep ? "smaller" : "larger")} {size.Name}";
        string? advice = verdict switch
        {
            Verdict.Unknown when samples.Length < 2 => $"An order needs positive errors at two values of {size.Name}.",
            Verdict.Unknown when expected is null => "No order is expected; give one, as in `--order '2 - alpha'`.",
            Verdict.Unknown => $"These points are too few to tell; {goOn}.",
            Verdict.Approaching => $"The order has not yet settled; {goOn}.",
            Verdict.RoundingLimited =>
                "The error has stopped falling at the level of rounding; the coarser rows show the order.",
            Verdict.Diverging => "The error grows; look for an instability, or for rounding that builds up.",
            Verdict.Below when series.Order < Stalled * expected =>
                $"The error has all but stopped falling; look for a part of it that does not depend on {size.Name}, "
                    + "such as that of another grid, or a wrong source or exact solution.",
            Verdict.Below => "The order falls short, and a table cannot show why; "
                + "check the method, that the solution is as smooth as the order needs, "
                + "and that every other error is far smaller.",
            _ => null,
        };
        return new(verdict, verdict == Verdict.RoundingLimited ? Cause.Rounding : null, advice);
    }

    /// <summary>
    /// A table does not give the solution's size, so a tiny error is rounding only if its fall has broken off.
    /// </summary>
    private static Sample[] MarkRounding(Sample[] samples)
    {
        if (samples is not [.., _, { Error: < RoundingLevel } finest])
        {
            return samples;
        }

        var series = new ErrorSeries(samples, null);
        double best = samples.Zip(samples.Skip(1), series.OrderBetween).Max();
        return series.Order < Math.Max(Stalled, best / 2)
            ? [.. samples[..^1], finest with { IsRounding = true }]
            : samples;
    }
}
