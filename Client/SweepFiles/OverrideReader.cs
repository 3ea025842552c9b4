using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads a command line's overrides as one more mapping: `N=100,200` as `N: [100,200]`.</summary>
internal static class OverrideReader
{
    public static MapNode Read(string[] overrides, Faults faults)
    {
        var entries = new List<Entry>();
        foreach (string argument in overrides)
        {
            string[] parts = argument.Split('=', 2);
            string key = parts[0];
            string name = Spelling.Fold(key.Trim());
            var place = new Place($"override `{key}`", 1, 1);
            if (parts is not [_, var text] || key.StartsWith('-'))
            {
                faults.Add(
                    place,
                    $"{Faults.Quote(key)} is neither an option nor an override; write one like N=100,200, or see --help"
                );
            }
            else if (entries.Any(earlier => earlier.Name == name))
            {
                faults.Add(place, $"{Faults.Quote(key)} is overridden twice; give both values in one, with a comma");
            }
            else
            {
                Node value = name == Settings.Name.Name ? new TextNode(text, place) : Value(key, text, place, faults);
                entries.Add(new(name, new(key.Trim(), place), value));
            }
        }

        return new(entries, default);
    }

    private static Node Value(string key, string text, Place place, Faults faults)
    {
        // Padded, so that columns count from the start of the argument.
        bool bracketed = text.TrimStart().StartsWith('[');
        string padded = new string(' ', key.Length) + (bracketed ? $" {text}" : $"[{text}]");
        Node value = YamlReader.Read(padded, place.File, faults) ?? new TextNode("", place);
        return !bracketed && value is ListNode { Items: [var only] } ? only : value;
    }
}
