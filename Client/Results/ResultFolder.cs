using System.Text;
using System.Text.RegularExpressions;

namespace Subdiffusion.Client.Results;

/// <summary>A folder of results. Files are replaced only once all their successors are on disk, so a failure leaves the earlier ones whole.</summary>
internal sealed partial class ResultFolder(string path)
{
    private const string Results = "results.parquet",
        Series = "series.parquet",
        Errors = "errors.parquet",
        Solutions = "solutions.parquet",
        Plots = "plots";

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

    /// <summary>Makes sure, before any solving, that results can be written here.</summary>
    public async Task PrepareAsync()
    {
        await Guard(async () =>
        {
            Directory.CreateDirectory(path);
            await using var probe = new FileStream(
                Temporary(In(Results)),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
            probe.WriteByte(0);
            if (Array.Find([Results, Series, "report.html"], name => Directory.Exists(In(name))) is { } taken)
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
            var written = new Dictionary<string, string>();
            try
            {
                foreach (
                    (string name, Frame? frame) in new[]
                    {
                        (Series, set.Series),
                        (Errors, set.Errors),
                        (Solutions, set.Solutions),
                        (Results, set.Results),
                    }
                )
                {
                    await (
                        frame is null
                            ? Task.CompletedTask
                            : Stage(name, durable: true, stream => ParquetFile.WriteAsync(stream, frame, set.Metadata))
                    );
                }

                foreach ((string name, string text) in await texts)
                {
                    await Stage(name, durable: false, stream =>
                        stream.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask()
                    );
                }

                foreach ((string target, string temporary) in written)
                {
                    File.Move(temporary, target, overwrite: true);
                }

                // What an earlier run left, and this one does not write, would pass for its own.
                IEnumerable<string> plots = Directory.Exists(In(Plots))
                    ? Directory.GetFiles(In(Plots)).Where(file => OwnPlot().IsMatch(System.IO.Path.GetFileName(file)))
                    : [];
                plots.Append(In(Errors)).Append(In(Solutions)).Except(written.Keys).ToList().ForEach(File.Delete);
            }
            finally
            {
                written.Values.Where(File.Exists).ToList().ForEach(File.Delete);
            }

            async Task Stage(string name, bool durable, Func<Stream, Task> write)
            {
                Directory.CreateDirectory(System.IO.Path.GetDirectoryName(In(name))!);
                await using FileStream stream = File.Create(written[In(name)] = Temporary(In(name)));
                await write(stream);
                stream.Flush(flushToDisk: durable);
            }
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
        return !metadata.ContainsKey(ResultSet.FormatKey)
            ? throw Damaged(Results)
            : new(
                metadata,
                await Read(Results),
                await Read(Series),
                File.Exists(In(Errors)) ? await Read(Errors) : null,
                File.Exists(In(Solutions)) ? await Read(Solutions) : null
            );

        async Task<Frame> Read(string name) =>
            await TryAsync(() => ParquetFile.ReadAsync(In(name))) ?? throw Damaged(name);

        IOException Damaged(string name) =>
            new(
                $"{In(name)} is missing, damaged, or not written by Subdiffusion. Running the sweep again writes it from the store."
            );
    }

    private static string Temporary(string target) => $"{target}.{Guid.NewGuid():N}.tmp";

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

    [GeneratedRegex(@"^(convergence|order|heat|time|solution)-\d+\.svg$")]
    private static partial Regex OwnPlot();

    private string In(string name) =>
        System.IO.Path.Combine(path, name.Replace('/', System.IO.Path.DirectorySeparatorChar));

    private void RefuseNewer(Dictionary<string, string> metadata)
    {
        if (int.TryParse(metadata.GetValueOrDefault(ResultSet.FormatKey), out int format) && format > ResultSet.Format)
        {
            throw new IOException(
                $"{In(Results)} has format {format}, from the newer Subdiffusion {metadata.GetValueOrDefault(ResultSet.VersionKey)}; "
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
                    + "Earlier results and finished solves are whole; mend that, or choose another folder with --out."
            );
        }
    }
}
