using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads a sweep file and its overrides into a definition, adding to the faults whatever is wrong.</summary>
internal sealed class SweepReader
{
    public const int MaxCases = 10_000,
        MaxExclusions = 200,
        MaxParameters = 64,
        MaxLabel = 200;

    private static readonly string[] Reserved =
    [
        "x",
        "t",
        "pi",
        "e",
        "gamma_opt",
        "label",
        .. SweepDefinition.Settings,
        .. SweepDefinition.AxisTitles.Select(Spelling.Fold),
    ];

    private readonly Faults _faults;
    private readonly ValueReader _read;
    private readonly AxisReader _axes;
    private readonly Dictionary<string, TextNode> _parameters = [];

    private SweepReader(Faults faults)
    {
        (_faults, _read) = (faults, new ValueReader(faults));
        _axes = new AxisReader(_read);
    }

    private string[] AxisKeys => [.. SweepDefinition.AxisTitles, .. _parameters.Values.Select(key => key.Text)];

    public static SweepDefinition Read(SweepSource source, string file, Faults faults) =>
        new SweepReader(faults).Definition(source, file);

    private static IEnumerable<Node> ListOf(Node? node) => node?.AsList ?? [];

    private SweepDefinition Definition(SweepSource source, string file)
    {
        MapNode root = YamlReader.Read(source.Text, file, _faults) switch
        {
            null or MapNode { Entries.Count: 0 } => throw _faults.Fatal(
                new(file, 1, 1),
                "the file is empty; `subdiffusion init` writes one to start from"
            ),
            var node => node as MapNode
                ?? throw _faults.Fatal(
                    node.Place,
                    "a sweep file is a mapping of `key: value` lines, with a space after each colon"
                ),
        };
        MapNode overrides = Overrides(source.Overrides);
        Node? Setting(string key) => overrides[key] ?? root[key];

        MapNode[] cases = Mappings(Setting("cases"), "cases", MaxCases, "{label: A, alpha: 0.5}");
        foreach (MapNode owner in (MapNode[])[root, .. cases])
        {
            Declare(owner["parameters"]);
        }

        _read.OnlyKeys(
            root with
            {
                Entries = root.Entries.FindAll(entry => entry.Name != "$schema"),
            },
            "a sweep file",
            [.. AxisKeys, .. SweepDefinition.Settings]
        );
        _read.OnlyKeys(overrides, "an override", [.. AxisKeys, .. SweepDefinition.Settings.Except(["parameters"])]);
        Dictionary<string, Axis> shared = Axes(root),
            forced = Axes(overrides);
        string?[] keep =
        [
            .. ListOf(Setting("keep"))
                .Select(item => _read.Word(item, "keep", "errors", "solution", "solutions", "none")),
        ];

        return new(source with { Name = Label(Setting("name"), "name") ?? source.Name }, root.Place)
        {
            Parameters = [.. _parameters.Values.OrderBy(key => Spelling.Fold(key.Text), StringComparer.Ordinal)],
            Cases =
                cases.Length == 0
                    ? [new(null, Merge(shared, forced), root.Place)]
                    : [.. cases.Select(map => Case(map, "a case", own => Merge(shared, own, forced)))],
            Exclusions =
            [
                .. Mappings(Setting("exclude"), "exclude", MaxExclusions, "{scheme: l1, alpha: 0.9}")
                    .Select(map => Case(map, "an exclusion", null)),
            ],
            Norm = Enum.Parse<Norm>(
                _read.Word(Setting("norm"), "norm", "h1", "energy", "l2", "max") ?? "h1",
                ignoreCase: true
            ),
            AtFinalTime = _read.Word(Setting("measure"), "measure", "max", "final") == "final",
            Refine = _read.Word(Setting("refine"), "refine", "N", "M")?.ToLowerInvariant(),
            History =
                _read.Word(Setting("history"), "history", "fast", "direct") == "direct"
                    ? HistoryMethod.Direct
                    : HistoryMethod.Fast,
            Diagnostics =
                _read.Word(Setting("diagnostics"), "diagnostics", "true", "false", "yes", "no", "on", "off")
                    is "true"
                        or "yes"
                        or "on",
            KeepErrors = keep.Contains("errors"),
            KeepSolution = keep.Contains("solution") || keep.Contains("solutions"),
        };
    }

    private static Dictionary<string, Axis> Merge(params Dictionary<string, Axis>[] layers) =>
        layers.Reverse().SelectMany(layer => layer).DistinctBy(pair => pair.Key).ToDictionary();

    /// <summary>`N=100,200` is read as `N: [100,200]`.</summary>
    private MapNode Overrides(string[] overrides)
    {
        var entries = new List<Entry>();
        for (int i = 0; i < overrides.Length; i++)
        {
            var place = new Place($"override `{overrides[i].Split('=')[0]}`", 1, 1);
            if (overrides[i].Split('=', 2) is not [var key, var text] || key.StartsWith('-'))
            {
                _faults.Add(
                    place,
                    $"{Faults.Quote(overrides[i].Split('=')[0])} is neither an option nor an override; write one like N=100,200, or see --help"
                );
                continue;
            }

            // Padded, so that columns count from the start of the argument.
            bool whole = text.TrimStart() is ['[', ..],
                verbatim = Spelling.Fold(key.Trim()) == "name";
            Node value = verbatim
                ? new TextNode(text, place)
                : YamlReader.Read(new string(' ', key.Length) + (whole ? $" {text}" : $"[{text}]"), place.File, _faults)
                    ?? new TextNode("", place);
            var entry = new Entry(
                Spelling.Fold(key.Trim()),
                new(key.Trim(), place),
                !whole && value is ListNode { Items: [var one] } ? one : value
            );
            if (entries.Exists(earlier => earlier.Name == entry.Name))
            {
                _faults.Add(place, $"{Faults.Quote(key)} is overridden twice; give both values in one, with a comma");
                continue;
            }

            entries.Add(entry);
        }

        return new(entries, default);
    }

    private MapNode[] Mappings(Node? node, string key, int most, string example) =>
        node is not null && node.AsList.Count > most
            ? throw _faults.Fatal(
                node.Place,
                $"`{key}` has more than the limit of {most:N0} items; use lists and ranges inside them"
            )
            :
            [
                .. _read
                    .Items(node, key)
                    .Select(item => _read.Map(item, $"each item of `{key}`", example))
                    .OfType<MapNode>(),
            ];

    private void Declare(Node? parameters)
    {
        foreach ((string name, TextNode key, _) in _read.Map(parameters, "`parameters`", "{k: [1, 2]}")?.Entries ?? [])
        {
            if (
                Reserved.Contains(name)
                || name.Length is 0 or > 40
                || !(char.IsLetter(name[0]) || name[0] == '_')
                || !name.All(c => char.IsLetterOrDigit(c) || c == '_')
            )
            {
                _faults.Add(
                    key.Place,
                    $"{Faults.Quote(key.Text)} cannot name a parameter: "
                        + (
                            Reserved.Contains(name)
                                ? "it has a meaning already; choose another name"
                                : "use up to 40 letters, digits and `_`, starting with a letter"
                        )
                );
            }
            else if (_parameters.TryAdd(name, key) && _parameters.Count > MaxParameters)
            {
                throw _faults.Fatal(
                    key.Place,
                    $"there are more than the limit of {MaxParameters} parameters; write the fixed ones into the formulas"
                );
            }
        }
    }

    private Dictionary<string, Axis> Axes(MapNode map, bool bounded = true)
    {
        var axes = new Dictionary<string, Axis>();
        IEnumerable<Entry> declared = (map["parameters"] as MapNode)?.Entries.Where(entry =>
            _parameters.ContainsKey(entry.Name)
        )
            ?? [];
        foreach (Entry entry in map.Entries.Concat(declared))
        {
            string? title = _parameters.GetValueOrDefault(entry.Name)?.Text
                ?? Array.Find(SweepDefinition.AxisTitles, t => Spelling.Fold(t) == entry.Name);
            if (title is not null && !axes.TryAdd(entry.Name, _axes.Read(title, entry.Value, bounded)))
            {
                _faults.Add(entry.Key.Place, $"{Faults.Quote(entry.Key.Text)} is given twice; keep one");
            }
        }

        return axes;
    }

    /// <summary>An exclusion is a case with nothing to <paramref name="merge"/> into.</summary>
    private Case Case(MapNode map, string what, Func<Dictionary<string, Axis>, Dictionary<string, Axis>>? merge)
    {
        _read.OnlyKeys(map, what, [.. AxisKeys, "label", "parameters"]);
        if (merge is null && _read.Map(map["parameters"], "`parameters`", "{k: 2}") is { } named)
        {
            _read.OnlyKeys(named, "`parameters`", [.. _parameters.Values.Select(key => key.Text)]);
        }

        if (merge is null && (map.Entries.Count == 0 || map["parameters"] is MapNode { Entries.Count: 0 }))
        {
            _faults.Add(map.Place, "an empty exclusion would drop every point; name an axis in it");
        }

        Dictionary<string, Axis> own = Axes(map, bounded: merge is not null);
        return new(Label(map["label"], "label"), merge?.Invoke(own) ?? own, map.Place);
    }

    private string? Label(Node? node, string key)
    {
        TextNode? text = _read.Text(node, key);
        if (text?.Text.Length > MaxLabel)
        {
            _faults.Add(text.Place, $"`{key}` is longer than the limit of {MaxLabel} characters; shorten it");
        }

        return text?.Text;
    }
}
