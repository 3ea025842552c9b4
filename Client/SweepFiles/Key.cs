using System.Text.Json.Nodes;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>A key of a mapping in a sweep file. The reader and the JSON Schema both work from lists of these.</summary>
internal class Key(string title, string description, Func<JsonObject> shape)
{
    private static readonly string[] Yes = ["true", "yes", "on"];
    private static readonly string[] No = ["false", "no", "off"];

    public string Title { get; } = title;

    /// <summary>The title as keys are compared.</summary>
    public string Name { get; } = Spelling.Fold(title);

    public static Key Formula(string title, string description) => new(title, description, Shapes.Formula);

    /// <summary>False unless it is given.</summary>
    public static Key<bool> Flag(string title, string description) =>
        new(
            title,
            description,
            () => Shapes.Type("boolean"),
            (read, node) => Yes.Contains(read.Word(node, title, ["true", "false", .. Yes, .. No]))
        );

    /// <summary>One of some words, each with its meaning. Left out, it means the default of that type.</summary>
    public static Key<T?> Word<T>(string title, string description, params (string Word, T Meaning)[] words) =>
        new(
            title,
            description,
            () => Shapes.Words(words.Select(pair => pair.Word)),
            (read, node) => Meanings(read, node, title, words).FirstOrDefault()
        );

    /// <summary>As <see cref="Word"/>, or a list of such words.</summary>
    public static Key<T[]> Words<T>(string title, string description, params (string Word, T Meaning)[] words) =>
        new(
            title,
            description,
            () => Shapes.OneOrList(Shapes.Words(words.Select(pair => pair.Word))),
            (read, node) =>
                [.. read.Items(node, title).SelectMany(item => Meanings(read, item, title, words)).Distinct()]
        );

    public JsonNode Schema() => shape().With("description", description);

    private static IEnumerable<T> Meanings<T>(ValueReader read, Node? node, string title, (string Word, T)[] words)
    {
        string? word = read.Word(node, title, [.. words.Select(pair => pair.Word)]);
        return words.Where(pair => pair.Word == word).Select(pair => pair.Item2);
    }
}

/// <summary>A key that can read its own value.</summary>
internal sealed class Key<T>(string title, string description, Func<JsonObject> shape, Func<ValueReader, Node?, T> read)
    : Key(title, description, shape)
{
    /// <summary>Its value in a mapping, or its default if it is missing or faulty.</summary>
    public T In(MapNode? map, ValueReader reader) => read(reader, map?[Name]);
}
