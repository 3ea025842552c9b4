using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>An entry of `observe`.</summary>
/// <param name="Name">As results call it.</param>
/// <param name="Kind">How it becomes one number.</param>
/// <param name="Formulas">Its formula, or the coordinates of its point.</param>
internal sealed record Quantity(string Name, ObservableKind Kind, Placed[] Formulas);

/// <summary>Reads `observe`, and the `norm` that may name its quantities.</summary>
internal static partial class QuantityReader
{
    private const string Example = "{mass: {integral: u}, peak: {max: abs(u)}}";

    /// <summary>In the order of <see cref="ObservableKind"/>.</summary>
    private static readonly Key[] Kinds =
    [
        Key.Formula("integral", "Of a formula in u, u_x, u_y, grad2, x, y and t, over the domain."),
        Key.Formula("max", "The greatest value of such a formula."),
        Key.Formula("min", "Its least value."),
        new("at", "u at a point.", () => Shapes.OneOrList(Shapes.Formula())),
    ];

    private static readonly string[] NormNames = [.. Enum.GetValues<Norm>().Select(ErrorMeasure.NameOf)];

    public static JsonObject Shape() =>
        Shapes
            .Type("object")
            .With("additionalProperties", Shapes.Mapping(Kinds).With("minProperties", 1).With("maxProperties", 1));

    public static JsonObject NormShape() =>
        Shapes.OneOrList(Shapes.AnyOf(Shapes.Words(NormNames), Shapes.Type("string")));

    public static Quantity[] Read(ValueReader read, Node? node) =>
        // One past the limit is enough for the sweep to be refused.
        [
            .. (read.Map(node, "`observe`", Example)?.Entries ?? [])
                .Take(SimulationLimits.MostObservables + 1)
                .Select(entry => Read(read, entry))
                .OfType<Quantity>(),
        ];

    /// <summary>The names that `norm` lists. A norm's own name keeps its meaning, whatever is observed.</summary>
    public static string[] Norms(ValueReader read, Node? node, Quantity[] quantities)
    {
        string[] words = [.. NormNames, .. quantities.Select(one => one.Name)];
        string[] names =
        [
            .. read.Items(node, "norm").Select(item => read.Word(item, "norm", words)).OfType<string>().Distinct(),
        ];
        foreach (Quantity quantity in quantities.Where(one => names.Contains(one.Name)))
        {
            if (NormNames.Contains(quantity.Name))
            {
                read.Faults.Warn(
                    node!.Place,
                    $"`{quantity.Name}` here is the norm of that name; to measure the observed quantity, rename it"
                );
            }
            else if (quantity.Name is "kind" or "consistency" or "consistency_classical")
            {
                read.Faults.Add(
                    node!.Place,
                    $"the results have a column with `{quantity.Name}` already; rename that quantity"
                );
            }
        }

        return names is [] ? [NormNames[0]] : names;
    }

    private static Quantity? Read(ValueReader read, Entry entry)
    {
        int before = read.Faults.Count;
        string name = entry.Key.Text;
        if (!WellFormed().IsMatch(name))
        {
            read.Faults.Add(
                entry.Key.Place,
                $"{Faults.Quote(name)} cannot name a quantity: use up to 40 letters, digits and `_`, starting with a letter"
            );
        }

        MapNode? map = read.Map(entry.Value, "each quantity of `observe`", "{integral: u^2}");
        read.OnlyKeys(map, "a quantity", Kinds);
        if (read.Faults.Count > before)
        {
            return null;
        }

        if (Kinds.Where(key => map![key] is not null).ToArray() is not [var given])
        {
            read.Faults.Add(map!.Place, $"`{name}` needs exactly one of `integral`, `max`, `min` and `at`");
            return null;
        }

        var kind = (ObservableKind)Array.IndexOf(Kinds, given);
        Placed?[] formulas =
            kind == ObservableKind.At
                ? [.. read.Items(map![given], given.Title).Take(3).Select(item => read.Formula(item, given.Title))]
                :
                [
                    read.Formula(map![given], given.Title) is { } formula
                        ? formula with
                        {
                            Variables = Observable.Variables(dimension: 2),
                        }
                        : null,
                ];
        return read.Faults.Count > before ? null : new(name, kind, [.. formulas.OfType<Placed>()]);
    }

    [GeneratedRegex(@"^\p{L}\w{0,39}\z")]
    private static partial Regex WellFormed();
}
