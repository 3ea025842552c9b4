using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// A case of (2.3) as a paper prints it, in plain values that a work item can carry.
/// Its formulas are in their standard spelling, and <c>alpha</c> in them is the order that is being discretised.
/// </summary>
internal sealed record SchemeDefinition
{
    public const int MaxLevels = 6,
        MaxReach = 16,
        MaxCorrections = 16;

    // The points of a sweep share a few formulas.
    private static readonly Memo<(string Text, bool IsWeight), Formula> Parsed = new();

    /// <summary>The levels that the interpolant on step k passes through, counted from k, in increasing order.</summary>
    public int[]? Stencil { get; init; }

    /// <summary>The same for the last step, where that differs.</summary>
    public int[]? Last { get; init; }

    /// <summary>δ(z)^α of a convolution quadrature, whose Taylor coefficients times τ^−α weigh u^n − u⁰, u^{n−1} − u⁰, ….</summary>
    public string? Generating { get; init; }

    /// <summary>A^{(n)}_{n−k}, in <c>n</c>, <c>k</c>, <c>t(j)</c> and <c>tau(j)</c>.</summary>
    public string? Weight { get; init; }

    /// <summary>ν: level n takes the equation at t_{n−ν}.</summary>
    public string Offset { get; init; } = "0";

    /// <summary>The shares of f(0) + g(u⁰) − L_h(0) u⁰ that are added in steps 1, 2, ….</summary>
    public string[] Corrections { get; init; } = [];

    /// <summary>Whether the source is ν f(t_{n−1}) + (1 − ν) f(t_n), and not f(t_{n−ν}).</summary>
    public bool SourceAtLevels { get; init; }

    /// <exception cref="FormulaException">The text is not a formula in its standard spelling.</exception>
    public static Formula FormulaOf(string text, bool isWeight = false) =>
        Parsed.Of((text, isWeight), () => Formula.ParseStandard(text, isWeight));

    /// <summary>What is wrong with the levels of a key, which counts them from an index, as a clause.</summary>
    public static string? LevelsFault(int[] levels, string key, string index) =>
        levels switch
        {
            { Length: > MaxLevels } => $"`{key}` has {levels.Length} levels, past the limit of {MaxLevels}",
            _ when levels.Any(level => level is < -MaxReach or > MaxReach) =>
                $"a level of `{key}` is further from {index} than the limit of {MaxReach}",
            _ when levels.Zip(levels.Skip(1)).Any(pair => pair.First >= pair.Second) =>
                $"`{key}` must list each level once, in increasing order",
            _ when !levels.Contains(-1) || !levels.Contains(0) =>
                $"`{key}` must include {index}-1 and {index}, the ends of its step",
            _ => null,
        };

    /// <summary>What makes it no scheme, as a clause; null if nothing does. It may come from anywhere.</summary>
    public string? Fault()
    {
        if (new object?[] { Stencil, Generating, Weight }.Count(given => given is not null) != 1)
        {
            return "a scheme has exactly one of `stencil`, `generating` and `weight`";
        }

        if (Last is not null && Stencil is null)
        {
            return "`last` goes only with `stencil`";
        }

        if (
            Offset is null
            || Corrections is not { Length: <= MaxCorrections }
            || Corrections.Any(share => share is null)
        )
        {
            return $"a scheme has an `offset`, and a list of at most {MaxCorrections} `corrections`";
        }

        try
        {
            _ = Parameters();
        }
        catch (FormulaException e)
        {
            return $"in a formula of the scheme, {e.Message}";
        }

        return (Stencil is null ? null : LevelsFault(Stencil, "stencil", "k"))
            ?? (Last is null ? null : LevelsFault(Last, "last", "n"));
    }

    /// <summary>The names in its formulas that are not their variables.</summary>
    public string[] Parameters() =>
        [
            .. Corrections.Append(Offset).SelectMany(text => NamesIn(text, isWeight: false)),
            .. NamesIn(Generating, isWeight: false).Where(name => name != "z"),
            .. NamesIn(Weight, isWeight: true).Where(name => name is not ("n" or "k")),
        ];

    private static IEnumerable<string> NamesIn(string? text, bool isWeight) =>
        text is null ? [] : FormulaOf(text, isWeight).Names.Select(name => name.Text).Where(name => name != "alpha");
}
