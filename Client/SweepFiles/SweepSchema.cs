using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using static Subdiffusion.Client.SweepFiles.Shapes;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The JSON Schema of sweep files, written from the lists that the reader works from.</summary>
internal static class SweepSchema
{
    public const string FileName = "sweep.schema.json";

    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Text()
    {
        Key schema = new("$schema", "Where an editor finds this schema.", () => Type("string"));
        JsonObject root = Mapping([schema, .. AxisKeys(bounded: true), .. Settings.All]);
        root.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        root.Insert(1, "title", "Subdiffusion sweep file");
        root["anyOf"] = RequiredKeys();

        // Only an observed quantity can be a norm of another name.
        root["if"] = new JsonObject().Requiring(Settings.Observe.Title);
        root["else"] = new JsonObject
        {
            ["properties"] = new JsonObject
            {
                [Settings.Norms.Title] = OneOrList(Words(Enum.GetValues<Norm>().Select(ErrorMeasure.NameOf))),
            },
        };
        root["$defs"] = Definitions();
        return root.ToJsonString(Layout) + "\n";
    }

    /// <summary>
    /// Cases may give the required axes instead. A program needs no problem, adaptive steps need no N, and a problem that lists its derivatives needs no α.
    /// </summary>
    private static JsonArray RequiredKeys()
    {
        AxisKind[] required = [.. Axes.All.Where(axis => axis.Example is not null)];
        JsonObject listsDerivatives = OneOrList(Type("object").Requiring(Data.Derivatives.Key));
        return
        [
            new JsonObject().Requiring(Settings.Cases.Title),
            new JsonObject().Requiring(Axes.Solver.Title, Axes.N.Title),
            new JsonObject().Requiring(Axes.Problem.Title, Axes.Tolerance.Title),
            new JsonObject().Requiring(required.Select(axis => axis.Title)),
            new JsonObject()
                .Requiring(required.Except([Axes.Alpha]).Select(axis => axis.Title))
                .With("properties", new JsonObject { [Axes.Problem.Title] = listsDerivatives }),
        ];
    }

    private static JsonObject Definitions()
    {
        var definitions = new JsonObject
        {
            ["formula"] = new JsonObject { ["type"] = new JsonArray("number", "string") },
            ["range"] = Range(),
            ["values"] = OneOrList(AnyOf(Formula(), Named("range"))),
            ["ownProblem"] = Mapping(ProblemKeys.All).Requiring(ProblemKeys.Domain.Title),
            ["side"] = BoundaryReader.SideShape(),
            ["case"] = Case(bounded: true),
            ["exclusion"] = Case(bounded: false).With("minProperties", 1),
        };
        foreach (AxisKind axis in Axes.All)
        {
            definitions[axis.Title] = OneOrList(Item(axis));
        }

        return definitions;
    }

    private static JsonObject Range()
    {
        IEnumerable<Key> keys = AxisReader.RangeKeys;
        JsonArray kinds = [.. AxisReader.RangeKinds.Select(kind => new JsonObject().Requiring(kind.Title))];
        return Mapping(keys)
            .Requiring(keys.Except(AxisReader.RangeKinds).Select(key => key.Title))
            .With("oneOf", kinds);
    }

    // Any other key is a parameter.
    private static JsonObject Case(bool bounded) =>
        Mapping([SweepReader.Label, .. AxisKeys(bounded), Settings.Parameters])
            .With("additionalProperties", Named("values"));

    /// <summary>An exclusion may name numbers that are out of bounds, and a problem by its name.</summary>
    private static IEnumerable<Key> AxisKeys(bool bounded) =>
        Axes.All.Select(axis => new Key(axis.Title, axis.Description, () => axis switch
            {
                NumberAxis when !bounded => Named("values"),
                _ when !bounded && axis == Axes.Problem => OneOrList(AnyOf(Type("string"), Named("ownProblem"))),
                _ => Named(axis.Title),
            }));

    private static JsonObject Item(AxisKind axis) =>
        axis switch
        {
            NumberAxis number => AnyOf(Number(number.Bounds ?? Bounds.Finite), Type("string"), Named("range")),
            WordAxis word when word == Axes.Mesh => AnyOf(
                Words(AxisReader.Spellings(word)),
                Mapping([AxisReader.Map]).Requiring(AxisReader.Map.Title)
            ),
            WordAxis word when word == Axes.Scheme => AnyOf(Words(AxisReader.Spellings(word)), SchemeReader.Shape()),
            WordAxis word when word == Axes.Solver => Type("string"),
            WordAxis word => Words(AxisReader.Spellings(word)),
            _ => AnyOf(Words(ProblemReader.Examples), Named("ownProblem")),
        };
}
