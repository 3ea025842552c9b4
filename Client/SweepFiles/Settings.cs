using System.Text.Json.Nodes;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The keys of a sweep file that are not axes. Each holds for the whole sweep.</summary>
internal static class Settings
{
    public static readonly Key Name = Key.Formula("name", "The sweep's name; default the file's.");

    public static readonly Key Parameters = new("parameters", "Your own axes, for use in formulas.", () =>
        Shapes.Type("object").With("additionalProperties", Shapes.Named("values"))
    );

    public static readonly Key Cases = new("cases", "The sweep is the union of these; each overrides any axes.", () =>
        Shapes.OneOrList(Shapes.Named("case"))
    );

    public static readonly Key Exclude = new("exclude", "Points that match one of these are dropped.", () =>
        Shapes.OneOrList(Shapes.Named("exclusion"))
    );

    public static readonly Key Norms = new(
        "norm",
        "The norms, or observed quantities, that tables show. The first gives error and the verdict; default h1.",
        QuantityReader.NormShape
    );

    public static readonly Key<Quantity[]> Observe = new(
        "observe",
        "Quantities of the solution at every level, by name.",
        QuantityReader.Shape,
        QuantityReader.Read
    );

    public static readonly Key<Placed[]> Snapshots = new(
        "snapshots",
        "Times at which the whole solution is kept.",
        () => Shapes.OneOrList(Shapes.Formula()),
        (read, node) =>
            [
                .. read.Items(node, "snapshots")
                    .Take(SimulationLimits.MostSnapshots + 1)
                    .Select(item => read.Formula(item, "snapshots"))
                    .OfType<Placed>(),
            ]
    );

    public static readonly Key<bool> AtFinalTime = Key.Word(
        "measure",
        "The maximum over time (default), or the final time.",
        ("max", false),
        ("final", true)
    );

    public static readonly Key<bool> Relative = Key.Flag("relative", "Divides errors by the norm of the solution.");

    public static readonly Key<Reference> Reference = new(
        "reference",
        "What errors are measured against: exact, two-mesh, none, or one fine solve, such as {N: 4096}.",
        ReferenceShape,
        ReadReference
    );

    public static readonly Key<NumberAxis?> Refine = Key.Word(
        "refine",
        "The axis that orders are taken along.",
        (Axes.N.Title, Axes.N),
        (Axes.M.Title, Axes.M)
    );

    public static readonly Key Order = Key.Formula(
        "order",
        "The order expected along the refined axis, in the place of the prediction."
    );

    public static readonly Key<HistoryMethod> History = Key.Word(
        "history",
        "How the history sum is formed; default fast.",
        ("fast", HistoryMethod.Fast),
        ("direct", HistoryMethod.Direct)
    );

    public static readonly Key<Reduction> Reduction = Key.Word(
        "reduction",
        "Whether a solve may step on a reduced basis; default auto.",
        ("auto", Solver.Reduction.Auto),
        ("off", Solver.Reduction.Off),
        // What a program that follows YAML 1.1 makes of `off`.
        ("false", Solver.Reduction.Off)
    );

    public static readonly Key<bool> Diagnostics = Key.Flag("diagnostics", "Adds the theory's columns.");

    public static readonly Key<Kept[]> Keep = Key.Words(
        "keep",
        "Also write errors.parquet or solutions.parquet.",
        ("errors", Kept.Errors),
        ("solution", Kept.Solution),
        ("solutions", Kept.Solution),
        ("none", Kept.None)
    );

    public static readonly Key<TableStyle> Table = new(
        "table",
        "How tables are printed.",
        () => Shapes.Mapping(TableKeys),
        ReadTable
    );

    public static readonly Key[] All =
    [
        Name,
        Parameters,
        Cases,
        Exclude,
        Norms,
        AtFinalTime,
        Relative,
        Reference,
        Refine,
        Order,
        History,
        Reduction,
        Diagnostics,
        Keep,
        Observe,
        Snapshots,
        Table,
    ];

    private static readonly Key<bool> OrdersOnFinerRow = Key.Word(
        "orders",
        "The row that an order stands on; default coarser.",
        ("coarser", false),
        ("finer", true)
    );

    private static readonly Key<bool> Seconds = Key.Flag("seconds", "Adds a column of times.");

    private static readonly string[] ReferenceWords = ["exact", "two-mesh", "none"];

    public enum Kept
    {
        None,
        Errors,
        Solution,
    }

    private static Key[] TableKeys => [OrdersOnFinerRow, Seconds];

    private static Key[] FineKeys =>
        [Key.Formula(Axes.N.Title, "The fine solve's steps."), Key.Formula(Axes.M.Title, "The fine solve's M.")];

    private static TableStyle ReadTable(ValueReader read, Node? node)
    {
        MapNode? map = read.Map(node, "`table`", "{orders: finer, seconds: true}");
        read.OnlyKeys(map, "`table`", TableKeys);
        return new(OrdersOnFinerRow.In(map, read), Seconds.In(map, read));
    }

    private static JsonObject ReferenceShape() =>
        Shapes.AnyOf(Shapes.Words(ReferenceWords), Shapes.Mapping(FineKeys).With("minProperties", 1));

    private static Reference ReadReference(ValueReader read, Node? node)
    {
        Place place = node?.Place ?? default;
        if (node is not MapNode map)
        {
            return read.Word(node, "reference", ReferenceWords, " (or one fine solve, such as {N: 4096})") switch
            {
                null => new(ReferenceKind.Default, place),
                "exact" => new(ReferenceKind.Exact, place),
                "none" => new(ReferenceKind.None, place),
                _ => new(ReferenceKind.TwoMesh, place),
            };
        }

        read.OnlyKeys(map, "`reference`", FineKeys);
        if (map.Entries.Count == 0)
        {
            read.Faults.Add(place, "a fine solve needs its `N` or its `M`, such as `{N: 4096}`");
        }

        int steps = FineSize(read, map, Axes.N);
        int intervals = FineSize(read, map, Axes.M);
        return new(steps + intervals > 0 ? ReferenceKind.Fine : ReferenceKind.Default, place, steps, intervals);
    }

    /// <summary>0 if it is missing or faulty.</summary>
    private static int FineSize(ValueReader read, MapNode map, NumberAxis axis)
    {
        if (read.Formula(map[axis.Name], axis.Title) is not { } size)
        {
            return 0;
        }

        double value = axis.Rounded(size.Constant ?? double.NaN);
        string? fault = size.Constant is null
            ? $"there is one fine solve for all points, so its {axis.Title} is a plain number, such as 4096"
            : axis.Fault(value);
        if (fault is not null)
        {
            read.Faults.Add(size.Place, fault);
            return 0;
        }

        return (int)value;
    }
}
