using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>The symmetric matrix μ. On an interval only <paramref name="Xx"/> counts.</summary>
internal sealed record DiffusionTensor(Field Xx, Field? Xy, Field Yy)
{
    public bool IsScalar => Xy is null && Xx == Yy;

    public bool Has(Variables any) => Xx.Has(any) || Yy.Has(any) || Xy?.Has(any) == true;

    /// <summary>One entry as a formula.</summary>
    public Expr Entry(int row, int column) =>
        (
            row != column ? Xy
            : row == 0 ? Xx
            : Yy
        )?.Formula
        ?? 0;
}

/// <summary>A boundary condition.</summary>
/// <param name="Name">The side's name or number; null for all the boundary that no earlier condition has.</param>
/// <param name="Kind">The kind of condition.</param>
/// <param name="Transfer">Null but on a Robin side.</param>
/// <param name="Value">Null where it is derived from the exact solution, or is 0 for want of one.</param>
internal sealed record SideData(string? Name, SideKind Kind, Field? Transfer = null, Field? Value = null);

/// <summary>
/// What the spaces with assembled matrices take of a problem. The reaction, b and g are the problem's own.
/// </summary>
/// <param name="Problem">The rest of the data, and the names for messages.</param>
/// <param name="Diffusivity">μ.</param>
/// <param name="Sides">Where two conditions meet or overlap, the earlier holds. A node of a Dirichlet edge is always fixed.</param>
/// <param name="Source">f.</param>
/// <param name="Initial">u at t = 0.</param>
/// <param name="Exact">The solution, if it is known.</param>
internal sealed record SpaceData(
    BoundProblem Problem,
    DiffusionTensor Diffusivity,
    IReadOnlyList<SideData> Sides,
    Field Source,
    Field Initial,
    Field? Exact
)
{
    /// <summary>The domain; null for the problem's own interval or rectangle.</summary>
    public Triangulation? Triangulation { get; init; }

    public Projection Projection { get; init; }

    public CancellationToken Cancellation => Problem.Cancellation;

    public int Dimension => Problem.Dimension;

    /// <summary>Whether the linear operator in space is free of t.</summary>
    public bool IsSteady => Problem.Equation.IsSteady;

    public static SpaceData Of(BoundProblem problem, Projection projection)
    {
        IEnumerable<SideData> sides = problem
            .Sides.DistinctBy(side => side.Name)
            .Select(side => new SideData(
                side.Edge is null ? side.Name : side.Curve,
                side.Kind,
                side.Kind == SideKind.Robin ? problem.FieldOf(side.Transfer) : null,
                side.Value is null ? null : problem.ValueOn(side)
            ));
        BoundDatum mixed = problem.Equation[Data.Diffusivity, 2];
        var mu = new DiffusionTensor(
            problem.Diffusivity[0],
            mixed.Formula.IsZero ? null : problem.FieldOf(mixed),
            problem.Diffusivity[^1]
        );
        return new(problem, mu, [.. sides], problem.Source, problem.Initial, problem.Exact)
        {
            Triangulation = problem.Equation.Region.Triangulation,
            Projection = projection,
        };
    }

    /// <summary>u on a Dirichlet side.</summary>
    public Field DirichletValue(SideData side) => side.Value ?? Exact ?? FieldOf("the boundary value", 0);

    public Field FieldOf(string name, Expr formula)
    {
        Field parts = Problem.FieldOf(new BoundDatum(name, formula));
        return new(name, parts.Products, parts.Rest) { Formula = formula };
    }

    /// <summary>A derivative in space, product by product, of a field that was given as a formula.</summary>
    public static Field SlopeOf(Field field, int axis)
    {
        Name along = axis == 0 ? Expr.X : Expr.Y;
        FieldProduct[] products =
        [
            .. field.Products.Select(product => product with { Profile = product.Profile.Derivative(along) }),
        ];
        return new($"the slope of {field.Name}", products, field.Rest.Derivative(along))
        {
            Formula = field.Formula!.Derivative(along),
        };
    }
}
