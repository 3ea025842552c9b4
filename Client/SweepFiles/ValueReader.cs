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

    /// <summary>One of <paramref name="words"/>, in any letter case, and with any kind of dash.</summary>
    public string? Word(Node? node, string key, params string[] words)
    {
        if (Text(node, key) is not { } text)
        {
            return null;
        }

        string typed = Plain(text.Text);
        string? word = Array.Find(words, candidate => Plain(candidate) == typed);
        if (word is null)
        {
            faults.Add(
                text.Place,
                $"{Faults.Quote(text.Text)} is not a value of `{key}`: {Spelling.Suggest(text.Text, words)}"
                    + (key == "mesh" ? " (or {map: FORMULA}; `graded` with `gamma: 1` is uniform)" : "")
            );
        }

        return word;

        static string Plain(string word) =>
            string.Concat(word.ToLowerInvariant().Where(c => c is not ('-' or '−' or '–' or '‐' or '‑' or '_' or ' ')));
    }

    public Placed? Formula(Node? node, string key)
    {
        if (Text(node, key) is not { } text)
        {
            return null;
        }

        try
        {
            // Long lists are mostly plain numbers, which need no grammar.
            bool plain = double.TryParse(
                text.Text,
                NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
                CultureInfo.InvariantCulture,
                out double value
            );
            return text.Text.TrimStart('-', '+', '.').ToLowerInvariant() is "nan" or "inf" or "infinity"
                ? throw new FormulaException($"{text.Text} is not a finite number; give one", 0)
                : new(
                    plain && double.IsFinite(value) ? Solver.Formula.Of(value) : Solver.Formula.Parse(text.Text),
                    text.Place
                );
        }
        catch (FormulaException e)
        {
            faults.Add(
                text.Place.Plus(e.Offset),
                $"in `{key}`, {(e.Message.Length > 300 ? e.Message[..300] + "…" : e.Message)}"
            );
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

    public void OnlyKeys(MapNode map, string where, IReadOnlyCollection<string> keys)
    {
        HashSet<string> known = [.. keys.Select(Spelling.Fold)];
        foreach (Entry entry in map.Entries.Where(entry => !known.Contains(entry.Name)))
        {
            string mend =
                entry.Key.Text.Contains(':', StringComparison.Ordinal) ? "put a space after the colon"
                : known.Contains("problem")
                && (
                    entry.Name.StartsWith("problem.", StringComparison.Ordinal)
                    || ProblemReader.Keys.Skip(1).Any(key => Spelling.Fold(key) == entry.Name)
                )
                    ? "it belongs under `problem`; to vary or override it, write it there with one of your `parameters`"
                : Spelling.Suggest(entry.Key.Text, keys);
            faults.Add(entry.Key.Place, $"{Faults.Quote(entry.Key.Text)} is not a key of {where}: {mend}");
        }
    }
}
