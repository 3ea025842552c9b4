using System.Text.RegularExpressions;

namespace Subdiffusion.Client.Export.Code;

/// <summary>The functions that exported code calls and its language lacks. Two blank lines part them in their file.</summary>
internal sealed partial class Helpers
{
    public static readonly Helpers Python = new("helpers.py");
    public static readonly Helpers Matlab = new("helpers.m");

    private readonly OrderedDictionary<string, string> _byName = [];

    private Helpers(string resource)
    {
        using var reader = new StreamReader(typeof(Helpers).Assembly.GetManifestResourceStream(resource)!);
        foreach (string definition in reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd().Split("\n\n\n"))
        {
            _byName[Called().Match(definition).Value] = definition;
        }
    }

    public bool Has(string name) => _byName.ContainsKey(name);

    /// <summary>The definitions that some code needs, directly or through others.</summary>
    public IEnumerable<string> For(string code)
    {
        HashSet<string> needed = [];
        Visit(code);
        return _byName.Where(helper => needed.Contains(helper.Key)).Select(helper => helper.Value);

        void Visit(string text)
        {
            foreach (string name in Called().Matches(text).Select(match => match.Value).Where(Has).Where(needed.Add))
            {
                Visit(_byName[name]);
            }
        }
    }

    [GeneratedRegex(@"(?<![.\w])\w+(?=\()")]
    private static partial Regex Called();
}
