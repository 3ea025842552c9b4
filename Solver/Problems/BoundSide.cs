using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>A named side of the domain and its boundary condition, with the parameters put in.</summary>
/// <param name="Name">left, right, bottom or top.</param>
/// <param name="Normal">The coordinate that is constant on it.</param>
/// <param name="Outward">1 at the upper end of that coordinate, and −1 at the lower.</param>
/// <param name="Kind">The kind of condition.</param>
/// <param name="Transfer">0 but on a Robin side.</param>
/// <param name="Value">The right-hand side of the condition; null where it is derived from the exact solution.</param>
internal sealed record BoundSide(
    string Name,
    Coordinate Normal,
    int Outward,
    SideKind Kind,
    BoundDatum Transfer,
    BoundDatum? Value
)
{
    /// <summary>The direction across it: 0 for x, 1 for y.</summary>
    public int Axis => Normal.Variable == Expr.X ? 0 : 1;

    /// <summary>Its place among the sides.</summary>
    public int Number => 2 * Axis + (Outward < 0 ? 0 : 1);

    public double Position => Outward > 0 ? Normal.To : Normal.From;

    public bool IsDirichlet => Kind == SideKind.Dirichlet;

    /// <summary>Whether the condition is on the flux μ ∂u/∂n.</summary>
    public bool IsFlux => Kind is SideKind.Neumann or SideKind.Robin;

    public string ValueName => $"the {Name} boundary value";

    /// <summary>The given value, with the normal coordinate put in; 0 if it is derived.</summary>
    public Expr ValueOnSide => Normal.Fix(Value?.Formula ?? 0, Position);
}
