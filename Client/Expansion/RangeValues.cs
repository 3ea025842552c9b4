using System.Globalization;

namespace Subdiffusion.Client.Expansion;

/// <summary>
/// The values of a range. They are computed in decimal, so that 0.1 to 0.3 by 0.1 is exactly 0.1, 0.2, 0.3.
/// </summary>
internal readonly record struct RangeValues(double From, double To, string Kind, double By)
{
    // A range reaches its end if it comes within this many steps of it: 1/3 has no exact decimal.
    private const double Slack = 1e-9;

    /// <summary>What is wrong with the range, if anything.</summary>
    public string? Fault =>
        Kind switch
        {
            _ when !double.IsFinite(To - From + By) => "`from`, `to` and the step must be finite numbers",
            "step" when By == 0 => "a step of 0 never reaches `to`; give the distance between values",
            "step" when By < 0 && To > From =>
                "the step is negative but the range runs upward; drop the sign, or swap `from` and `to`",
            "factor" when By <= 0 || By == 1 => "the factor must be positive and not 1, such as 2",
            "factor" when !(To / From > 0 && double.IsFinite(To / From)) =>
                "with a factor, `from` and `to` must have one sign and not be 0; use `step`",
            "factor" when By < 1 && To / From > 1 =>
                "the factor is below 1 but the range grows; use its reciprocal, or swap `from` and `to`",
            "count" when By < 1 || !double.IsInteger(By) => "the count must be a whole number, at least 1",
            _ => null,
        };

    public double Count => Kind == "count" ? By : Math.Floor(Span + Slack) + 1;

    // The number of steps from one end to the other.
    private double Span =>
        Kind switch
        {
            "step" => Math.Abs((To - From) / By),
            "factor" => Math.Abs(Math.Log(To / From) / Math.Log(By)),
            _ => By - 1,
        };

    private int Direction => To < From ? -1 : 1;

    // A factor over 1 on a range that shrinks.
    private bool Divides => By > 1 && To / From < 1;

    /// <summary>Equal but for rounding, as 1 − 0.7 and 0.3 are.</summary>
    public static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(b);

    public bool Contains(double value)
    {
        double steps =
            Span * (Kind == "factor" ? Math.Log(value / From) / Math.Log(To / From) : (value - From) / (To - From));
        return Span == 0 || From == To
            ? Near(value, From)
            : Math.Abs(steps - Math.Round(steps)) <= Slack && steps >= -Slack && steps < Count - 0.5;
    }

    public IEnumerable<double> Values()
    {
        // Null where decimals cannot hold the range.
        decimal? from = Exact(From);
        decimal? to = Exact(To);
        decimal? by = Exact(Math.Abs(By));
        decimal? running = from is null || to is null || by is null ? null : from;
        int count = (int)Count;
        yield return From;
        for (int k = 1; k < count; k++)
        {
            running = Kind switch
            {
                _ when running is null => null,
                "step" => from + Direction * k * by,
                "factor" => Divides ? running / by : running * by,
                _ => from + (to - from) * k / (count - 1),
            };
            bool reachesEnd = k == count - 1 && Math.Abs(Span - k) <= Slack;
            yield return reachesEnd ? To : Nearest(running) ?? InDoubles(k);
        }
    }

    private double InDoubles(int k) =>
        Kind switch
        {
            "step" => From + Direction * k * Math.Abs(By),
            "factor" => From * Math.Pow(By, Divides ? -k : k),
            _ => From + Direction * k * (Math.Abs(To - From) / (By - 1)),
        };

    // Through text, since a cast from decimal may be a unit in the last place off.
    private static double? Nearest(decimal? value) =>
        value is { } exact
            ? double.Parse(exact.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : null;

    // The decimal that was typed; null outside the sizes at which a decimal holds all its digits.
    private static decimal? Exact(double value) =>
        value == 0 || Math.Abs(value) is >= 1e-11 and <= 1e18
            ? decimal.Parse(
                value.ToString("R", CultureInfo.InvariantCulture),
                NumberStyles.Float,
                CultureInfo.InvariantCulture
            )
            : null;
}
