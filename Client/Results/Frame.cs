namespace Subdiffusion.Client.Results;

/// <summary>A flat table by columns, as it is in a Parquet file. Each column is an array of strings or of a nullable double, int, long or bool.</summary>
internal sealed class Frame(int count)
{
    private readonly OrderedDictionary<string, Array> _columns = [];

    public int Count => count;

    public IEnumerable<KeyValuePair<string, Array>> Columns => _columns;

    public bool Has(string name) => _columns.ContainsKey(name);

    public Frame Add(string name, Array values)
    {
        _columns.Add(name, values);
        return this;
    }

    /// <summary>A column; all null if there is none of that name and type, as in a file from before it was added.</summary>
    public T[] Get<T>(string name) => _columns.GetValueOrDefault(name) as T[] ?? new T[count];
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
        NameKey = "subdiffusion.name";
    public const string SweepKey = "subdiffusion.sweep",
        OverridesKey = "subdiffusion.overrides",
        NormKey = "subdiffusion.norm",
        MeasureKey = "subdiffusion.measure";

    public static string ProgramVersion => typeof(ResultSet).Assembly.GetName().Version!.ToString(3);
}
