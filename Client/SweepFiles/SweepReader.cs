using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads a sweep file and its overrides into a definition, adding to the faults whatever is wrong.</summary>
internal sealed class SweepReader
{
    public const int MaxCases = 10_000,
        MaxExclusions = 200,
        MaxLabel = 200;

    public static readonly Key Label = Key.Formula("label", "Names the case in results and reports.");

    private readonly Faults _faults;
    private readonly ValueReader _read;
    private readonly ParameterList _parameters;
    private readonly OwnWords _own;
    private readonly MeshReader _meshes;
    private readonly AxisReader _axes;

    private SweepReader(Faults faults, SweepSource source, string folder)
    {
        _faults = faults;
        _read = new ValueReader(faults);
        _parameters = new ParameterList(_read);
        _own = new OwnWords(_read, source.Solvers ?? []);
        _meshes = new MeshReader(_read, folder, source.Meshes);
        _axes = new AxisReader(_read, new ProblemReader(_read, _meshes, _parameters.HasValue), _own);
    }

    private string[] AxisKeys => [.. Axes.All.Select(axis => axis.Title), .. _parameters.Titles];

    public static SweepDefinition Read(SweepSource source, string file, Faults faults) =>
        new SweepReader(faults, source, Path.GetDirectoryName(file) ?? "").Definition(source, file);

    /// <summary>Later layers win.</summary>
    private static Dictionary<AxisKind, Axis> Merge(params Dictionary<AxisKind, Axis>[] layers) =>
        layers.Reverse().SelectMany(layer => layer).DistinctBy(pair => pair.Key).ToDictionary();

    private SweepDefinition Definition(SweepSource source, string file)
    {
        MapNode root = Root(source.Text, file);
        MapNode overrides = OverrideReader.Read(source.Overrides, _faults);
        var given = new MapNode([.. overrides.Entries, .. root.Entries], root.Place);
        MapNode[] cases = Mappings(given, Settings.Cases, MaxCases, "{label: A, alpha: 0.5}");
        foreach (MapNode owner in cases.Prepend(root))
        {
            _parameters.Declare(owner[Settings.Parameters]);
        }

        string[] keys = [.. AxisKeys, .. Settings.All.Select(key => key.Title)];
        _read.OnlyKeys(root.Without(name => name == "$schema"), "a sweep file", keys);
        _read.OnlyKeys(overrides, "an override", [.. keys.Except([Settings.Parameters.Title])]);
        Dictionary<AxisKind, Axis> shared = AxesOf(root);
        if (source.Solvers is [_, ..] && !shared.ContainsKey(Axes.Solver))
        {
            shared[Axes.Solver] = new(Axes.Solver, _own.DefaultSolvers(root.Place), root.Place);
        }

        // Before the overrides, which may name a scheme that a case defines.
        Case[] read = cases.Length == 0 ? [new(null, shared, root.Place)] : [.. cases.Select(map => Case(map, shared))];
        Dictionary<AxisKind, Axis> forced = AxesOf(overrides);

        // A key that is also the name of a parameter gives that parameter its values.
        MapNode settings = given.Without(name => _parameters.Find(name) is not null);
        T Get<T>(Key<T> key) => key.In(settings, _read);
        Quantity[] quantities = Get(Settings.Observe);
        string[] norms = QuantityReader.Norms(_read, settings[Settings.Norms], quantities);
        Settings.Kept[] kept = Get(Settings.Keep);

        return new(
            source with
            {
                Name = Text(settings, Settings.Name) ?? source.Name,
                Meshes = _meshes.Names,
            },
            root.Place
        )
        {
            Parameters = _parameters.All,
            Cases = [.. read.Select(one => one with { Axes = Merge(one.Axes, forced) })],
            Exclusions =
            [
                .. Mappings(settings, Settings.Exclude, MaxExclusions, "{scheme: l1, alpha: 0.9}").Select(Exclusion),
            ],
            Measure = ErrorMeasure.Of(norms, quantities, Get(Settings.AtFinalTime), Get(Settings.Relative)),
            Quantities = quantities,
            Snapshots = Get(Settings.Snapshots),
            Reference = Get(Settings.Reference),
            Table = Get(Settings.Table),
            Refine = Get(Settings.Refine),
            History = Get(Settings.History),
            Reduction = Get(Settings.Reduction),
            Diagnostics = Get(Settings.Diagnostics),
            Order = _read.Formula(settings[Settings.Order], Settings.Order.Title),
            OwnWords = _own.All,
            Meshes = _meshes.All,
            KeepErrors = kept.Contains(Settings.Kept.Errors),
            KeepSolution = kept.Contains(Settings.Kept.Solution),
        };
    }

    private MapNode Root(string text, string file) =>
        YamlReader.Read(text, file, _faults) switch
        {
            null or MapNode { Entries.Count: 0 } => throw _faults.Fatal(
                new(file, 1, 1),
                "the file is empty; `subdiffusion init` writes one to start from"
            ),
            MapNode map => map,
            var other => throw _faults.Fatal(
                other.Place,
                "a sweep file is a mapping of `key: value` lines, with a space after each colon"
            ),
        };

    private MapNode[] Mappings(MapNode owner, Key key, int most, string example)
    {
        IReadOnlyList<Node> items = _read.Items(owner[key], key.Title);
        if (items.Count > most)
        {
            throw _faults.Fatal(
                owner[key]!.Place,
                $"`{key.Title}` has more than the limit of {most:N0} items; use lists and ranges inside them"
            );
        }

        return [.. items.Select(item => _read.Map(item, $"each item of `{key.Title}`", example)).OfType<MapNode>()];
    }

    private Dictionary<AxisKind, Axis> AxesOf(MapNode map, bool bounded = true)
    {
        var axes = new Dictionary<AxisKind, Axis>();
        List<Entry> declared = (map[Settings.Parameters] as MapNode)?.Entries ?? [];
        foreach (Entry entry in map.Entries.Concat(declared.Where(entry => _parameters.Find(entry.Name) is not null)))
        {
            AxisKind? kind = _parameters.Find(entry.Name) ?? Axes.All.FirstOrDefault(axis => axis.Name == entry.Name);
            if (kind is not null && !axes.TryAdd(kind, _axes.Read(kind, entry.Value, bounded)))
            {
                _faults.Add(entry.Key.Place, $"{Faults.Quote(entry.Key.Text)} is given twice; keep one");
            }
        }

        return axes;
    }

    private Case Case(MapNode map, Dictionary<AxisKind, Axis> shared)
    {
        _read.OnlyKeys(map, "a case", [.. AxisKeys, Label.Title, Settings.Parameters.Title]);
        return new(Text(map, Label), Merge(shared, AxesOf(map)), map.Place);
    }

    private Case Exclusion(MapNode map)
    {
        _read.OnlyKeys(map, "an exclusion", [.. AxisKeys, Label.Title, Settings.Parameters.Title]);
        MapNode? parameters = _read.Map(map[Settings.Parameters], "`parameters`", "{k: 2}");
        _read.OnlyKeys(parameters, "`parameters`", [.. _parameters.Titles]);
        if (map.Entries.Count == 0 || parameters is { Entries.Count: 0 })
        {
            _faults.Add(map.Place, "an empty exclusion would drop every point; name an axis in it");
        }

        return new(Text(map, Label), AxesOf(map, bounded: false), map.Place);
    }

    private string? Text(MapNode map, Key key)
    {
        TextNode? text = _read.Text(map[key], key.Title);
        if (text?.Text.Length > MaxLabel)
        {
            _faults.Add(text.Place, $"`{key.Title}` is longer than the limit of {MaxLabel} characters; shorten it");
        }

        return text?.Text;
    }
}
