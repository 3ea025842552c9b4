using static Subdiffusion.Client.SweepFiles.Shapes;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The keys of a user's own problem.</summary>
internal static class ProblemKeys
{
    public static readonly Key Name = Key.Formula("name", "How results name this problem.");

    public static readonly Key Domain = new("domain", "[left, right], or [[left, right], [bottom, top]].", () =>
        AnyOf(Pair(Formula()), Pair(Pair(Formula())))
    );

    public static readonly Key FinalTime = Key.Formula("T", "The final time; default 1.");

    public static readonly Key Order = Key.Formula("order", "α(t), with 0 < α ≤ 1.");

    public static readonly Key Weight = Key.Formula("weight", "q(t) > 0; default 1.");

    public static readonly Key Derivatives = new(
        "derivatives",
        "The terms q D_t^α u; default one, of order alpha.",
        () => OneOrList(Mapping([Order, Weight]).Requiring(Order.Title))
    );

    public static readonly Key Diffusivity = Key.Formula("diffusivity", "μ(x, y, t) > 0; default 1.");

    public static readonly Key Velocity = new(
        "velocity",
        "b(x, y, t): one formula for each direction; default 0.",
        () => AnyOf(Formula(), List(Formula()).With("maxItems", 2))
    );

    public static readonly Key Reaction = Key.Formula("reaction", "c(x, y, t); default 0.");

    public static readonly Key Nonlinear = Key.Formula("nonlinear", "g(u, u_x, u_y, x, y, t); default 0.");

    public static readonly Key Exact = Key.Formula(
        "exact",
        "The solution. Data that are left out are derived from it."
    );

    public static readonly Key Source = Key.Formula("source", "f(x, y, t).");

    public static readonly Key Initial = Key.Formula("initial", "u at t = 0.");

    public static readonly Key Boundary = new(
        "boundary",
        "One condition for every side, [left, right], or a mapping of sides to conditions; default dirichlet.",
        () => AnyOf(Named("side"), Pair(Named("side")), Mapping(BoundaryReader.Sides))
    );

    public static readonly Key[] All =
    [
        Name,
        Domain,
        FinalTime,
        Derivatives,
        Diffusivity,
        Velocity,
        Reaction,
        Nonlinear,
        Exact,
        Source,
        Initial,
        Boundary,
    ];
}
