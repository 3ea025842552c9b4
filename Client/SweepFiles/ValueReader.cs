using System.Globalization;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads single values from nodes. Each method reports what is wrong, and then returns null.</summary>
internal sealed class ValueReader(Faults faults)
{
    public Faults Faults => faults;

    public TextNode? Text(Node? node, string key)
    {
        if (node is not (null or TextNode { Text.Length: > 0 }))
        {
            faults.Add(
                node.Place,
                node is TextNode
                    ? $"`{key}` has no value; give one, or leave the key out"
                    : $"`{key}` takes a single value here; remove the brackets"
            );
            return null;
        }

        return node as TextNode;
    }

    /// <summary>
    /// One of <paramref name="words"/>, in any letter case, and with any kind of dash. A refusal ends with
    /// <paramref name="hint"/>.
    /// </summary>
    public string? Word(Node? node, string key, string[] words, string hint = "")
    {
        if (Text(node, key) is not { } text)
        {
            return null;
        }

        string typed = Vocabulary.Plain(text.Text);
        string? word = words.FirstOrDefault(candidate => Vocabulary.Plain(candidate) == typed);
        if (word is null)
        {
            string mend = Vocabulary.MendValue(text.Text, key) ?? Spelling.Suggest(text.Text, words) + hint;
            faults.Add(text.Place, $"{Faults.Quote(text.Text)} is not a value of `{key}`: {mend}");
        }

        return word;
    }

    public Placed? Formula(Node? node, string key)
    {
        if (node is ListNode { Items.Count: > 1 })
        {
            faults.Add(
                node.Place,
                $"`{key}` takes a single value here; to try several, write it with one of your `parameters`"
            );
            return null;
        }

        if (Text(node, key) is not { } text)
        {
            return null;
        }

        // Long lists are mostly plain numbers, which need no grammar.
        const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (
            double.TryParse(text.Text, Unsigned, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
        )
        {
            return new(Solver.Formula.Of(value), text.Place);
        }

        if (text.Text.TrimStart('-', '+', '.').ToLowerInvariant() is "nan" or "inf" or "infinity")
        {
            faults.Add(text.Place, $"in `{key}`, {text.Text} is not a finite number; give one");
            return null;
        }

        try
        {
            return new(Solver.Formula.Parse(text.Text), text.Place);
        }
        catch (FormulaException e)
        {
            faults.Add(text.Place.Plus(e.Offset), $"in `{key}`, {e.Message}");
            return null;
        }
    }

    /// <summary>The items of a value that may be one thing or a list of them.</summary>
    public IReadOnlyList<Node> Items(Node? node, string key)
    {
        if (node is ListNode { Items.Count: 0 })
        {
            faults.Add(node.Place, $"the list of `{key}` is empty; give it an item, or leave the key out");
        }

        return node?.AsList ?? [];
    }

    public MapNode? Map(Node? node, string what, string example)
    {
        if (node is not (null or MapNode))
        {
            faults.Add(node.Place, $"{what} must be a mapping, such as `{example}`");
        }

        return node as MapNode;
    }

    public void OnlyKeys(MapNode? map, string where, IEnumerable<Key> keys) =>
        OnlyKeys(map, where, [.. keys.Select(key => key.Title)]);

    public void OnlyKeys(MapNode? map, string where, string[] keys)
    {
        HashSet<string> known = [.. keys.Select(Spelling.Fold)];
        foreach (Entry entry in map?.Entries.Where(entry => !known.Contains(entry.Name)) ?? [])
        {
            string mend = StrayKeys.Mend(entry, keys);
            faults.Add(entry.Key.Place, $"{Faults.Quote(entry.Key.Text)} is not a key of {where}: {mend}");
        }
    }
}
