using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// The data of an equation as fields that are ready to evaluate, with what was left out derived from its exact solution.
/// Belongs to one thread.
/// </summary>
internal sealed class BoundProblem
{
    private readonly Dictionary<Expr, TimeFactor> _timeFactors = [];
    private readonly Field[] _boundaryValues;

    public BoundProblem(SolveRequest request, CancellationToken cancellation)
        : this(new Equation(request.Problem, request.Alpha, request.Mesh.FinalTime, request.Parameters), cancellation)
    { }

    public BoundProblem(Equation equation, CancellationToken cancellation = default)
    {
        Equation = equation;
        Cancellation = cancellation;
        Diffusivity = FieldOf(equation[Data.Diffusivity]);
        Reaction = FieldOf(equation[Data.Reaction]);
        Velocity = [.. equation.Velocity.Select((_, axis) => FieldOf(equation[Data.Velocity, axis]))];
        Exact = equation.Exact is null ? null : FieldOf(equation[Data.Exact]);
        Initial = equation.Initial is null && Exact is not null ? Exact : FieldOf(equation[Data.Initial]);
        _boundaryValues = Array.ConvertAll(Sides, side => side.Value is { } given ? FieldOf(given) : Derived(side));
    }

    public Equation Equation { get; }

    public CancellationToken Cancellation { get; }

    public double FinalTime => Equation.Region.Time.To;

    public int Dimension => Equation.Region.Space.Length;

    public BoundSide[] Sides => Equation.Sides;

    public Field Diffusivity { get; }

    public Field Reaction { get; }

    /// <summary>One component for each coordinate.</summary>
    public Field[] Velocity { get; }

    public Field? Exact { get; }

    public Field Source =>
        field ??= Equation.Source is null && Exact is not null ? Manufactured() : FieldOf(Equation[Data.Source]);

    /// <summary>To be read at t = 0, where a field is its limit.</summary>
    public Field Initial { get; }

    /// <summary>The right-hand side of a boundary condition, given or derived.</summary>
    public Field ValueOn(BoundSide side) => _boundaryValues[side.Number];

    /// <summary>The same, to be read at t = 0 as its limit from later times.</summary>
    public Field StartValueOn(BoundSide side) =>
        FieldOf(ValueOn(side).Name, InitialLimit.JustAfterStart(ValueOn(side).Formula!));

    public Field FieldOf(BoundDatum datum) => FieldOf(datum.Quoted, datum.Formula);

    /// <summary>The source that the exact solution u asks for, whether or not another is given: Σ q D^α u + L u − g.</summary>
    public Field Manufactured()
    {
        Field exact = Exact ?? throw new InvalidOperationException("There is no exact solution.");
        IEnumerable<FieldProduct> derivatives = exact
            .Products.Where(product => product.Time.Formula!.HasT)
            .Select(product => product with { Time = new TimeFactor(Caputo(product.Time.Formula!).At) });
        Field linear = Applied(v => Equation.LinearTerms(v).Aggregate((sum, term) => sum + term), exact, exact.Name);
        Field nonlinear = FieldOf(exact.Name, -Equation.NonlinearTerm(exact.Formula!));
        return new Field(
            $"the source derived from {exact.Name}",
            [.. derivatives, .. linear.Products, .. nonlinear.Products],
            linear.Rest + nonlinear.Rest,
            exact.Rest.IsZero ? null : Caputo(exact.Rest)
        );

        CaputoDerivative Caputo(Expr v) => new(v, Equation.Derivatives, exact.Name, Cancellation);
    }

    private Field Derived(BoundSide side) =>
        side.IsFlux
            ? Applied(v => Equation.Condition(side, v), Exact!, $"the {side.Name} flux derived from {Exact!.Name}")
            : Exact!;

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
        return Sides.Aggregate(formula, (patched, side) =>
            SeriesPatch.Apply(patched, side.Normal.Variable, side.Position, -side.Outward)
        );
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
}
