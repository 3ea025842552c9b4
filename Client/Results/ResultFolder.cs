using System.Text;
using System.Text.RegularExpressions;

namespace Subdiffusion.Client.Results;

/// <summary>
/// A folder of results. Its files are replaced as one, and a set that is mixed all the same is refused.
/// </summary>
internal sealed partial class ResultFolder(string path)
{
    private const string Results = "results.parquet",
        Series = "series.parquet",
        Errors = "errors.parquet",
        Solutions = "solutions.parquet",
        Observations = "observations.parquet",
        Snapshots = "snapshots.parquet",
        Plots = "plots";

    /// <summary>The mark that the files of one writing share.</summary>
    private const string WritingKey = "subdiffusion.run";

    private const string WriteAgain = "Running the sweep again writes the folder anew from the store.";

    public string Path => path;

    /// <summary>A sweep's name as one harmless part of a path.</summary>
    public static string SafeName(string name)
    {
        string safe = string.Concat(
                name.Take(60).Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' or ' ' ? c : '_')
            )
            .Trim('.', ' ');
        return safe.Length == 0 ? "sweep" : safe;
    }

    /// <summary>
    /// Writes a row to nowhere. The Parquet library's generic code cannot be compiled ahead of time,
    /// and this has it compiled while the silo starts, and not after the last solve.
    /// </summary>
    public static Task RehearseAsync()
    {
        Frame frame = new Frame(1)
            .Add("text", (string?[])[""])
            .Add("number", (double?[])[0])
            .Add("count", (int?[])[0])
            .Add("long", (long?[])[0])
            .Add("flag", (bool?[])[false]);
        return ParquetFile.WriteAsync(new MemoryStream(), frame, []);
    }

    /// <summary>Makes sure, before any solving, that results can be written here.</summary>
    public async Task PrepareAsync()
    {
        await Guard(async () =>
        {
            Directory.CreateDirectory(path);
            await using var probe = new FileStream(
                FileSwap.Beside(In(Results)),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
            probe.WriteByte(0);
            if (
                new[] { Results, Series, "report.html" }.FirstOrDefault(name => Directory.Exists(In(name))) is { } taken
            )
            {
                throw new IOException($"{taken} is a folder");
            }
        });

        // A damaged file is simply replaced; one from a newer version may hold what this one cannot write.
        if (File.Exists(In(Results)) && await TryAsync(() => ParquetFile.MetadataAsync(In(Results))) is { } metadata)
        {
            RefuseNewer(metadata);
        }
    }

    /// <summary>Writes the Parquet files, and <paramref name="texts"/> by their paths within the folder.</summary>
    public Task WriteAsync(ResultSet set, Task<List<(string Name, string Text)>> texts) =>
        Guard(async () =>
        {
            using var files = new FileSwap();
            Dictionary<string, string> metadata = new(set.Metadata) { [WritingKey] = $"{Guid.NewGuid():N}" };
            (string Name, Frame? Frame)[] frames =
            [
                (Series, set.Series),
                (Errors, set.Errors),
                (Solutions, set.Solutions),
                (Observations, set.Observations),
                (Snapshots, set.Snapshots),
                (Results, set.Results),
            ];
            foreach ((string name, Frame? frame) in frames)
            {
                if (frame is not null)
                {
                    await using FileStream stream = files.Create(In(name));
                    await ParquetFile.WriteAsync(stream, frame, metadata);
                    stream.Flush(flushToDisk: true);
                }
            }

            foreach ((string name, string text) in (await texts).Concat(FieldFiles.Of(set.Snapshots)))
            {
                using FileStream stream = files.Create(In(name));
                stream.Write(Encoding.UTF8.GetBytes(text));
            }

            // What an earlier run left, and this one does not write, would pass for its own.
            files.Commit(
                obsolete:
                [
                    In(Errors),
                    In(Solutions),
                    In(Observations),
                    In(Snapshots),
                    .. OwnFiles(Plots),
                    .. OwnFiles(FieldFiles.Folder),
                ]
            );
        });

    public async Task<ResultSet> ReadAsync()
    {
        if (!File.Exists(In(Results)))
        {
            throw new IOException($"{path} has no {Results}. Name a folder that `run` or `fetch` wrote.");
        }

        Dictionary<string, string> metadata = await TryAsync(() => ParquetFile.MetadataAsync(In(Results)))
            ?? throw Damaged(Results);
        RefuseNewer(metadata);
        if (!metadata.ContainsKey(ResultSet.FormatKey))
        {
            throw Damaged(Results);
        }

        return new(
            metadata,
            await ReadAsync(Results, metadata),
            await ReadAsync(Series, metadata),
            File.Exists(In(Errors)) ? await ReadAsync(Errors, metadata) : null,
            File.Exists(In(Solutions)) ? await ReadAsync(Solutions, metadata) : null
        )
        {
            Observations = File.Exists(In(Observations)) ? await ReadAsync(Observations, metadata) : null,
            Snapshots = File.Exists(In(Snapshots)) ? await ReadAsync(Snapshots, metadata) : null,
        };
    }

    /// <summary>The metadata is read last, so that a file replaced meanwhile is refused too.</summary>
    private async Task<Frame> ReadAsync(string name, Dictionary<string, string> expected)
    {
        Frame frame = await TryAsync(() => ParquetFile.ReadAsync(In(name))) ?? throw Damaged(name);
        Dictionary<string, string> metadata = await TryAsync(() => ParquetFile.MetadataAsync(In(name)))
            ?? throw Damaged(name);

        // Release 1.0.0 wrote no mark, but its files tell their sweep.
        string[] keys = [WritingKey, ResultSet.NameKey, ResultSet.SweepKey, ResultSet.OverridesKey];
        return keys.All(key => metadata.GetValueOrDefault(key) == expected.GetValueOrDefault(key))
            ? frame
            : throw new IOException(
                $"{path} holds a mixed set: {name} is from another run than {Results}. {WriteAgain}"
            );
    }

    private IOException Damaged(string name) =>
        new($"{In(name)} is missing, damaged, or not written by Subdiffusion. {WriteAgain}");

    private IEnumerable<string> OwnFiles(string folder) =>
        Directory.Exists(In(folder))
            ? Directory.GetFiles(In(folder)).Where(file => OwnFile().IsMatch(System.IO.Path.GetFileName(file)))
            : [];

    // The Parquet library throws many kinds of exception at a damaged file.
    private static async Task<T?> TryAsync<T>(Func<Task<T>> read)
        where T : class
    {
        try
        {
            return await read();
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return null;
        }
    }

    [GeneratedRegex(
        @"^((convergence|order|heat|time|solution|cost|field|mesh|observed|steps|snapshot)-\d+\.svg|[0-9a-f]{32}(-\d+\.vtu|\.pvd))$"
    )]
    private static partial Regex OwnFile();

    private string In(string name) =>
        System.IO.Path.Combine(path, name.Replace('/', System.IO.Path.DirectorySeparatorChar));

    private void RefuseNewer(Dictionary<string, string> metadata)
    {
        if (int.TryParse(metadata.GetValueOrDefault(ResultSet.FormatKey), out int format) && format > ResultSet.Format)
        {
            throw new IOException(
                $"{In(Results)} has format {format}, "
                    + $"from the newer Subdiffusion {metadata.GetValueOrDefault(ResultSet.VersionKey)}; "
                    + $"this one reads format {ResultSet.Format}. Upgrade, or use another folder."
            );
        }
    }

    private async Task Guard(Func<Task> write)
    {
        try
        {
            await write();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException(
                $"Results cannot be written to {path}: {e.Message.Split(" : '")[0].TrimEnd('.')}. "
                    + "Earlier results and finished solves are whole; "
                    + "mend that, or choose another folder with --out."
            );
        }
    }
}
