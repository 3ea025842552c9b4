using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Stepping;
using YamlDotNet.Serialization;
using Keys = System.Collections.Generic.Dictionary<object, object>;

namespace Subdiffusion.Tests.Elements;

/// <summary>One point of a sweep file, as the spaces with assembled matrices take it.</summary>
internal sealed record Posed(SolveRequest Request, AssembledFamily Family, Func<BoundProblem, SpaceData> DataOf)
{
    public const string Square = "domain: [[0, 1], [0, 1]]";
    public const string Plate = "domain: {file: plate.msh}";
    public const string Ell =
        "domain: {vertices: [[-1, -1], [0, -1], [-1, 0], [0, 0], [1, 0], [-1, 1], [0, 1], [1, 1]], "
        + "triangles: [[1, 2, 4], [1, 4, 3], [3, 4, 6], [4, 7, 6], [4, 5, 8], [4, 8, 7]]}";

    /// <summary>From a problem's keys and a point's, each as the inside of a mapping.</summary>
    public static Posed Of(string problem, string point) => Of($"{{problem: {{{problem}}}, {point}}}", []);

    /// <summary>From a file, and the values that a row gives its axes.</summary>
    public static Posed Of(string sweep, Dictionary<string, string> row)
    {
        Keys file = new Deserializer().Deserialize<Keys>(sweep);
        var keys = (Keys)file["problem"];
        Triangulation? triangulation = keys["domain"] is Keys domain ? TriangulationOf(domain) : null;
        TimeMesh mesh = TimeMesh.Graded((int)Number(Axis("N", "4")), Number(Axis("gamma", "1")));
        var request = new SolveRequest(
            ProblemOf(keys, triangulation),
            Number(Axis("alpha", "0.5")),
            mesh,
            (int)Number(Axis("M", "4"))
        )
        {
            Scheme = Named<Scheme>("scheme", "l1"),
            Linearization = Named<Linearization>("linearization", "none"),
            Reference = Named<ErrorReference>("reference", "exact"),
            Reduction = Reduction.Off,
        };
        string space = Axis("space", "p1");
        return new(request, space == "compact" ? new CompactFamily() : new ElementFamily(space[1] - '0'), bound =>
            WithTensor(SpaceData.Of(bound), keys.GetValueOrDefault("diffusivity")) is var data && triangulation is null
                ? data with
                {
                    Projection = Named<Projection>("projection", "nodal"),
                }
                : data with
                {
                    Projection = Named<Projection>("projection", "nodal"),
                    Triangulation = triangulation,
                    Sides = SidesOf(data, keys.GetValueOrDefault("boundary")),
                }
        );

        string Axis(string name, string otherwise) =>
            row.GetValueOrDefault(name) ?? (string)file.GetValueOrDefault(name, otherwise);

        T Named<T>(string name, string otherwise)
            where T : struct => Enum.Parse<T>(Axis(name, otherwise).Replace("-", ""), ignoreCase: true);
    }

    public Posed With(Func<SolveRequest, SolveRequest> change) => this with { Request = change(Request) };

    public SolveResult Solved(CancellationToken cancellation = default)
    {
        var problem = new BoundProblem(Request, cancellation);
        return Family.Solve(Request, DataOf(problem), new TimeLoop(Request, problem));
    }

    /// <summary>On a reduced basis, whether or not that pays; null if none proves itself.</summary>
    public SolveResult? Reduced()
    {
        var problem = new BoundProblem(Request, default);
        return new GalerkinSolve(Request, new TimeLoop(Request, problem), Family.Equations(DataOf(problem))).Run();
    }

    public Discretisation Discretised() =>
        Family.Discretise(DataOf(new BoundProblem(Request, default)), Request.Intervals);

    private static double Number(object text) => Formula.Parse((string)text).Evaluate();

    private static List<object> Items(object? list) => list as List<object> ?? (list is null ? [] : [list]);

    private static Formula? Parsed(object? text) => text is string formula ? Formula.Parse(formula) : null;

    private static Triangulation TriangulationOf(Keys domain)
    {
        if (domain.TryGetValue("file", out object? name))
        {
            using FileStream stream = File.OpenRead(Repository.Reference($"spaces/{name}"));
            return GmshFile.Read(stream);
        }

        return Triangulation.Of(
            new(
                [.. Rows("vertices").Select(row => new Vertex(row[0], row[1]))],
                [.. Rows("triangles").Select(row => new Triangle((int)row[0] - 1, (int)row[1] - 1, (int)row[2] - 1))]
            )
        );

        IEnumerable<double[]> Rows(string key) => Items(domain[key]).Select(row => Items(row).Select(Number).ToArray());
    }

    private static Problem ProblemOf(Keys keys, Triangulation? triangulation)
    {
        double[] ends = triangulation?.Bounds is var (low, high)
            ? [low.X, high.X, low.Y, high.Y]
            : [.. Items(keys["domain"]).SelectMany(Items).Select(Number)];
        List<object> velocity = Items(keys.GetValueOrDefault("velocity"));
        var problem = new Problem
        {
            Left = ends[0],
            Right = ends[1],
            Bottom = ends.Length > 2 ? ends[2] : null,
            Top = ends.Length > 2 ? ends[3] : null,
            Derivatives = keys.TryGetValue("derivatives", out object? terms)
                ? [.. Items(terms).Select(term => new Derivative(Parsed(((Keys)term)["order"])!))]
                : null,
            Diffusivity = Given("diffusivity") ?? Formula.Parse("1"),
            Reaction = Given("reaction") ?? Formula.Parse("0"),
            VelocityX = Parsed(velocity.ElementAtOrDefault(0)),
            VelocityY = Parsed(velocity.ElementAtOrDefault(1)),
            Nonlinear = Given("nonlinear"),
            Exact = Given("exact"),
            Source = Given("source"),
            Initial = Given("initial"),
        };
        return problem with
        {
            Sides = [.. problem.Sides.Select((side, k) => k < ends.Length ? SideOf(side.Name, On(side.Name)) : side)],
        };

        Formula? Given(string key) => Parsed(keys.GetValueOrDefault(key));

        object? On(string side) =>
            keys.GetValueOrDefault("boundary") is var all && ByName(all) is { } named
                ? named.GetValueOrDefault(side)
                : all;
    }

    private static Keys? ByName(object? boundary) =>
        boundary is Keys named && !named.ContainsKey("type") ? named : null;

    private static (string? Name, Side Side, Formula? Value) Condition(string? name, object? given)
    {
        Keys keys = given as Keys ?? new() { ["type"] = given ?? "dirichlet" };
        var side = new Side(
            Enum.Parse<SideKind>((string)keys["type"], ignoreCase: true),
            Parsed(keys.GetValueOrDefault("transfer"))
        );
        return (name, side, Parsed(keys.GetValueOrDefault("value")));
    }

    private static (string, Side, Formula?) SideOf(string name, object? given) =>
        Condition(name, given) is var (_, side, value) ? (name, side, value) : default;

    private static SideData[] SidesOf(SpaceData data, object? boundary) =>
        [
            .. (
                ByName(boundary)?.Select(one => Condition((string)one.Key, one.Value)) ?? [Condition(null, boundary)]
            ).Select(one => new SideData(
                one.Name,
                one.Side.Kind,
                FieldOf(data, one.Side.Transfer),
                FieldOf(data, one.Value)
            )),
        ];

    private static Field? FieldOf(SpaceData data, Formula? formula) =>
        formula is null ? null : data.FieldOf($"`{formula}`", formula.Bind(name => new Name(name)));

    /// <summary>The problem's own source is that for μ = 1, so Δu − ∇·(μ∇u) is added to it.</summary>
    private static SpaceData WithTensor(SpaceData data, object? diffusivity)
    {
        if (diffusivity is not List<object> rows)
        {
            return data;
        }

        Field[] entries = [.. rows.SelectMany(Items).Select(entry => FieldOf(data, Parsed(entry))!)];
        var mu = new DiffusionTensor(entries[0], entries.Length == 4 ? entries[1] : null, entries[^1]);
        Name[] axes = [Expr.X, Expr.Y];
        Expr u = data.Exact?.Formula ?? 0;
        IEnumerable<Expr> terms =
            from i in Enumerable.Range(0, 2)
            from j in Enumerable.Range(0, 2)
            select (((i == j ? 1 : 0) - mu.Entry(i, j)) * u.Derivative(axes[j])).Derivative(axes[i]);
        (Field own, Field more) = (data.Source, data.FieldOf("the source", terms.Aggregate((sum, term) => sum + term)));
        var source = new Field(own.Name, [.. own.Products, .. more.Products], own.Rest + more.Rest, own.RestDerivative);
        return data with { Diffusivity = mu, Source = source };
    }
}
