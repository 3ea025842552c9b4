using System.Text.Json.Nodes;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads a scheme that a sweep file defines.</summary>
internal sealed class SchemeReader(ValueReader read)
{
    private static readonly Key Name = Key.Formula("name", "How results name this scheme.");
    private static readonly Key Stencil = new(
        "stencil",
        "The levels that the interpolant on step k passes through.",
        () => Shapes.List(Shapes.Formula())
    );
    private static readonly Key Offset = Key.Formula("offset", "ν, from 0 to 1/2; default 0.");
    private static readonly Key Order = Key.Formula("order", "The best order that its author claims.");
    private static readonly Key[] Keys = [Name, Stencil, Offset, Order];

    public static JsonObject Shape() => Shapes.Mapping(Keys).Requiring(Name.Title);

    /// <summary>Null if it has a fault, which is then reported.</summary>
    public OwnScheme? Read(MapNode map)
    {
        read.OnlyKeys(map, "a scheme", Keys);
        Placed? offset = InAlpha(map, Offset);
        var definition = new SchemeDefinition
        {
            Stencil =
            [
                .. read.Items(map[Stencil], Stencil.Title)
                    .Select(level => (int)(read.Formula(level, Stencil.Title)?.Formula.Evaluate(_ => 0) ?? 0)),
            ],
            Offset = offset?.Formula.ToString() ?? "0",
        };
        return read.Text(map[Name], Name.Title) is { } name
            ? new(name.Text, definition, offset is null ? [] : [offset], InAlpha(map, Order))
            : null;
    }

    private Placed? InAlpha(MapNode map, Key key) =>
        read.Formula(map[key], key.Title) is { } formula ? formula with { Variables = ["alpha"] } : null;
}
