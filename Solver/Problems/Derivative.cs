namespace Subdiffusion.Solver;

/// <summary>One term q D_t^α u of the equation.</summary>
/// <param name="Order">α(t), with 0 ≤ α ≤ 1.</param>
/// <param name="Weight">q(t) &gt; 0; 1 if left out.</param>
public sealed record Derivative(Formula Order, Formula? Weight = null);
