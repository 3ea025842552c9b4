using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>The data of a problem. The reader, the JSON Schema, the work item and messages all work from this list.</summary>
internal static class Data
{
    public const Variables SpaceAndTime = Variables.Space | Variables.T;

    public static readonly Datum Derivatives = new(
        "derivatives",
        "The terms q D_t^α u, or ∫ density D_t^s u ds; default one, of order alpha.",
        [
            new("the order of a derivative", "Order", Variables.T)
            {
                Key = ("order", "α(t), with 0 ≤ α ≤ 2. One over 1 is constant."),
            },
            new("the weight of a derivative", "Weight", Variables.T) { Key = ("weight", "q(t) > 0; default 1.") },
            new("the least order", "From", Variables.T)
            {
                Key = ("from", "The least order of a distributed term, at least 0."),
            },
            new("the highest order", "To", Variables.T) { Key = ("to", "Its highest order, at most 1.") },
            new("the density of the order", "Density", Variables.T | Variables.S)
            {
                Key = ("density", "A formula in s and t, not negative; default 1."),
            },
        ],
        p =>
            [
                .. (p.Derivatives ?? []).Select(term =>
                    term.From is null
                        ? new[] { term.Order, term.Weight, null, null, null }
                        : [null, null, term.From, term.Order, term.Weight]
                ),
            ],
        (p, terms) =>
            p with
            {
                Derivatives =
                [
                    .. terms.Select(term =>
                        term[0] is { } order ? new(order, term[1]) : Derivative.Distributed(term[2]!, term[3]!, term[4])
                    ),
                ],
            }
    )
    {
        Shape = DatumShape.TermList,
        Example = "{order: 0.5, weight: 2}",
        Forms =
        [
            ["order", "weight"],
            ["from", "to", "density"],
        ],
    };

    public static readonly Datum Memory = new(
        "memory",
        "The terms weight·I^order u on the left; default none.",
        [
            new("the order of the memory", "Order", Variables.None) { Key = ("order", "β, with 0 < β ≤ 2.") },
            new("the weight of the memory", "Weight", SpaceAndTime)
            {
                Key = ("weight", "A formula in x, y and t; default 1."),
            },
        ],
        p => [.. (p.Memory ?? []).Select(term => new[] { term.Order, term.Weight })],
        (p, terms) => p with { Memory = [.. terms.Select(term => new MemoryTerm(term[0]!, term[1]))] }
    )
    {
        Shape = DatumShape.TermList,
        Example = "{order: 0.5, weight: 2}",
        Forms =
        [
            ["order", "weight"],
        ],
    };

    public static readonly Datum Diffusivity = new(
        "diffusivity",
        "μ(x, y, t) > 0; default 1. In the plane also [μx, μy], or for elements [[a, b], [b, c]].",
        [
            new("the diffusivity", "Diffusivity", SpaceAndTime),
            new("the diffusivity in y", "DiffusivityY", SpaceAndTime),
            new("the mixed diffusivity", "DiffusivityXY", SpaceAndTime),
        ],
        p =>
            [
                [p.Diffusivity, p.DiffusivityY, p.DiffusivityXY],
            ],
        (p, mu) => p with { Diffusivity = mu[0][0] ?? p.Diffusivity, DiffusivityY = mu[0][1], DiffusivityXY = mu[0][2] }
    )
    {
        Shape = DatumShape.Tensor,
        Example = "[1, 2]",
    };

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

    public static readonly Datum InitialRate = new(
        "initial_rate",
        "u_t at t = 0, for an order over 1.",
        [new("the initial rate", "InitialRate", SpaceAndTime)],
        p =>
            [
                [p.InitialRate],
            ],
        (p, rate) => p with { InitialRate = rate[0][0] }
    );

    public static readonly Datum[] All =
    [
        Derivatives,
        Memory,
        Diffusivity,
        Velocity,
        Reaction,
        Nonlinear,
        Exact,
        Source,
        Initial,
        InitialRate,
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
