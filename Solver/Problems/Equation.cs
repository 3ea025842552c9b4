using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>A formula of the problem with its parameters put in, and what messages call it, such as "the source".</summary>
internal sealed record BoundDatum(string Name, Expr Formula)
{
    /// <summary>The formula as it was given.</summary>
    public Formula? Given { get; init; }

    /// <summary>Such as "the source `1/(t - 0.5)`".</summary>
    public string Quoted => $"{Name} `{Given?.ToString() ?? "0"}`";
}

/// <summary>Puts values in for the names of a formula, as <see cref="Formula.Bind"/> does.</summary>
internal delegate Expr Binder(Formula formula, Func<string, Expr?> valueOf);

/// <summary>
/// Σ q D_t^α u + Σ m I^β u − ∇·(μ∇u) + b·∇u = c u + g + f as formulas, with the parameters put in and nothing derived.
/// The manufactured source and all checks read the equation from here. Any thread may.
/// </summary>
internal sealed class Equation
{
    private readonly Func<string, Expr?> _parameter;
    private readonly Binder _bind;
    private readonly Dictionary<Datum, BoundDatum?[][]> _data;
    private bool? _isSteady;

    /// <exception cref="SolveException">A formula has a name with no value, or a variable that it may not have.</exception>
    public Equation(Problem problem, double alpha, double finalTime, IReadOnlyDictionary<string, double> parameters)
        : this(
            problem,
            finalTime,
            name =>
                name switch
                {
                    "alpha" => alpha,
                    "T" => finalTime,
                    _ => Formula.Lookup(parameters, name),
                },
            (formula, valueOf) => formula.Bind(valueOf)
        ) { }

    /// <summary>With any expression for α, T and each parameter, so that they can stay symbols.</summary>
    public Equation(Problem problem, double finalTime, Func<string, Expr?> parameter, Binder bind)
    {
        _parameter = parameter;
        _bind = bind;
        Region = Region.Of(problem, finalTime);
        _data = Data.All.ToDictionary(
            datum => datum,
            datum => Array.ConvertAll(datum.Get(problem), row => Bind(datum, row))
        );
        Derivatives = problem.Derivatives is null
            ? [new(parameter("alpha")!, 1)]
            : [.. _data[Data.Derivatives].Select(DerivativeOf)];
        Memory = [.. _data[Data.Memory].Select(term => new DerivativeTerm(-term[0]!.Formula, term[1]?.Formula ?? 1))];
        Velocity = [.. Region.Space.Select((_, axis) => this[Data.Velocity, axis].Formula)];
        Sides = problem.Polygon is { } polygon
            ? [.. polygon.Samples().Select(Bind)]
            : [.. problem.Sides.Take(2 * Region.Space.Length).Select(Bind)];
    }

    public Region Region { get; }

    public DerivativeTerm[] Derivatives { get; }

    /// <summary>The memory terms, as derivatives of negative order.</summary>
    public DerivativeTerm[] Memory { get; }

    /// <summary>Whether an order is over 1.</summary>
    public bool IsWave => Derivatives.Any(term => term.IsWave);

    /// <summary>ψ = u_t at t = 0, as it was given.</summary>
    public Expr? InitialRate => Given(Data.InitialRate);

    /// <summary>μ; of a matrix, its entry in x, which stands for its size.</summary>
    public Expr Diffusivity => this[Data.Diffusivity].Formula;

    /// <summary>The entries of μ that were given.</summary>
    public IEnumerable<Expr> Diffusivities =>
        _data[Data.Diffusivity][0].OfType<BoundDatum>().Select(entry => entry.Formula);

    /// <summary>One component for each coordinate.</summary>
    public Expr[] Velocity { get; }

    public Expr Reaction => this[Data.Reaction].Formula;

    /// <summary>g, in u, u_x, u_y, x, y and t; null for a linear equation.</summary>
    public Expr? Nonlinear => Given(Data.Nonlinear) is { IsZero: false } g ? g : null;

    public Expr? Exact => Given(Data.Exact);

    public Expr? Source => Given(Data.Source);

    public Expr? Initial => Given(Data.Initial);

    /// <summary>Left and right, and on a rectangle bottom and top. On a triangulation, a few edges of each condition.</summary>
    public BoundSide[] Sides { get; }

    /// <summary>The sides that are not periodic.</summary>
    public IEnumerable<BoundSide> Boundary => Sides.Where(side => side.Kind != SideKind.Periodic);

    /// <summary>Every formula that was given, the exact solution first.</summary>
    public IEnumerable<BoundDatum> Formulas =>
        _data
            .OrderBy(datum => datum.Key != Data.Exact)
            .SelectMany(datum => datum.Value.SelectMany(row => row))
            .Concat(
                Boundary.SelectMany(side => new[] { side.Value, side.Transfer }.Select(datum => OnSide(side, datum)))
            )
            .OfType<BoundDatum>();

    public bool HasConvection => Velocity.Any(b => !b.IsZero);

    /// <summary>Whether L = −∇·(μ∇) + b·∇ − c, with its Robin sides, is free of t. A memory whose weight varies in space adds to c a part that changes with the step.</summary>
    public bool IsSteady =>
        _isSteady ??=
            !Velocity
                .Concat([.. Diffusivities, Reaction])
                .Concat(Sides.Select(side => side.Transfer.Formula))
                .Any(one => one.HasT) && !Memory.Any(term => term.Weight.HasSpace);

    /// <summary>Whether it is linear, with an L that is symmetric and free of t.</summary>
    public bool IsSymmetricAndSteady => Nonlinear is null && !HasConvection && IsSteady;

    /// <summary>A datum, or one of its components; 0 if it was left out.</summary>
    public BoundDatum this[Datum datum, int part = 0] => _data[datum][0][part] ?? new(datum.Parts[part].Name, 0);

    /// <summary>The value of α, T or a parameter; null for any other name.</summary>
    public Expr? Parameter(string name) => _parameter(name);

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

    /// <summary>The terms of L v = −∇·(μ∇v) + b·∇v − c v.</summary>
    public IEnumerable<Expr> LinearTerms(Expr v)
    {
        foreach ((Coordinate along, Expr b) in Region.Space.Zip(Velocity))
        {
            yield return -Flux(v, along).Derivative(along.Variable);
            yield return b * v.Derivative(along.Variable);
        }

        yield return -(Reaction * v);
    }

    /// <summary>g(u, ∇u).</summary>
    public Expr NonlinearTerm(Expr u) => AtState(Nonlinear ?? 0, u);

    /// <summary>The terms of L u − g(u). They stand apart, so that their sizes show what in their sum is rounding.</summary>
    public IEnumerable<Expr> SpatialTerms(Expr u) => LinearTerms(u).Append(-NonlinearTerm(u));

    /// <summary>One component of μ∇v.</summary>
    public Expr Flux(Expr v, Coordinate along)
    {
        int axis = along.Variable == Expr.X ? 0 : 1;
        Expr mixed = this[Data.Diffusivity, 2].Formula;
        Expr direct = DiffusivityAlong(axis).Formula * v.Derivative(along.Variable);
        return mixed.IsZero ? direct : direct + mixed * v.Derivative(Region.Space[1 - axis].Variable);
    }

    /// <summary>The diagonal entry of μ for one direction.</summary>
    public BoundDatum DiffusivityAlong(int axis) => _data[Data.Diffusivity][0][axis] ?? this[Data.Diffusivity];

    /// <summary>The left-hand side of a boundary condition: v, or μ ∂v/∂n + transfer·v.</summary>
    public Expr Condition(BoundSide side, Expr v) => side.IsFlux ? NormalFlux(side, v) + side.Transfer.Formula * v : v;

    /// <summary>The orders and weights of the derivatives at one time. A distributed one is several, the highest of no weight.</summary>
    public IEnumerable<(double Order, double Weight)> DerivativesAt(double t) =>
        Derivatives.SelectMany(term =>
            term.From is null
                ? [(ValueAt(term.Order, t), ValueAt(term.Weight, t))]
                : DistributedOrder.Roughly(term, t).Append((ValueAt(term.Order, t), 0))
        );

    /// <summary>Σ q τ^−α at a time t: what the derivatives come to on the scale τ.</summary>
    public double Rate(double tau, double t) => DerivativesAt(t).Sum(term => term.Weight * Math.Pow(tau, -term.Order));

    private static double ValueAt(Expr ofTime, double t) => new PointValues(0, 0, t)[ofTime];

    private static DerivativeTerm DerivativeOf(BoundDatum?[] term) =>
        term[0] is { } order
            ? new(order.Formula, term[1]?.Formula ?? 1)
            : new(term[3]!.Formula, term[4]?.Formula ?? 1) { From = term[2]!.Formula };

    private static BoundDatum? OnSide(BoundSide side, BoundDatum? datum) =>
        datum is null ? null : datum with { Formula = side.Restricted(datum.Formula) };

    private Expr NormalFlux(BoundSide side, Expr v) =>
        side.Edge is { Normal: [var nx, var ny] }
            ? nx * Flux(v, Region.Space[0]) + ny * Flux(v, Region.Space[1])
            : side.Outward * Flux(v, side.Normal);

    private Expr? Given(Datum datum) => _data[datum][0][0]?.Formula;

    private BoundDatum?[] Bind(Datum datum, Formula?[] row) =>
        [
            .. datum.Parts.Zip(row, (part, formula) =>
                formula is null
                    ? null
                    : Bind(
                        part.Name,
                        formula,
                        part.Variables,
                        atStart: datum == Data.Initial || datum == Data.InitialRate
                    )
            ),
        ];

    private BoundSide Bind((CurveCondition Condition, Segment Edge) sample)
    {
        (string? curve, Side side, Formula? value) = sample.Condition;
        return Bind((curve is null ? "mesh's" : $"`{curve}`", side, value), number: 0) with
        {
            Curve = curve,
            Edge = sample.Edge,
        };
    }

    private BoundSide Bind((string Name, Side Side, Formula? Value) given, int number)
    {
        (string name, Side side, Formula? value) = given;
        BoundDatum transfer = Bind(
            $"the {name} transfer coefficient",
            side.Kind == SideKind.Robin ? side.Transfer : null
        );
        BoundDatum? bound = value is null && Exact is not null ? null : Bind($"the {name} boundary value", value);
        return new(name, Region.Space[number / 2], number % 2 == 0 ? -1 : 1, side.Kind, transfer, bound);
    }

    private BoundDatum Bind(
        string name,
        Formula? formula,
        Variables variables = Data.SpaceAndTime,
        bool atStart = false
    )
    {
        var bound = new BoundDatum(name, formula is null ? 0 : _bind(formula, ValueOf)) { Given = formula };
        return bound.Formula.Has(~variables)
            ? throw new SolveException(
                $"{bound.Quoted.Capitalized()} {(variables == Variables.None ? "must be a constant" : "may depend on t, but not on x or y")}."
            )
            : bound;

        Expr? ValueOf(string symbol) =>
            symbol switch
            {
                "x" => Expr.X,
                Noise.Symbol when name == Data.Initial.Parts[0].Name => Noise.Of(
                    _parameter("seed"),
                    Region.Space.Length
                ),
                "y" when Region.Space.Length == 2 => Expr.Y,
                "s" when variables.HasFlag(Variables.S) => Expr.S,
                "t" => atStart ? 0 : Expr.T,
                "u" or "u_x" when variables.HasFlag(Variables.State) => new Name(symbol),
                "u_y" when variables.HasFlag(Variables.State) && Region.Space.Length == 2 => Expr.Uy,
                _ => _parameter(symbol),
            };
    }
}
