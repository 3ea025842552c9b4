using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Grains.Work;

/// <summary>What decides whether an axis has an effect on a point, and what its default is there.</summary>
internal readonly record struct Setup(ProblemText Problem, int Dimension, MeshFamily Mesh, SpaceFamily Space);

/// <summary>All that is known of an axis before a file gives it values. <see cref="Axes"/> lists them.</summary>
/// <param name="title">Its key in a sweep file.</param>
/// <param name="description">For the JSON Schema.</param>
internal class AxisKind(string title, string description)
{
    public string Title { get; } = title;

    public string Description => description;

    /// <summary>The title as keys and formulas are compared.</summary>
    public string Name { get; } = Spelling.Fold(title);

    /// <summary>Its column in the results.</summary>
    public string Column { get; init; } = title;

    /// <summary>For an axis that must be given: a value to show whoever left it out.</summary>
    public string? Example { get; init; }

    /// <summary>
    /// Where this is false, the axis is null in the results, and neither parts series nor enters an id.
    /// </summary>
    public Func<Setup, bool>? Applies { get; init; }

    /// <summary>Its value in a solve, for a silo to check; null where the solve does not use it.</summary>
    public Func<SolveSpec, double?>? InSpec { get; init; }

    /// <summary>Why a value cannot stand on this axis, or null if it can.</summary>
    public virtual string? Fault(double value) => null;
}

/// <summary>One value of a <see cref="WordAxis"/>.</summary>
/// <param name="Value">Its number in the library's enumeration, which is also its place in the list.</param>
/// <param name="Name">As files and results spell it.</param>
/// <param name="Caption">As reports print it.</param>
/// <param name="Aliases">What else a file may call it.</param>
internal sealed record Word(int Value, string Name, string Caption, params IReadOnlyList<string> Aliases);

/// <summary>An axis whose values are words. The first is its default.</summary>
internal sealed class WordAxis(string title, string description, params Word[] words) : AxisKind(title, description)
{
    public IReadOnlyList<Word> Words => words;

    /// <summary>Whether captions pass over the axis in a sweep that has only its default.</summary>
    public bool DefaultGoesUnsaid { get; init; }

    public bool GoesUnsaid(string? name) => DefaultGoesUnsaid && name == words[0].Name;

    public override string? Fault(double value) =>
        value >= 0 && value < words.Length ? null : $"this release has no `{Title}` with the number {value}";
}

/// <summary>An axis whose values are numbers, which formulas may name.</summary>
internal sealed class NumberAxis(string title, string description) : AxisKind(title, description)
{
    /// <summary>As reports print it.</summary>
    public string Symbol { get; init; } = title;

    /// <summary>Null where any finite number will do.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>A formula; null for an axis that has no value unless it is given one.</summary>
    public string? Default { get; init; }

    /// <summary>Takes the place of <see cref="Default"/> where it is not null.</summary>
    public Func<Setup, double?>? DefaultIn { get; init; }

    /// <summary>Whether the results leave its default out.</summary>
    public bool ShownOnlyIfGiven { get; init; }

    public bool IsWhole => Bounds is { Whole: true };

    /// <summary>Whole numbers may come out of formulas a rounding error off. Adding 0 turns −0 into 0.</summary>
    public double Rounded(double value) =>
        IsWhole && Math.Abs(value - Math.Round(value)) <= 1e-13 * Math.Abs(value)
            ? Math.Round(value) + 0.0
            : value + 0.0;

    public override string? Fault(double value) => (Bounds ?? Bounds.Finite).Fault(Title, value);
}

/// <summary>The numbers that something may be.</summary>
/// <param name="Least">The lower end.</param>
/// <param name="Most">The upper end.</param>
/// <param name="Rule">The same in words, as in "must be at least 1".</param>
/// <param name="Open">Whether the lower end itself is left out.</param>
/// <param name="Whole">Whether only whole numbers count.</param>
internal sealed record Bounds(double Least, double Most, string Rule, bool Open = false, bool Whole = false)
{
    public static readonly Bounds Finite = new(double.MinValue, double.MaxValue, "must be a finite number");
    public static readonly Bounds Positive = new(0, double.PositiveInfinity, "must be greater than 0", Open: true);

    public static Bounds Count(int least, int most) =>
        new(least, most, FormattableString.Invariant($"must be from {least} to the limit of {most:N0}"), Whole: true);

    /// <summary>Such as "gamma is 0.5, but must be at least 1"; null for a value within the bounds.</summary>
    public string? Fault(string name, double value) =>
        BrokenRule(value) is { } rule ? FormattableString.Invariant($"{name} is {value}, but {rule}") : null;

    private string? BrokenRule(double value)
    {
        if (!double.IsFinite(value))
        {
            return Finite.Rule;
        }

        if (Whole && !double.IsInteger(value))
        {
            return "must be a whole number; round(…) makes one";
        }

        bool inside = (Open ? value > Least : value >= Least) && value <= Most;
        return inside ? null : Rule;
    }
}
