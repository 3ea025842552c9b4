namespace Subdiffusion.Client.Judging;

/// <summary>A solved point, as the verdict sees it. <paramref name="SpatialShare"/> is the spatial error as a share of its error.</summary>
internal readonly record struct Evidence(int Size, double Error, double SpatialShare = 0, bool RoundingLimited = false)
{
    /// <summary>The share of the error past which the spatial part spoils an order.</summary>
    public const double Negligible = 0.1;

    public bool SpaceLimited => SpatialShare > Negligible;
}

/// <summary>Whether a series converges as predicted. docs/results.md states the same rule.</summary>
internal static class Verdict
{
    public const string Sharp = "sharp",
        Above = "above",
        Approaching = "approaching",
        Below = "below";
    public const string SpaceLimited = "space-limited",
        RoundingLimited = "rounding-limited",
        Diverging = "diverging",
        Unknown = "unknown";
    public const string TimeLimited = "time-limited";
    public const string TooCoarse = "too-coarse";
    public const string Untrusted = "untrusted";

    // An order within Sharpness of the prediction meets it. One that still rises may be short by Near, or by Doublings times its last rise.
    private const double Sharpness = 0.05,
        Near = 0.1,
        Doublings = 10;

    public static bool FailsCheck(string? verdict) => verdict is Below or Diverging or Untrusted;

    /// <summary><paramref name="points"/> are in order of size.</summary>
    public static string Of(IReadOnlyList<Evidence> points, double? predicted)
    {
        if (points.Count < 2)
        {
            return Unknown;
        }

        if (points[^1] is { RoundingLimited: false, SpaceLimited: false })
        {
            return OfOrders(points, predicted);
        }

        // A limit at the fine end does not excuse a shortfall that three or more clean points show before it.
        Evidence[] clean = [.. points.TakeWhile(point => point is { RoundingLimited: false, SpaceLimited: false })];
        return clean.Length >= 3 && OfOrders(clean, predicted) is var early && FailsCheck(early) ? early
            : points[^1].RoundingLimited ? RoundingLimited
            : SpaceLimited;
    }

    private static string OfOrders(IReadOnlyList<Evidence> points, double? predicted)
    {
        double?[] orders = Orders.Pairwise(
            [.. points.Select(point => point.Size)],
            [.. points.Select(point => (double?)point.Error)]
        );
        if (orders[^2] is not { } order)
        {
            return points[^1].Error > points[^2].Error ? Diverging : Unknown;
        }

        double risePerDoubling =
            points.Count > 2 && orders[^3] is { } before
                ? (order - before) / (Math.Log2((double)points[^1].Size / points[^3].Size) / 2)
                : 0;

        // Even a share under a tenth takes up to 0.15 off the order of a doubling.
        double spatialDoubt =
            -Math.Log(1 - points[^1].SpatialShare) / Math.Log((double)points[^1].Size / points[^2].Size);
        return (predicted - order) switch
        {
            _ when order < 0 => Diverging,
            null => Unknown,
            < -Sharpness => Above,
            <= Sharpness => Sharp,
            var shortfall when risePerDoubling >= 0 && shortfall <= Math.Max(Near, Doublings * risePerDoubling) =>
                Approaching,
            var shortfall => shortfall <= Sharpness + spatialDoubt ? SpaceLimited : Below,
        };
    }
}
