namespace Subdiffusion.Solver.Problems;

/// <summary>One side of the domain and its condition, with the parameters put in.</summary>
/// <param name="Name">left, right, bottom or top.</param>
/// <param name="Axis">The direction across it: 0 for x, 1 for y.</param>
/// <param name="Outward">The sign of its outward normal along that axis.</param>
/// <param name="Position">The coordinate at which it lies.</param>
/// <param name="Kind">The kind of condition.</param>
/// <param name="Transfer">0 but on a Robin side.</param>
/// <param name="Value">The right-hand side of the condition, given or derived.</param>
/// <param name="Implied">What the exact solution makes of that right-hand side; null without one.</param>
internal sealed record BoundSide(
    string Name,
    int Axis,
    int Outward,
    double Position,
    SideKind Kind,
    Field Transfer,
    Field Value,
    Field? Implied
)
{
    /// <summary>Its place among the sides.</summary>
    public int Number => 2 * Axis + (Outward < 0 ? 0 : 1);

    /// <summary>Whether the condition is on the flux μ ∂u/∂n.</summary>
    public bool IsFlux => Kind is SideKind.Neumann or SideKind.Robin;
}
