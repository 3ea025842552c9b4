using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>The data of a problem. The reader, the JSON Schema, the work item and messages all work from this list.</summary>
internal static class Data
{
    public const Variables SpaceAndTime = Variables.Space | Variables.T;

    public static readonly Datum Derivatives = new(
        "derivatives",
        "The terms q D_t^α u; default one, of order alpha.",
        [
            new("the order of a derivative", "Order", Variables.T) { Key = ("order", "α(t), with 0 ≤ α ≤ 1.") },
            new("the weight of a derivative", "Weight", Variables.T) { Key = ("weight", "q(t) > 0; default 1.") },
        ],
        p => [.. (p.Derivatives ?? []).Select(term => new[] { term.Order, term.Weight })],
        (p, terms) => p with { Derivatives = [.. terms.Select(term => new Derivative(term[0]!, term[1]))] }
    )
    {
        Shape = DatumShape.TermList,
        Example = "{order: 0.5, weight: 2}",
    };

    public static readonly Datum Diffusivity = Scalar(
        "diffusivity",
        "the diffusivity",
        "μ(x, y, t) > 0; default 1.",
        p => p.Diffusivity,
        (p, mu) => p with { Diffusivity = mu ?? p.Diffusivity }
    );

    public static readonly Datum Velocity = new(
        "velocity",
        "b(x, y, t): one formula for each direction; default 0.",
        [new("the velocity", "VelocityX", SpaceAndTime), new("the velocity", "VelocityY", SpaceAndTime)],
        p =>
            [
                [p.VelocityX, p.VelocityY],
            ],
        (p, b) => p with { VelocityX = b[0][0], VelocityY = b[0][1] }
    )
    {
        Shape = DatumShape.PerDirection,
        Example = "[y, -x]",
        DropsZero = true,
    };

    public static readonly Datum Reaction = Scalar(
        "reaction",
        "the reaction",
        "c(x, y, t); default 0.",
        p => p.Reaction,
        (p, c) => p with { Reaction = c ?? p.Reaction }
    );

    public static readonly Datum Nonlinear = new(
        "nonlinear",
        "g(u, u_x, u_y, x, y, t); default 0.",
        [new("the nonlinear term", "Nonlinear", SpaceAndTime | Variables.State)],
        p =>
            [
                [p.Nonlinear],
            ],
        (p, g) => p with { Nonlinear = g[0][0] }
    )
    {
        DropsZero = true,
    };

    public static readonly Datum Exact = Scalar(
        "exact",
        "the exact solution",
        "The solution. Data that are left out are derived from it.",
        p => p.Exact,
        (p, u) => p with { Exact = u }
    ) with
    {
        Evolves = true,
    };

    public static readonly Datum Source = Scalar(
        "source",
        "the source",
        "f(x, y, t).",
        p => p.Source,
        (p, f) => p with { Source = f }
    ) with
    {
        Evolves = true,
    };

    public static readonly Datum Initial = Scalar(
        "initial",
        "the initial value",
        "u at t = 0.",
        p => p.Initial,
        (p, u) => p with { Initial = u }
    );

    public static readonly Datum[] All =
    [
        Derivatives,
        Diffusivity,
        Velocity,
        Reaction,
        Nonlinear,
        Exact,
        Source,
        Initial,
    ];

    private static Datum Scalar(
        string key,
        string name,
        string description,
        Func<Problem, Formula?> get,
        Func<Problem, Formula?, Problem> set
    ) =>
        new(
            key,
            description,
            [new(name, key.Capitalized(), SpaceAndTime)],
            p =>
                [
                    [get(p)],
                ],
            (p, rows) => set(p, rows[0][0])
        );
}
