using System.Text.Json.Nodes;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The pieces of a JSON Schema.</summary>
internal static class Shapes
{
    public static JsonObject Formula() => Named("formula");

    public static JsonObject Named(string definition) => new() { ["$ref"] = $"#/$defs/{definition}" };

    public static JsonObject Type(string type) => new() { ["type"] = type };

    public static JsonObject Words(IEnumerable<string> words) => new() { ["enum"] = Texts(words) };

    public static JsonObject AnyOf(params JsonNode[] shapes) => new() { ["anyOf"] = new JsonArray(shapes) };

    public static JsonObject List(JsonObject item) =>
        new()
        {
            ["type"] = "array",
            ["minItems"] = 1,
            ["items"] = item,
        };

    public static JsonObject Pair(JsonObject item) => List(item).With("minItems", 2).With("maxItems", 2);

    public static JsonObject OneOrList(JsonObject item) => AnyOf(item.DeepClone(), List(item));

    public static JsonObject Mapping(IEnumerable<Key> keys) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(
                keys.Select(key => KeyValuePair.Create(key.Title, (JsonNode?)key.Schema()))
            ),
            ["additionalProperties"] = false,
        };

    public static JsonObject Number(Bounds bounds)
    {
        JsonObject number = Type(bounds.Whole ? "integer" : "number");
        number[bounds.Open ? "exclusiveMinimum" : "minimum"] = bounds.Least;
        if (double.IsFinite(bounds.Most))
        {
            number["maximum"] = bounds.Most;
        }

        return number;
    }

    public static JsonObject Requiring(this JsonObject shape, params IEnumerable<string> keys) =>
        shape.With("required", Texts(keys));

    public static JsonObject With(this JsonObject shape, string keyword, JsonNode value)
    {
        shape[keyword] = value;
        return shape;
    }

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];
}
