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
        : this(
            new Equation(request.Problem, request.Alpha, request.Mesh.FinalTime, request.Parameters),
            request.Mesh.MinStep / 1024, cancellation) { }

    public BoundProblem(Equation equation, CancellationToken cancellation = default) : this(equation, equation.Region.Time.To / 1000, cancellation) { }

/// <summary>Distributed orders are resolved down to <paramref name="shortestTime"/>.</summary>
private BoundProblem(Equation equation, double shortestTime, CancellationToken cancellation)
    {
        Equation = equation;
        Cancellation = cancellation;
        Derivatives = DistributedOrder.Discrete(equation.Derivatives, shortestTime, FinalTime);
        Field inX = FieldOf(equation[Data.Diffusivity]);
        Diffusivity =
        [
            .. equation.Velocity.Select(
                (_, axis) => equation.DiffusivityAlong(axis) is var mu && mu.Formula != inX.Formula ? FieldOf(mu) : inX
            ),
        ];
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

    /// <summary>Those of the equation, with each distributed order as a sum of them.</summary>
    public DerivativeTerm[] Derivatives { get; }

    /// <summary>The diagonal of μ, one entry for each coordinate. Equal entries are one object.</summary>
    public Field[] Diffusivity { get; }

    public Field Reaction { get; }

    /// <summary>One component for each coordinate.</summary>
    public Field[] Velocity { get; }

    public Field? Exact { get; }

    public Field Source =>
        field ??= Equation.Source is null && Exact is not null ? Manufactured() : FieldOf(Equation[Data.Source]);

    /// <summary>To be read at t = 0, where a field is its limit.</summary>
    public Field Initial { get; }

    /// <summary>ψ = u_t at t = 0, likewise.</summary>
    public Field InitialRate =>
        Equation.InitialRate is null && Exact is not null ? DerivedRate : FieldOf(Equation[Data.InitialRate]);

    public Field DerivedRate =>
        FieldOf($"the initial rate derived from {Exact!.Name}", Exact.Formula!.Derivative(Expr.T));

    /// <summary>The right-hand side of a boundary condition, given or derived.</summary>
    public Field ValueOn(BoundSide side) =>
        _boundaryValues[side.Edge is null ? side.Number : Array.IndexOf(Sides, side)];

    /// <summary>The same, to be read at t = 0 as its limit from later times.</summary>
    public Field StartValueOn(BoundSide side) =>
        FieldOf(ValueOn(side).Name, InitialLimit.JustAfterStart(ValueOn(side).Formula!));

    public Field FieldOf(BoundDatum datum) => FieldOf(datum.Quoted, datum.Formula);

    /// <summary>The source that the exact solution u asks for, whether or not another is given: Σ q D^α u + Σ m I^β u + L u − g.</summary>
    public Field Manufactured()
    {
        Field exact = Exact ?? throw new InvalidOperationException("There is no exact solution.");
        List<FieldProduct> products = [];
        List<(Expr, DerivativeTerm)> open = [];
        foreach (FieldProduct product in exact.Products.Where(product => product.Time.Formula!.HasT))
        {
            products.Add(product with { Time = Caputo(Derivatives.Select(term => (product.Time.Formula!, term))) });
        }

        open.AddRange(Derivatives.Select(term => (exact.Rest, term)));
        foreach (DerivativeTerm term in Equation.Memory)
        {
            // Each product of the weight, times each of the solution, is a product of the source.
            Separation weight = Separation.Of(term.Weight);
            products.AddRange(
                from m in weight.Products
                from u in exact.Products
                select new FieldProduct(m.Space * u.Profile, Caputo([(u.Time.Formula!, term with { Weight = m.Time })]))
            );
            open.Add((exact.Rest, term with { Weight = term.Weight - weight.Rest }));
            open.Add((exact.Formula!, term with { Weight = weight.Rest }));
        }

        open.RemoveAll(part => part.Item1.IsZero || part.Item2.Weight.IsZero);
        Field linear = Applied(v => Equation.LinearTerms(v).Aggregate((sum, term) => sum + term), exact, exact.Name);
        Field nonlinear = FieldOf(exact.Name, -Equation.NonlinearTerm(exact.Formula!));
        return new Field(
            $"the source derived from {exact.Name}",
            [.. products, .. linear.Products, .. nonlinear.Products],
            linear.Rest + nonlinear.Rest,
            open is [] ? null : new(open, exact.Name, Cancellation)
        );

        TimeFactor Caputo(IEnumerable<(Expr, DerivativeTerm)> parts) =>
            new(new CaputoDerivative(parts, exact.Name, Cancellation).At);
    }

    private Field Derived(BoundSide side) =>
        side.IsFlux
            ? Applied(v => Equation.Condition(side, v), Exact!, $"the {side.Name} flux derived from {Exact!.Name}")
            : Exact!;

    public Field FieldOf(string name, Expr formula)
    {
        Separation parts = Separation.Of(formula);
        IEnumerable<Product> products = parts.Products.Select(p => new Product(Patched(p.Space), Patched(p.Time)));
        return new Field(name, [.. products.Select(Prepared)], Patched(parts.Rest)) { Formula = formula };
    }

    /// <summary>The formula, kept accurate beside a removable 0/0 at the start or on a side.</summary>
    private Expr Patched(Expr formula)
    {
        formula = SeriesPatch.Apply(formula, Expr.T, 0, side: 1);
        return Sides
            .Where(side => side.Edge is null)
            .Aggregate(formula, (patched, side) =>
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
