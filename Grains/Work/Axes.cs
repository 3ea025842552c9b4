using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Grains.Work;

/// <summary>
/// The axes of a sweep. The reader, the limits, the columns, the captions and the JSON Schema all work from this list.
/// </summary>
internal static class Axes
{
    private const string ParameterPrefix = "param_";

    public static readonly AxisKind Problem = new("problem", "One of the paper's examples, or your own problem.")
    {
        Example = "example1",
    };

    public static readonly WordAxis Solver = new(
        "solver",
        "built-in, or the name of a program given with --solver; default all of those, or else built-in.",
        new Word(0, "built-in", "built-in")
    )
    {
        DefaultGoesUnsaid = true,
    };

    public static readonly WordAxis Scheme = new(
        "scheme",
        "The time-stepping scheme; default l1.",
        [.. SchemeList.All.Select((scheme, id) => new Word(id, scheme.Name, scheme.Caption, scheme.Aliases))]
    )
    {
        InSpec = spec => (int)spec.Scheme,
    };

    public static readonly WordAxis Linearization = new(
        "linearization",
        "How a step treats the nonlinear term; default none, which solves for it to rounding.",
        new((int)Subdiffusion.Solver.Linearization.None, "none", "fully implicit"),
        new((int)Subdiffusion.Solver.Linearization.Newton, "newton", "one Newton step"),
        new((int)Subdiffusion.Solver.Linearization.Extrapolated, "extrapolated", "extrapolated"),
        new((int)Subdiffusion.Solver.Linearization.Lagged, "lagged", "lagged")
    )
    {
        Applies = setup => !setup.Problem.IsLinear,
        InSpec = spec => (int)spec.Linearization,
    };

    public static readonly WordAxis Space = new(
        "space",
        "The discretisation of space; default differences, and on a triangulation p1.",
        [.. SpaceList.All.Select((space, id) => new Word(id, space.Name, space.Name))]
    )
    {
        DefaultGoesUnsaid = true,
        InSpec = spec => (int)spec.Space,
    };

    public static readonly WordAxis Projection = new(
        "projection",
        "How elements take the initial value and rate; default nodal.",
        new((int)Subdiffusion.Solver.Projection.Nodal, "nodal", "nodal values"),
        new((int)Subdiffusion.Solver.Projection.L2, "l2", "L² projection"),
        new((int)Subdiffusion.Solver.Projection.Ritz, "ritz", "Ritz projection")
    )
    {
        DefaultGoesUnsaid = true,
        Applies = setup => setup.Space is ElementFamily,
        InSpec = spec => (int)spec.Projection,
    };

    public static readonly WordAxis Mesh = new(
        "mesh",
        "The time mesh; default graded.",
        [.. MeshList.All.Select(mesh => new Word((int)mesh.Kind, mesh.Name, $"{mesh.Name} mesh"))]
    )
    {
        InSpec = spec => (int)spec.Mesh,
    };

    public static readonly NumberAxis Alpha = new("alpha", "The order of the time derivative.")
    {
        Symbol = "α",
        Example = "0.5",
        Bounds = new(0, 2, "must be over 0 and at most 2, such as 0.5", Open: true),
        InSpec = spec => spec is { Problem.Formulas.Derivatives: null, Program: null } ? spec.Alpha : null,
    };

    public static readonly NumberAxis Sigma = new("sigma", "The solution behaves like t^σ near t = 0.")
    {
        Symbol = "σ",
        Bounds = Bounds.Positive,
    };

    public static readonly NumberAxis Gamma = new("gamma", "The grading of the mesh; gamma_opt gives the full order.")
    {
        Symbol = "γ",
        Default = "1",
        Bounds = new(1, double.PositiveInfinity, "must be at least 1, which is the uniform mesh"),
        InSpec = spec => spec.MeshFamily.UsesGamma ? spec.Gamma : null,
    };

    public static readonly NumberAxis GradedUntil = new("T0", "The end of the graded part.")
    {
        Default = "T*min(1/gamma, 2^-gamma)",
        ShownOnlyIfGiven = true,
        Bounds = Bounds.Positive,
        Applies = setup => setup.Mesh.UsesGradedUntil,
    };

    public static readonly NumberAxis Seed = new("seed", "The seed of the random mesh, and of noise().")
    {
        Default = "0",
        Bounds = new(-1e15, 1e15, "must have at most 15 digits", Whole: true),
        Applies = setup => setup.Mesh.UsesSeed || setup.Problem.HasNoise,
    };

    public static readonly NumberAxis Tolerance = new(
        "tolerance",
        "The error in time, in l2, that adaptive steps keep under."
    )
    {
        Bounds = new(1e-12, double.PositiveInfinity, "must be at least 1e-12, under which rounding decides"),
        Applies = setup => setup.Mesh is AdaptiveMesh,
        InSpec = spec => spec.Tolerance,
    };

    public static readonly NumberAxis N = new("N", "Time steps.")
    {
        Example = "[64, 128]",
        Bounds = Bounds.Count(1, Limits.MaxSteps),
        Applies = setup => setup.Mesh is not AdaptiveMesh,
        InSpec = spec => spec.Steps,
    };

    public static readonly NumberAxis M = new(
        "M",
        "Intervals in each direction or along each edge of a triangulation, or the spectral degree. Its default depends on the space."
    )
    {
        Default = "2000",
        DefaultIn = setup => setup.Problem.Formulas.Polygon is null ? setup.Space.DefaultSize(setup.Dimension) : 4,
        Bounds = Bounds.Count(1, Limits.MaxIntervals),
        InSpec = spec => spec.Intervals,
    };

    /// <summary>In the order of the columns.</summary>
    public static readonly AxisKind[] All = With([]);

    /// <summary>The axes in the order of the columns, with a sweep's parameters among them.</summary>
    public static AxisKind[] With(IEnumerable<NumberAxis> parameters) =>
        [
            Problem,
            Solver,
            Scheme,
            Linearization,
            Space,
            Projection,
            Mesh,
            Alpha,
            Sigma,
            Gamma,
            .. parameters,
            GradedUntil,
            Seed,
            Tolerance,
            N,
            M,
        ];

    public static NumberAxis Parameter(string title) => new(title, "A parameter.") { Column = ParameterPrefix + title };

    /// <summary>The axis behind a column of the results; null for any other column.</summary>
    public static AxisKind? OfColumn(string column) =>
        column.StartsWith(ParameterPrefix, StringComparison.Ordinal)
            ? Parameter(column[ParameterPrefix.Length..])
            : All.FirstOrDefault(axis => axis.Column == column);
}
