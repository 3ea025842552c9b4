using System.Globalization;

namespace Subdiffusion.Client.Expansion;

/// <summary>The values of a range. They are computed in decimal, so that 0.1 to 0.3 by 0.1 is exactly 0.1, 0.2, 0.3.</summary>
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
        (decimal? from, decimal? to, decimal? by) = (Exact(From), Exact(To), Exact(Math.Abs(By)));
        bool exact = from is not null && to is not null && by is not null,
            divide = Kind == "factor" && By > 1 && To / From < 1;
        int count = (int)Count,
            sign = To < From ? -1 : 1;
        decimal? running = from;
        yield return From;
        for (int k = 1; k < count; k++)
        {
            running = !exact
                ? null
                : Kind switch
                {
                    "step" => from + sign * k * by,
                    "factor" => divide ? running / by : running * by,
                    _ => from + (to - from) * k / (count - 1),
                };
            yield return k == count - 1 && Math.Abs(Span - k) <= Slack ? To
            : running is { } value
                ? double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : Kind == "factor" ? From * Math.Pow(By, divide ? -k : k)
            : From + sign * k * (Kind == "step" ? Math.Abs(By) : Math.Abs(To - From) / (count - 1));
        }
    }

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
