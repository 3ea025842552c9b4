using System.Text.Json.Nodes;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads a problem's `boundary`. <paramref name="hasValue"/> tells the names that formulas can use.</summary>
internal sealed class BoundaryReader(ValueReader read, DataReader data, Func<string, bool> hasValue)
{
    /// <summary>Opposite sides stand together.</summary>
    public static readonly Key[] Sides =
    [
        SideKey("left", "the least x"),
        SideKey("right", "the greatest x"),
        SideKey("bottom", "the least y"),
        SideKey("top", "the greatest y"),
    ];

    private static readonly (string Word, SideKind Kind)[] Kinds =
    [
        ("dirichlet", SideKind.Dirichlet),
        ("neumann", SideKind.Neumann),
        ("robin", SideKind.Robin),
        ("periodic", SideKind.Periodic),
    ];

    private static readonly Key<SideKind> Type = Key.Word("type", "The kind of condition; default dirichlet.", Kinds);
    private static readonly Key Value = Key.Formula("value", "u, or else μ ∂u/∂n + transfer·u, with n outward.");
    private static readonly Key Transfer = Key.Formula("transfer", "The factor of u on a robin side.");
    private static readonly Key[] SideKeys = [Type, Value, Transfer];

    public static JsonObject SideShape() =>
        Shapes.AnyOf(Shapes.Words(Kinds.Select(pair => pair.Word)), Shapes.Formula(), Shapes.Mapping(SideKeys));

    /// <summary>The problem with the conditions on its sides.</summary>
    public Problem Apply(Node? boundary, Problem problem)
    {
        Node?[] nodes = BySide(boundary);
        Condition[] sides = [.. nodes.Select(Read)];
        for (int side = 0; side < sides.Length; side++)
        {
            int opposite = side % 2 == 0 ? side + 1 : side - 1;
            if (sides[side].Side.Kind == SideKind.Periodic && sides[opposite].Side.Kind != SideKind.Periodic)
            {
                read.Faults.Add(
                    nodes[side]!.Place,
                    $"`{Sides[side].Title}` is periodic, but `{Sides[opposite].Title}` is not; "
                        + "make both periodic, or neither"
                );
            }
        }

        return problem with
        {
            Sides = [.. Sides.Zip(sides, (key, condition) => (key.Title, condition.Side, condition.Value))],
        };
    }

    /// <summary>A triangulation with its conditions. What no curve has is Dirichlet. A mesh that could not be read is null.</summary>
    public Polygon On(Triangulation? mesh, Node? boundary)
    {
        bool namesCurves =
            boundary is MapNode map
            && map.Entries.All(entry =>
                SideKeys.All(key => key.Name != entry.Name)
                || mesh?.Sides.Any(side => side.Name == entry.Key.Text) == true
            );
        IEnumerable<Entry> curves = namesCurves ? ((MapNode)boundary!).Entries : [];
        int before = read.Faults.Count;
        CurveCondition[] conditions =
        [
            .. curves.Select(curve => On(mesh, curve.Key, curve.Value)),
            On(mesh, null, namesCurves ? null : boundary),
        ];
        return new(
            (mesh ?? MeshReader.StandIn).Digest,
            mesh is null || read.Faults.Count > before ? [new(null, Side.Dirichlet, null)] : conditions
        );
    }

    private CurveCondition On(Triangulation? mesh, TextNode? curve, Node? node)
    {
        try
        {
            _ = curve is null ? null : mesh?.EdgesOf(curve.Text);
        }
        catch (TriangulationException e)
        {
            read.Faults.Add(curve!.Place, MeshReader.AsCause(e));
        }

        (Side side, Formula? value) = Read(node);
        if (side.Kind == SideKind.Periodic)
        {
            read.Faults.Add(node!.Place, "a triangulation has no periodic side");
        }

        return new(curve?.Text, side, value);
    }

    private static Key SideKey(string title, string where) =>
        new(title, $"The condition at {where}.", () => Shapes.Named("side"));

    /// <summary>What the file says of each of <see cref="Sides"/>.</summary>
    private Node?[] BySide(Node? boundary)
    {
        bool interval = data.Dimension == 1;
        switch (boundary)
        {
            case ListNode { Items: [var left, var right] } when interval:
                return [left, right, null, null];
            case ListNode:
                read.Faults.Add(
                    boundary.Place,
                    interval
                        ? "`boundary` takes two values, left and right, such as `[0, t]`"
                        : "on a rectangle, `boundary` names its sides, such as `{left: 0, top: neumann}`"
                );
                return new Node?[Sides.Length];
            case MapNode map when !IsOneCondition(map):
                return ByName(map, interval);
            default:
                return interval ? [boundary, boundary, null, null] : [boundary, boundary, boundary, boundary];
        }
    }

    private static bool IsOneCondition(MapNode map) =>
        SideKeys.Any(key => map[key] is not null) && Sides.All(key => map[key] is null);

    private Node?[] ByName(MapNode map, bool interval)
    {
        read.OnlyKeys(map, "`boundary`", Sides);
        Node?[] nodes = [.. Sides.Select(side => map[side])];
        for (int side = 2; interval && side < nodes.Length; side++)
        {
            if (nodes[side] is { } node)
            {
                read.Faults.Add(
                    node.Place,
                    $"an interval has no `{Sides[side].Title}`; remove it, or make `domain` a rectangle, "
                        + "such as `[[0, 1], [0, 1]]`"
                );
                nodes[side] = null;
            }
        }

        return nodes;
    }

    private Condition Read(Node? node)
    {
        if (node is MapNode map)
        {
            read.OnlyKeys(map, "a side", SideKeys);
            return Checked(Type.In(map, read), map[Value], map[Transfer], map.Place);
        }

        if (node is TextNode text && IsWord(text.Text))
        {
            string? word = read.Word(text, "boundary", [.. Kinds.Select(pair => pair.Word)], " (or a formula)");
            return Checked(Kinds.FirstOrDefault(pair => pair.Word == word).Kind, null, null, text.Place);
        }

        return new(Side.Dirichlet, data.Read(node, "boundary", evolves: true));
    }

    // A name with a value is a formula, even that of a parameter called `neumann`. So is a short one, such as `u0`.
    private bool IsWord(string text)
    {
        bool spelt = text.Length > 3 && text.All(char.IsLetter);
        return (spelt || Vocabulary.MendValue(text, "boundary") is not null) && !text.Split('-').Any(HasValue);

        bool HasValue(string name) => hasValue(name.Trim());
    }

    private Condition Checked(SideKind kind, Node? value, Node? transfer, Place place)
    {
        if (kind == SideKind.Robin && transfer is null)
        {
            read.Faults.Add(place, "a robin side needs its `transfer`; write `{type: robin, transfer: 1}`");
        }

        if (kind != SideKind.Robin && transfer is not null)
        {
            read.Faults.Add(transfer.Place, "only a robin side has a `transfer`; write `type: robin`, or remove it");
        }

        if (kind == SideKind.Periodic && value is not null)
        {
            read.Faults.Add(value.Place, "a periodic side has no `value`; remove it");
        }

        return new(new(kind, data.Read(transfer, Transfer.Title)), data.Read(value, Value.Title, evolves: true));
    }

    private sealed record Condition(Side Side, Formula? Value);
}
