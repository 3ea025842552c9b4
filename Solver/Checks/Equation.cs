using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Checks;

/// <summary>A side that is not periodic. Its formulas are already taken on it.</summary>
/// <param name="Name">Such as "left".</param>
/// <param name="Normal">The coordinate that is fixed on it.</param>
/// <param name="Outward">1 at the upper end of that coordinate, and −1 at the lower.</param>
/// <param name="IsDirichlet">Whether u is given, and not its flux.</param>
internal sealed record Wall(string Name, Coordinate Normal, int Outward, bool IsDirichlet)
{
    public double Place => Outward > 0 ? Normal.To : Normal.From;

    public Expr Transfer { get; init; } = 0;

    /// <summary>Null where it is derived from the exact solution.</summary>
    public Expr? Value { get; init; }

    public string ValueName => $"the {Name} boundary value";

    /// <summary>What the condition makes of a function: itself, or μ ∂u/∂n + transfer·u.</summary>
    public Expr Condition(Expr u, Expr mu) =>
        IsDirichlet ? u : Outward * (mu * u.Derivative(Normal.Variable)) + Transfer * u;
}

/// <summary>A problem's bound formulas as they were given, with nothing derived. Any thread may read it.</summary>
internal sealed class Equation
{
    public Equation(BoundProblem bound)
    {
        Problem given = bound.Problem;
        Region = Region.Of(given, bound.FinalTime);
        Diffusivity = bound.Diffusivity.Formula!;
        Velocity = [.. bound.Velocity.Select(component => component.Formula!)];
        Reaction = bound.Reaction.Formula!;
        Nonlinear = bound.Nonlinear.IsZero ? null : bound.Nonlinear;
        Exact = bound.Exact?.Formula;
        Source = given.Source is null ? null : bound.Source.Formula;
        Initial = given.Initial is null ? null : bound.Initial.Formula;
        Terms = [.. bound.Derivatives.Select(term => (term.Order, term.Weight))];
        foreach (BoundSide side in bound.Sides.Where(side => side.Kind != SideKind.Periodic))
        {
            Coordinate normal = Region.Space[side.Axis];
            Walls.Add(
                new(side.Name, normal, side.Outward, IsDirichlet: !side.IsFlux)
                {
                    Transfer = normal.Fix(side.Transfer.Formula!, side.Position),
                    Value = side.Value == side.Implied ? null : normal.Fix(side.Value.Formula!, side.Position),
                }
            );
        }
    }

    public Region Region { get; }

    public Expr Diffusivity { get; }

    /// <summary>In the order of <see cref="Region.Space"/>.</summary>
    public Expr[] Velocity { get; }

    public Expr Reaction { get; }

    public Expr? Nonlinear { get; }

    public Expr? Exact { get; }

    public Expr? Source { get; }

    public Expr? Initial { get; }

    public (Expr Order, Expr Weight)[] Terms { get; }

    public List<Wall> Walls { get; } = [];

    public Signature Signature =>
        new([Region, Diffusivity, Reaction, Nonlinear, Exact, Source, Initial, .. Velocity, .. Terms, .. Walls]);

    /// <summary>The formulas that the solution does not enter.</summary>
    public IEnumerable<Datum> Data
    {
        get
        {
            // The shape of the exact solution may change in t, and be at its narrowest at the start.
            bool changes = Exact is not null && PlainPowers.Without(Exact).HasT;
            Expr? start = Initial ?? (changes ? Region.Time.Fix(Exact!, 0) : null);
            return
            [
                new("the exact solution", Exact ?? 0),
                new("the initial value", start ?? 0),
                new("the diffusivity", Diffusivity),
                new("the reaction", Reaction),
                new("the source", Source ?? 0),
                .. Velocity.Select(component => new Datum("the velocity", component)),
                .. Walls.Select(wall => new Datum(wall.ValueName, wall.Value ?? 0)),
                .. Walls.Select(wall => new Datum("the transfer", wall.Transfer)),
                .. Terms.Select(term => new Datum("the order of a derivative", term.Order)),
                .. Terms.Select(term => new Datum("the weight of a derivative", term.Weight)),
            ];
        }
    }

    /// <summary>The orders and weights of the derivatives at one time.</summary>
    public IEnumerable<(double Order, double Weight)> TermsAt(double t) =>
        Terms.Select(term => (ValueAt(term.Order, t), ValueAt(term.Weight, t)));

    /// <summary>The terms of ∇·(μ∇u) − b·∇u + c u + g, apart, so that their sizes show what is rounding.</summary>
    public IEnumerable<Expr> Forces(Expr u)
    {
        foreach ((Coordinate coordinate, Expr velocity) in Region.Space.Zip(Velocity))
        {
            Expr slope = u.Derivative(coordinate.Variable);
            yield return (Diffusivity * slope).Derivative(coordinate.Variable);
            yield return -(velocity * slope);
        }

        yield return Reaction * u;
        yield return Nonlinear is null ? 0 : AtState(Nonlinear, u);
    }

    /// <summary>A formula of u, u_x and u_y, with a function put in for u.</summary>
    public static Expr AtState(Expr formula, Expr u) =>
        formula.Substitute(name =>
            name switch
            {
                "u" => u,
                "u_x" => u.Derivative(Expr.X),
                "u_y" => u.Derivative(Expr.Y),
                _ => null,
            }
        );

    private static double ValueAt(Expr ofTime, double t) =>
        ofTime is Number number ? number.Value : new Spot(0, 0, t).ValueOf(new Tape(ofTime));
}
