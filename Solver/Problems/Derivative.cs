namespace Subdiffusion.Solver;

/// <summary>One term q D_t^α u of the equation.</summary>
/// <param name="Order">α(t), with 0 ≤ α ≤ 2. One over 1 is constant.</param>
/// <param name="Weight">q(t) &gt; 0; 1 if left out.</param>
public sealed record Derivative(Formula Order, Formula? Weight = null)
{
    /// <summary>For a distributed order, its least order. <see cref="Order"/> is then its highest, and <see cref="Weight"/> its density.</summary>
    public Formula? From { get; private init; }

    /// <summary>∫ density·D_t^s u ds over orders s within [0, 1]. All three may vary in t, and the density is a formula in <c>s</c>.</summary>
    public static Derivative Distributed(Formula from, Formula to, Formula? density = null) =>
        new(to, density) { From = from };
}

/// <summary>One term weight·I^β u on the left of the equation, with Riemann–Liouville's integral in time.</summary>
/// <param name="Order">β, a constant with 0 &lt; β ≤ 2.</param>
/// <param name="Weight">A formula in x, y and t, of either sign; 1 if left out.</param>
public sealed record MemoryTerm(Formula Order, Formula? Weight = null);
