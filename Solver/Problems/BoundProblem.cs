using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// Σ q D_t^α u − ∇·(μ∇u) + b·∇u = c u + g + f with its parameters put in, and with what was left out derived from its
/// exact solution. Belongs to one thread.
/// </summary>
internal sealed class BoundProblem
{
    private readonly double _alpha;
    private readonly IReadOnlyDictionary<string, double> _parameters;
    private readonly Dictionary<Expr, TimeFactor> _timeFactors = [];

    public BoundProblem(SolveRequest request, CancellationToken cancellation)
        : this(request.Problem, request.Alpha, request.Mesh.FinalTime, request.Parameters, cancellation) { }

    public BoundProblem(
        Problem problem,
        double alpha,
        double finalTime,
        IReadOnlyDictionary<string, double> parameters,
        CancellationToken cancellation
    )
    {
        Problem = problem;
        FinalTime = finalTime;
        Cancellation = cancellation;
        _alpha = alpha;
        _parameters = parameters;

        Coordinates = problem.Dimension == 1 ? [Expr.X] : [Expr.X, Expr.Y];
        Derivatives = problem.Derivatives is { } terms ? [.. terms.Select(Bind)] : [new DerivativeTerm(alpha, 1)];
        Diffusivity = Given("diffusivity", problem.Diffusivity);
        Reaction = Given("reaction", problem.Reaction);
        Velocity =
        [
            .. new[] { problem.VelocityX, problem.VelocityY }.Take(Dimension).Select(b => Given("velocity", b)),
        ];
        Nonlinear = problem.Nonlinear?.Bind(name => StateOf(name) ?? ValueOf(name)) ?? 0;
        Exact = problem.Exact is null ? null : Given("exact solution", problem.Exact);
        Initial = problem.Initial is null && Exact is not null ? Exact : GivenInitial();
        Sides = BindSides();
    }

    public Problem Problem { get; }

    public double FinalTime { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>x, and on a rectangle y.</summary>
    public IReadOnlyList<Name> Coordinates { get; }

    public int Dimension => Coordinates.Count;

    public IReadOnlyList<DerivativeTerm> Derivatives { get; }

    public Field Diffusivity { get; }

    public Field Reaction { get; }

    /// <summary>One component for each coordinate.</summary>
    public IReadOnlyList<Field> Velocity { get; }

    /// <summary>g, in u, u_x, u_y, x, y and t; 0 for a linear problem.</summary>
    public Expr Nonlinear { get; }

    public Field? Exact { get; }

    public Field Source =>
        field ??= Problem.Source is null && Exact is not null ? Manufactured() : Given("source", Problem.Source);

    /// <summary>To be read at t = 0, where a field is its limit.</summary>
    public Field Initial { get; }

    /// <summary>Left and right, and on a rectangle bottom and top.</summary>
    public IReadOnlyList<BoundSide> Sides { get; }

    public bool HasConvection => Velocity.Any(b => !b.IsZero);

    /// <summary>Whether L = −∇·(μ∇) + b·∇ − c, with its Robin sides, is free of t.</summary>
    public bool IsSteady => !Coefficients.Any(one => one.Has(Variables.T));

    /// <summary>Whether the equation is linear, with an L that is symmetric and free of t.</summary>
    public bool IsSymmetricAndSteady => Nonlinear.IsZero && !HasConvection && IsSteady;

    private IEnumerable<Field> Coefficients =>
        [Diffusivity, Reaction, .. Velocity, .. Sides.Select(side => side.Transfer)];

    /// <summary>
    /// The source that the exact solution u asks for, whether or not another is given: Σ q D^α u + L u − g.
    /// </summary>
    public Field Manufactured()
    {
        Field exact = Exact ?? throw new InvalidOperationException("There is no exact solution.");
        List<FieldProduct> products = [];
        foreach (FieldProduct product in exact.Products.Where(product => product.Time.Formula!.HasT))
        {
            products.Add(product with { Time = new TimeFactor(Caputo(product.Time.Formula!).At) });
        }

        Expr u = exact.Formula!;
        Expr g = Nonlinear.Substitute(name =>
            name switch
            {
                "u" => u,
                "u_x" => u.Derivative(Expr.X),
                "u_y" => u.Derivative(Expr.Y),
                _ => null,
            }
        );
        Field applied = Applied(Operator, exact, exact.Name);
        Field nonlinear = FieldOf(exact.Name, -g);
        return new Field(
            $"the source derived from {exact.Name}",
            [.. products, .. applied.Products, .. nonlinear.Products],
            applied.Rest + nonlinear.Rest,
            exact.Rest.IsZero ? null : Caputo(exact.Rest)
        );

        CaputoDerivative Caputo(Expr v) => new(v, Derivatives, exact.Name, Cancellation);
    }

    /// <summary>L v = −∇·(μ∇v) + b·∇v − c v.</summary>
    public Expr Operator(Expr v)
    {
        Expr sum = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            Expr slope = v.Derivative(Coordinates[axis]);
            sum -= (Diffusivity.Formula! * slope).Derivative(Coordinates[axis]);
            sum += Velocity[axis].Formula! * slope;
        }

        return sum - Reaction.Formula! * v;
    }

    private Expr? ValueOf(string name) =>
        name switch
        {
            "x" => Expr.X,
            "y" when Dimension == 2 => Expr.Y,
            "t" => Expr.T,
            "alpha" => _alpha,
            "T" => FinalTime,
            _ => Formula.Lookup(_parameters, name),
        };

    private Expr? StateOf(string name) =>
        name switch
        {
            "u" => Expr.U,
            "u_x" => Expr.Ux,
            "u_y" when Dimension == 2 => Expr.Uy,
            _ => null,
        };

    private DerivativeTerm Bind(Derivative term)
    {
        var bound = new DerivativeTerm(term.Order.Bind(ValueOf), term.Weight?.Bind(ValueOf) ?? 1);
        return bound.Order.HasSpace || bound.Weight.HasSpace
            ? throw new SolveException($"The derivative of order `{term.Order}` may depend on t, but not on x or y.")
            : bound;
    }

    private Field Given(string role, Formula? formula) =>
        formula is null
            ? new Field($"the {role} `0`", [], 0) { Formula = 0 }
            : FieldOf($"the {role} `{formula}`", formula.Bind(ValueOf));

    private Field GivenInitial() =>
        FieldOf(
            $"the initial value `{Problem.Initial}`",
            Problem.Initial?.Bind(name => name == "t" ? 0 : ValueOf(name)) ?? 0
        );

    private Field FieldOf(string name, Expr formula)
    {
        Separation parts = Separation.Of(formula);
        IEnumerable<Product> products = parts.Products.Select(p => new Product(Patched(p.Space), Patched(p.Time)));
        return new Field(name, [.. products.Select(Prepared)], Patched(parts.Rest)) { Formula = formula };
    }

    /// <summary>The formula, kept accurate beside a removable 0/0 at the start or on a side.</summary>
    private Expr Patched(Expr formula)
    {
        formula = SeriesPatch.Apply(formula, Expr.T, 0, side: 1);
        formula = SeriesPatch.Apply(formula, Expr.X, Problem.Left, side: 1);
        formula = SeriesPatch.Apply(formula, Expr.X, Problem.Right, side: -1);
        formula = SeriesPatch.Apply(formula, Expr.Y, Problem.Bottom ?? 0, side: 1);
        return SeriesPatch.Apply(formula, Expr.Y, Problem.Top ?? 0, side: -1);
    }

    private FieldProduct Prepared(Product product)
    {
        if (!_timeFactors.TryGetValue(product.Time, out TimeFactor? phi))
        {
            phi = TimeFactor.Of(product.Time);
            _timeFactors[product.Time] = phi;
        }

        return new(product.Space, phi);
    }

    /// <summary>
    /// A linear operator in space, applied to a field product by product, so that the result separates too.
    /// </summary>
    private Field Applied(Func<Expr, Expr> linear, Field field, string name)
    {
        List<FieldProduct> products = [];
        Expr rest = linear(field.Rest);
        Expr whole = rest;
        foreach (FieldProduct product in field.Products)
        {
            Expr phi = product.Time.Formula!;
            Expr applied = linear(product.Profile);
            Separation parts = Separation.Of(applied);
            products.AddRange(parts.Products.Select(part => Prepared(part with { Time = part.Time * phi })));
            rest += parts.Rest * phi;
            whole += applied * phi;
        }

        return new Field(name, products, rest) { Formula = whole };
    }

    private List<BoundSide> BindSides()
    {
        Problem p = Problem;
        List<BoundSide> sides =
        [
            BindSide("left", axis: 0, outward: -1, p.Left, p.LeftSide, p.LeftValue),
            BindSide("right", axis: 0, outward: 1, p.Right, p.RightSide, p.RightValue),
        ];
        if (p is { Bottom: { } bottom, Top: { } top })
        {
            sides.Add(BindSide("bottom", axis: 1, outward: -1, bottom, p.BottomSide, p.BottomValue));
            sides.Add(BindSide("top", axis: 1, outward: 1, top, p.TopSide, p.TopValue));
        }

        return sides;
    }

    private BoundSide BindSide(string name, int axis, int outward, double position, Side side, Formula? value)
    {
        Field transfer = Given($"{name} transfer coefficient", side.Kind == SideKind.Robin ? side.Transfer : null);
        Field? implied = Exact;
        if (Exact is not null && side.Kind is SideKind.Neumann or SideKind.Robin)
        {
            implied = Applied(Flux, Exact, $"the {name} flux derived from {Exact.Name}");
        }

        Field used = value is null && implied is not null ? implied : Given($"{name} boundary value", value);
        return new(name, axis, outward, position, side.Kind, transfer, used, implied);

        Expr Flux(Expr v) => outward * Diffusivity.Formula! * v.Derivative(Coordinates[axis]) + transfer.Formula! * v;
    }
}
