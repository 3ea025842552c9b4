namespace Subdiffusion.Solver.Time;

/// <summary>
/// A case of (2.3) as a paper prints it, in plain values that a work item can carry.
/// Its formulas are in their standard spelling, and <c>alpha</c> in them is the order that is being discretised.
/// </summary>
internal sealed record SchemeDefinition
{
    /// <summary>The levels that the interpolant on step k passes through, counted from k, in increasing order.</summary>
    public int[]? Stencil { get; init; }

    /// <summary>The same for the last step, where that differs.</summary>
    public int[]? Last { get; init; }

    /// <summary>δ(z)^α of a convolution quadrature, whose Taylor coefficients times τ^−α weigh u^n − u⁰, u^{n−1} − u⁰, ….</summary>
    public string? Generating { get; init; }

    /// <summary>ν: level n takes the equation at t_{n−ν}.</summary>
    public string Offset { get; init; } = "0";

    /// <summary>The shares of f(0) + g(u⁰) − L_h(0) u⁰ that are added in steps 1, 2, ….</summary>
    public string[] Corrections { get; init; } = [];

    /// <summary>Whether the source is ν f(t_{n−1}) + (1 − ν) f(t_n), and not f(t_{n−ν}).</summary>
    public bool SourceAtLevels { get; init; }

    /// <summary>What makes it no scheme, as a clause; null if nothing does.</summary>
    public string? Fault() =>
        (Stencil is null) == (Generating is null) ? "a scheme has exactly one of `stencil` and `generating`" : null;
}
