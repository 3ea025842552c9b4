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
    public Expr ValueOnSide => Restricted(Value?.Formula ?? 0);

    /// <summary>On a triangulation, one edge of the side, which takes the place of the normal coordinate.</summary>
    public Segment? Edge { get; init; }

    /// <summary>There, its physical curve; null for the rest of the boundary.</summary>
    public string? Curve { get; init; }

    /// <summary>A point of the domain, moved onto the side.</summary>
    public SpaceTimePoint Onto(SpaceTimePoint point) =>
        Edge?.At((point.X - Normal.From) / Normal.Length) is var (x, y)
            ? point with
            {
                X = x,
                Y = y,
            }
            : point.With(Normal, Position);

    /// <summary>The formula that has at each point the value of another at <see cref="Onto"/> of that point.</summary>
    public Expr Restricted(Expr formula)
    {
        if (Edge is not var (from, to))
        {
            return Normal.Fix(formula, Position);
        }

        Expr share = (Expr.X - Normal.From) / Normal.Length;
        return formula.Substitute(name =>
            name switch
            {
                "x" => from.X + (to.X - from.X) * share,
                "y" => from.Y + (to.Y - from.Y) * share,
                _ => null,
            }
        );
    }

    /// <summary>Such as "x = 0".</summary>
    public string Place => Edge is null ? Normal.Describe(Position) : $"the edge from {Edge.From} to {Edge.To}";
}
