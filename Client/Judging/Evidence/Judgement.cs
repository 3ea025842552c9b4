using static System.FormattableString;

namespace Subdiffusion.Client.Judging;

/// <summary>A verdict, why it is not simply sharp, and what to do about it.</summary>
internal sealed record Judgement(string Verdict, string? Cause = null, string? Advice = null)
{
    /// <summary>Whether the predicted order does not apply, and is not to be shown.</summary>
    public bool Withholds { get; init; }

    /// <summary>The same, with more said after its advice.</summary>
    public Judgement Noting(string? note) =>
        note is null ? this : this with { Advice = Advice is null ? note : $"{Advice} {note}" };
}

/// <summary>Numbers as advice gives them. An axis is set in the form of an override, which can be pasted.</summary>
internal static class Wording
{
    public static string Set(string axis, params IEnumerable<double> values) =>
        $"`{axis}={string.Join(',', values.Select(value => Invariant($"{value:0.####}")))}`";

    /// <summary>What ends advice that no override can follow.</summary>
    public const string NoRemedy = "this cannot be improved";

    public static string Number(double value) => Invariant($"{value:G3}").Replace('E', 'e');

    public static string Order(double order) => Invariant($"{order:0.00}");

    /// <summary>Up to two significant digits, and to a whole number from 10 on.</summary>
    public static double RoundedUp(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Round(Math.Ceiling(value / unit - 1e-9) * unit, 10);
    }
}
