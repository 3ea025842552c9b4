namespace Subdiffusion.Client.Judging;

/// <summary>The verdict that errors earn against an expected order. It knows no equation. See docs/verdicts.md.</summary>
internal static class Rule
{
    /// <summary>Orders this close count as equal.</summary>
    public const double Sharpness = 0.05;

    /// <summary>How far an order may be off where its trend is not known, or is extrapolated.</summary>
    public const double Doubt = 0.15;

    /// <summary>No order that a corner or a kink leaves is this high.</summary>
    private const double BeyondAlgebraic = 8;

    public static string Of(ErrorSeries series)
    {
        if (series.Samples is not [.., var previous, var finest])
        {
            return Verdict.Unknown;
        }

        if (series.EndsInRounding)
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
            (_, { } q) when !series.HasTheorem && LimitOfFall(series) < q - Doubt => Verdict.Below,
            (var p, { } q) when p > q + Sharpness => Verdict.Above,
            (var p, { } q) when p >= q - Sharpness => Verdict.Sharp,
            (var p, { } q) when series.Samples.Count == 2 => p >= q - Doubt ? Verdict.Unknown : Verdict.Below,
            (_, { } q) => LevelsOff(series, q - Sharpness) ? Verdict.Approaching : Verdict.Below,
        };

    /// <summary>
    /// Whether the constant e·N^p rises less and less over the last three points. For e = N^−q (1 + c N^−d) it does so
    /// if p ≤ q, whatever c and d are, and for a larger p it soon rises faster and faster.
    /// </summary>
    private static bool LevelsOff(ErrorSeries series, double p)
    {
        Sample[] last = [.. series.Samples.TakeLast(3)];
        double early = Math.Log(last[1].Size / last[0].Size);
        double late = Math.Log(last[2].Size / last[1].Size);

        // As shares of the constant at the middle point.
        double before = Math.Exp((series.OrderBetween(last[0], last[1]) - p) * early);
        double after = Math.Exp((p - series.Order) * late);
        return (after - 1) / late < (1 - before) / early;
    }

    /// <summary>Where three orders that fall less and less are heading, by Aitken's rule; null if they do not so fall.</summary>
    private static double? LimitOfFall(ErrorSeries series)
    {
        if (series.Samples is not [.., var first, var second, var third, _])
        {
            return null;
        }

        double middle = series.OrderBetween(second, third);
        double fall = middle - series.Order;
        double ratio = fall / (series.OrderBetween(first, second) - middle);

        // A ratio near 1 is too uncertain to follow for more than three such falls.
        return fall > 0.01 && ratio is > 0 and < 1 ? series.Order - fall * Math.Min(3, ratio / (1 - ratio)) : null;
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
