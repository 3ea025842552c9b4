namespace Subdiffusion.Client.Judging;

/// <summary>The verdict that errors earn against an expected order. It knows no equation. See docs/verdicts.md.</summary>
internal static class Rule
{
    /// <summary>Orders this close count as equal.</summary>
    public const double Sharpness = 0.05;

    /// <summary>No order that a corner or a kink leaves is this high.</summary>
    private const double BeyondAlgebraic = 8;

    public static string Of(ErrorSeries series)
    {
        if (series.Samples is not [.., var previous, var finest])
        {
            return Verdict.Unknown;
        }

        if (finest.IsRounding)
        {
            return Verdict.RoundingLimited;
        }

        string limited = series.IsAlongSpace ? Verdict.TimeLimited : Verdict.SpaceLimited;
        string verdict = series.IsExponential ? OfExponential(series) : OfOrders(series);

        // Along M, a part in time that leaves the order sharp holds nothing up. Along N, the rows are marked for theirs.
        if (finest.IsCrossLimited)
        {
            return series.IsAlongSpace && finest.CrossShare < 0.5 && verdict == Verdict.Sharp ? verdict : limited;
        }

        // Even a share under a tenth takes up to 0.15 off the order of a doubling.
        double loss = -Math.Log(1 - finest.CrossShare) / Math.Log(finest.Size / previous.Size);
        bool explained = loss > 0 && series.Order + loss >= series.Expected - Sharpness;
        return Verdict.FailsCheck(verdict) && explained ? limited : verdict;
    }

    private static string OfOrders(ErrorSeries series) =>
        (series.Order, series.Expected) switch
        {
            (< 0, _) => Verdict.Diverging,
            (_, null) => Verdict.Unknown,
            (var p, { } q) when p > q + Sharpness => Verdict.Above,
            (var p, { } q) when p >= q - Sharpness => Verdict.Sharp,
            (_, { } q) => RisesTo(series, q) ? Verdict.Approaching : Verdict.Below,
        };

    /// <summary>Ten more doublings at the present pace would do, and three quarters of the way are behind it.</summary>
    private static bool RisesTo(ErrorSeries series, double expected)
    {
        double rise = series.Samples is [.., var first, var second, var third]
            ? (series.Order - series.OrderBetween(first, second)) / (Math.Log2(third.Size / first.Size) / 2)
            : 0;
        return rise >= 0
            && expected - series.Order <= Math.Max(Math.Min(0.1, expected / 2), Math.Min(10 * rise, expected / 4));
    }

    /// <summary>The order of e^−cM grows with M. It is taken by halves, since a symmetric solution gains nothing from every other degree.</summary>
    private static string OfExponential(ErrorSeries series)
    {
        IReadOnlyList<Sample> samples = series.Samples;
        Sample middle = samples[(samples.Count - 1) / 2];
        double late = series.OrderBetween(middle, samples[^1]);
        bool quickens = samples.Count > 2 && late > 3 && late > 1.2 * series.OrderBetween(samples[0], middle);
        return late switch
        {
            _ when quickens || late > BeyondAlgebraic => Verdict.Sharp,
            > 0 => Verdict.Below,
            _ => Verdict.Diverging,
        };
    }
}
