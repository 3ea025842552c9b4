using System.Text.Json.Nodes;

namespace Subdiffusion.Client.Results;

/// <summary>
/// A flat table by columns, as it is in a Parquet file. Each column is an array of strings or of a nullable double,
/// int, long or bool.
/// </summary>
internal sealed class Frame(int count)
{
    private readonly OrderedDictionary<string, Array> _columns = [];

    public int Count => count;

    public IEnumerable<KeyValuePair<string, Array>> Columns => _columns;

    public bool Has(string name) => _columns.ContainsKey(name);

    /// <summary>A row's cells by their columns' names.</summary>
    public JsonObject Json(int row) =>
        new(_columns.Select(column => KeyValuePair.Create(column.Key, JsonOf(column.Value.GetValue(row)))));

    public Frame Add(string name, Array values)
    {
        _columns.Add(name, values);
        return this;
    }

    /// <summary>
    /// A column; all null if there is none of that name and type, as in a file from before it was added.
    /// </summary>
    public T[] Get<T>(string name) => _columns.GetValueOrDefault(name) as T[] ?? new T[count];

    /// <summary>One value of a column, or null, as for <see cref="Get"/>.</summary>
    public T? Cell<T>(string name, int row) => _columns.GetValueOrDefault(name) is T[] column ? column[row] : default;

    private static JsonNode? JsonOf(object? cell) =>
        cell switch
        {
            double number => number,
            int number => number,
            long number => number,
            bool flag => flag,
            _ => (string?)cell,
        };
}

/// <summary>All that a sweep produced: what is written to its folder, and what reports are made from.</summary>
internal sealed record ResultSet(
    Dictionary<string, string> Metadata,
    Frame Results,
    Frame Series,
    Frame? Errors,
    Frame? Solutions
)
{
    /// <summary>The version of the files' layout. Added columns do not raise it.</summary>
    public const int Format = 1;

    public const string FormatKey = "subdiffusion.format",
        VersionKey = "subdiffusion.version",
        NameKey = "subdiffusion.name",
        SweepKey = "subdiffusion.sweep",
        OverridesKey = "subdiffusion.overrides",
        WarningsKey = "subdiffusion.warnings",
        NormKey = "subdiffusion.norm",
        NormsKey = "subdiffusion.norms",
        MeasureKey = "subdiffusion.measure",
        RelativeKey = "subdiffusion.relative",
        FineKey = "subdiffusion.fine",
        OrdersKey = "subdiffusion.orders",
        MeshesKey = "subdiffusion.meshes",
        SecondsKey = "subdiffusion.seconds";

    public Frame? Observations { get; init; }

    public Frame? Snapshots { get; init; }

    public static string ProgramVersion => typeof(ResultSet).Assembly.GetName().Version!.ToString(3);
}
