using System.Globalization;
using Subdiffusion.Grains.Work;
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

        string typed = Plain(text.Text);
        string? word = words.FirstOrDefault(candidate => Plain(candidate) == typed);
        if (word is null)
        {
            faults.Add(
                text.Place,
                $"{Faults.Quote(text.Text)} is not a value of `{key}`: {Spelling.Suggest(text.Text, words)}{hint}"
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
            faults.Add(entry.Key.Place, $"{Faults.Quote(entry.Key.Text)} is not a key of {where}: {Mend(entry, keys)}");
        }
    }

    private static string Mend(Entry stray, string[] keys)
    {
        if (stray.Key.Text.Contains(':', StringComparison.Ordinal))
        {
            return "put a space after the colon";
        }

        bool besideAxes = keys.Contains(Axes.Problem.Title);
        bool ofProblem =
            stray.Name.StartsWith("problem.", StringComparison.Ordinal)
            || ProblemKeys.All.Any(key => key != ProblemKeys.Name && key.Name == stray.Name);
        if (besideAxes && ofProblem)
        {
            return "it belongs under `problem`; to vary or override it, write it there with one of your `parameters`";
        }

        if (Settings.All.Any(key => key.Name == stray.Name && key != Settings.Parameters && key != Settings.Name))
        {
            return "it holds for the whole sweep, and belongs at the top of the file";
        }

        return Spelling.Suggest(stray.Key.Text, keys);
    }
}
