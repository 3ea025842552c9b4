using DuckDB.NET.Data;

namespace Subdiffusion.Tests.Support;

/// <summary>A scratch folder in which to run the real programs, and to read their Parquet files with DuckDB.</summary>
internal class Sandbox : IDisposable
{
    private readonly List<Child> _children = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("subdiffusion é ").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string At(string path) => Path.Combine(Folder, path);

    public string Write(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return name;
    }

    public void Copy(string source)
    {
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            string target = At(Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }
    }

    public Child Start(
        string program,
        IEnumerable<string> arguments,
        Dictionary<string, string>? environment = null,
        string input = ""
    )
    {
        var child = new Child(program, arguments, Folder, Environment.Concat(environment ?? []), input);
        lock (_children)
        {
            _children.Add(child);
        }

        return child;
    }

    public Task<Ended> Run(params string[] arguments) => Start(Child.Client, arguments).EndAsync();

    /// <summary>Paths in the query are relative to this folder.</summary>
    public List<Dictionary<string, object?>> Query(string sql)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = $"SET autoinstall_known_extensions = false; SET file_search_path = '{Folder}'; {sql}";
        using System.Data.Common.DbDataReader reader = command.ExecuteReader();
        var rows = new List<Dictionary<string, object?>>();
        while (reader.Read())
        {
            rows.Add(
                Enumerable
                    .Range(0, reader.FieldCount)
                    .ToDictionary(reader.GetName, i => reader.IsDBNull(i) ? null : reader.GetValue(i))
            );
        }

        return rows;
    }

    public object?[] Column(string file, string column) =>
        [.. Query($"SELECT {column} FROM '{file}'").Select(row => row.Values.Single())];

    /// <summary>The results, less the columns that tell how they came about.</summary>
    public string[] Numbers(string folder) =>
        [
            .. Query($"SELECT * EXCLUDE (seconds, silo, cached) FROM '{folder}/results.parquet'")
                .Select(row => string.Join(' ', row.Values)),
        ];

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        Directory.Delete(Folder, recursive: true);
    }
}
