using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads axes. A faulty value is reported and left out, so that the rest of the file can still be checked.</summary>
internal sealed class AxisReader(ValueReader read)
{
    public static readonly string[] Schemes = ["l1", "fraccn", "alikhanov", "l2-1sigma"],
        Meshes = ["graded", "initially-graded", "random"];

    private static readonly string[] RangeKinds = ["step", "factor", "count"];

    private readonly ProblemReader _problems = new(read);

    /// <summary>The default of an axis; for one that has none, a harmless stand-in.</summary>
    public static Axis Default(string title, Place place) =>
        new(
            title,
            [
                title switch
                {
                    "problem" => ProblemReader.BuiltIn("", new Problem { Left = 0, Right = 1 }, place),
                    "scheme" => new SchemeChoice(Scheme.L1, place),
                    "mesh" => new MeshChoice(MeshKind.Graded, null, place),
                    "T0" => new ValueChoice(new(Formula.Parse("T*min(1/gamma, 2^-gamma)"), place)),
                    _ => new ValueChoice(
                        new(
                            Formula.Of(
                                title switch
                                {
                                    "alpha" => 0.5,
                                    "M" => 2000,
                                    "seed" => 0,
                                    _ => 1,
                                }
                            ),
                            place
                        )
                    ),
                },
            ],
            place,
            Given: false
        );

    /// <summary>Whole numbers may come out of formulas a rounding error off.</summary>
    public static double Rounded(string title, double value) =>
        title is "N" or "M" or "seed" && Math.Abs(value - Math.Round(value)) <= 1e-13 * Math.Abs(value)
            ? Math.Round(value) + 0.0
            : value + 0.0;

    public static string? Fault(string title, double value) =>
        Limits.Fault(title, value) is { } cause
            ? FormattableString.Invariant($"{title} is {value}, but {cause}")
            : null;

    /// <summary>With <paramref name="bounded"/>, plain numbers are held to the axis's range; an exclusion's are not.</summary>
    public Axis Read(string title, Node node, bool bounded)
    {
        Choice[] choices =
        [
            .. read.Items(node, title)
                .Select(item =>
                    title switch
                    {
                        "problem" => _problems.Read(item, byName: !bounded),
                        "scheme" => read.Word(item, title, Schemes) is { } word
                            ? new SchemeChoice(word == "l1" ? Scheme.L1 : Scheme.FracCN, item.Place)
                            : null,
                        "mesh" => Mesh(item),
                        _ => item is MapNode range ? Range(range, title) : Value(item, title, bounded),
                    }
                )
                .OfType<Choice>(),
        ];
        return choices.Length > 0 ? new(title, choices, node.Place) : Default(title, node.Place);
    }

    private Choice? Mesh(Node node)
    {
        if (node is not MapNode map)
        {
            return read.Word(node, "mesh", Meshes) is { } word
                ? new MeshChoice((MeshKind)Array.IndexOf(Meshes, word), null, node.Place)
                : null;
        }

        read.OnlyKeys(map, "a mesh", ["map"]);
        return
            read.Formula(map["map"] ?? (map.Entries.Count == 0 ? new TextNode("", map.Place) : null), "map")
                is { } formula
            ? new MeshChoice(MeshKind.Map, formula, map.Place)
            : null;
    }

    private Choice? Value(Node node, string title, bool bounded)
    {
        if (title is "N" or "M" && node is TextNode { Text: ['0', >= '0' and <= '9', >= '0' and <= '9'] })
        {
            read.Faults.Add(
                node.Place,
                "this looks like the end of a number with a thousands separator; write 1024, not 1,024"
            );
            return null;
        }

        Placed? value = read.Formula(node, title);
        if (bounded && value?.Constant is { } constant && Fault(title, Rounded(title, constant)) is { } fault)
        {
            read.Faults.Add(
                value.Place,
                fault + (title is "alpha" or "sigma" && constant == 0 ? " (decimals take a point, not a comma)" : "")
            );
            return null;
        }

        return value is null ? null : new ValueChoice(value);
    }

    private Choice? Range(MapNode map, string title)
    {
        int before = read.Faults.Count;
        read.OnlyKeys(map, "a range", ["from", "to", .. RangeKinds]);
        Placed? from = read.Formula(map["from"], "from"),
            to = read.Formula(map["to"], "to");
        if (
            Array.FindAll(RangeKinds, kind => map[kind] is not null) is [var only]
            && map["from"] is not null
            && map["to"] is not null
        )
        {
            return read.Formula(map[only], only) is { } by && from is not null && to is not null
                ? new RangeChoice(from, to, only, by, map.Place)
                : null;
        }

        if (read.Faults.Count == before)
        {
            read.Faults.Add(
                map.Place,
                $"the range of `{title}` needs `from`, `to` and exactly one of `step`, `factor`, `count`"
            );
        }

        return null;
    }
}
