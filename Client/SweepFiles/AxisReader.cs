using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>
/// Reads axes. A faulty value is reported and left out, so that the rest of the file is still checked.
/// </summary>
internal sealed class AxisReader(ValueReader read, ProblemReader problems, OwnWords own)
{
    public static readonly Key Map = Key.Formula("map", "t_k = T·map(s) with s = k/N.");

    public static readonly Key[] RangeKinds =
    [
        Key.Formula("step", "The distance between values."),
        Key.Formula("factor", "The ratio of values."),
        Key.Formula("count", "The number of evenly spaced values."),
    ];

    public static readonly Key[] RangeKeys =
    [
        Key.Formula("from", "The first value."),
        Key.Formula("to", "The last value, if the range reaches it."),
        .. RangeKinds,
    ];

    /// <summary>The words that a file may give on an axis. A mesh map is given as a mapping instead.</summary>
    public static IEnumerable<string> Spellings(WordAxis axis) =>
        axis.Words.Where(word => word.Name != Map.Name).SelectMany(word => word.Aliases.Prepend(word.Name));

    /// <summary>The default of an axis; for one that has none, a harmless stand-in.</summary>
    public static Axis Default(AxisKind kind, Place place)
    {
        Choice choice = kind switch
        {
            WordAxis axis => new WordChoice(axis.Words[0], place),
            NumberAxis { Default: { } formula } => new ValueChoice(new(Formula.Parse(formula), place, Typed: false)),
            NumberAxis axis => new ValueChoice(Placed.Number(axis.Fault(1) is null ? 1 : 0.5, place)),
            _ => ProblemReader.StandIn(place),
        };
        return new(kind, [choice], place, Given: false);
    }

    /// <summary>
    /// With <paramref name="bounded"/>, plain numbers are held to the axis's range; an exclusion's are not.
    /// </summary>
    public Axis Read(AxisKind kind, Node node, bool bounded)
    {
        var choices = new List<Choice>();
        Node? previous = null;
        foreach (Node item in read.Items(node, kind.Title))
        {
            Choice? choice = (kind, item) switch
            {
                (WordAxis, MapNode map) when kind == Axes.Mesh => MeshMap(map),
                (WordAxis, MapNode map) when kind == Axes.Scheme => own.Define(map),
                (WordAxis axis, _) => own.Find(axis, item) ?? Word(axis, item),
                (NumberAxis, MapNode range) => Range(range, kind.Title),
                (NumberAxis axis, _) => IsMiswritten(axis, previous, item) ? null : Value(axis, item, bounded),
                _ => problems.Read(item, byName: !bounded),
            };
            if (choice is not null)
            {
                choices.Add(choice);
            }

            previous = item;
        }

        return choices.Count > 0 ? new(kind, [.. choices], node.Place) : Default(kind, node.Place);
    }

    private WordChoice? Word(WordAxis axis, Node node)
    {
        string hint = axis.Title switch
        {
            "mesh" => " (or {map: FORMULA}; `graded` with `gamma: 1` is uniform)",
            "solver" => "; a program is given on the command line, as in --solver 'mine=python3 solver.py {N}'",
            _ => "",
        };
        return read.Word(node, axis.Title, [.. Spellings(axis), .. own.Names(axis)], hint) is { } typed
            ? own.Find(axis, new TextNode(typed, node.Place))
                ?? new(axis.Words.First(word => word.Name == typed || word.Aliases.Contains(typed)), node.Place)
            : null;
    }

    private WordChoice? MeshMap(MapNode map)
    {
        read.OnlyKeys(map, "a mesh", [Map]);
        Node? node = map.Entries.Count == 0 ? new TextNode("", map.Place) : map[Map];
        return read.Formula(node, Map.Title) is { } formula
            ? new(Axes.Mesh.Words.First(word => word.Name == Map.Name), map.Place, formula with { Variables = ["s"] })
            : null;
    }

    /// <summary>
    /// Reports a range in another language's notation, and `[1,024]`, which YAML takes for two numbers.
    /// </summary>
    private bool IsMiswritten(NumberAxis axis, Node? previous, Node node)
    {
        if (node is not TextNode { Text: var text })
        {
            return false;
        }

        if (text.AsSpan().ContainsAny(":([") && PastedRanges.Mend(text) is { } range)
        {
            read.Faults.Add(node.Place, $"{Faults.Quote(text)} is another language's range; write `{range}`");
            return true;
        }

        bool endsThousands = (axis == Axes.N || axis == Axes.M) && text is ['0', _, _] && text.All(char.IsAsciiDigit);
        if (endsThousands && previous is TextNode { Text: [>= '1' and <= '9', ..] and { Length: <= 3 } start })
        {
            read.Faults.Add(
                node.Place,
                "this looks like the end of a number with a thousands separator; "
                    + $"write `{start}{text}`, not {start},{text}, or drop the leading 0"
            );
            return true;
        }

        return false;
    }

    private ValueChoice? Value(NumberAxis axis, Node node, bool bounded)
    {
        if (read.Formula(node, axis.Title) is not { } value)
        {
            return null;
        }

        // A program's α has no bounds. That of other points is checked with each.
        if (
            bounded
            && !(axis == Axes.Alpha && own.Names(Axes.Solver).Any())
            && value.Constant is { } constant
            && axis.Fault(axis.Rounded(constant)) is { } fault
        )
        {
            read.Faults.Add(value.Place, fault + Hint(axis, constant));
            return null;
        }

        return new(value);
    }

    private static string Hint(NumberAxis axis, double refused) =>
        refused switch
        {
            0 when axis == Axes.Alpha || axis == Axes.Sigma => " (decimals take a point, not a comma)",

            _ => "",
        };

    private RangeChoice? Range(MapNode map, string title)
    {
        int before = read.Faults.Count;
        read.OnlyKeys(map, "a range", RangeKeys);
        Placed? from = read.Formula(map["from"], "from");
        Placed? to = read.Formula(map["to"], "to");
        Key[] kinds = [.. RangeKinds.Where(kind => map[kind] is not null)];
        if (kinds is [var kind] && map["from"] is not null && map["to"] is not null)
        {
            return read.Formula(map[kind], kind.Title) is { } by && from is not null && to is not null
                ? new(from, to, kind.Name, by, map.Place)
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
