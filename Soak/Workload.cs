using System.Collections.Concurrent;
using System.Globalization;

namespace Subdiffusion.Soak;

/// <summary>
/// Keeps sweeps waiting, and checks every row that comes back. Each point has its own amplitude k, so no two solves
/// are alike; yet the problem is linear, so a point's error is k times that of an undisturbed run with k = 1.
/// </summary>
internal sealed class Workload(Rig rig, int seed, CancellationToken cancellation)
{
    private const string File = "soak.yaml";
    private const int Clients = 2;
    private const int ClusterUnusable = 3;

    private const string Sweep = """
        problem: {domain: [0, pi], exact: k * sqrt(t) * sin(x)}
        parameters: {k: 1}
        alpha: [0.2, 0.4, 0.6, 0.8]
        gamma: 2
        N: 300
        M: 3000
        history: direct
        """;

    private readonly Random _sizes = new(seed);
    private Dictionary<double, double> _unitErrors = [];
    private int _nextAmplitude = 2;
    private volatile bool _draining;

    public ConcurrentQueue<string> Wrong { get; } = [];

    /// <summary>The solve ids of the rows that were right.</summary>
    public ConcurrentQueue<string> Right { get; } = [];

    /// <summary>Ends after <see cref="Drain"/>, once every sweep is checked.</summary>
    public async Task RunAsync()
    {
        await System.IO.File.WriteAllTextAsync(Path.Combine(rig.Folder, File), Sweep, cancellation);
        await rig.ClientAsync(cancellation, "run", File, "--store", "undisturbed", "--out", "undisturbed");
        _unitErrors = (await RowsAsync("undisturbed")).ToDictionary(
            row => Number(row["alpha"]),
            row => Number(row["error"])
        );
        await Task.WhenAll(Enumerable.Range(0, Clients).Select(client => ServeAsync($"results-{client}")));
    }

    public void Drain() => _draining = true;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    // Each client has its next sweep submitted while it waits for the last.
    private async Task ServeAsync(string folder)
    {
        Submitted? present = await SubmitAsync();
        while (present is not null)
        {
            Submitted? next = _draining ? null : await SubmitAsync();
            await InsistAsync("fetch", present.Id, "--wait", "--out", folder);
            Check(present, await RowsAsync(folder));
            present = next;
        }
    }

    private async Task<Submitted> SubmitAsync()
    {
        int first;
        int count;
        lock (_sizes)
        {
            first = _nextAmplitude;
            count = _sizes.Next(20, 120);
            _nextAmplitude += count;
        }

        string id = await InsistAsync("submit", File, $"k={{from: {first}, to: {first + count - 1}, step: 1}}");
        return new(id.Trim(), first, count);
    }

    /// <summary>A client may give up on a cluster that is down or full. Its user then tries again.</summary>
    private async Task<string> InsistAsync(params string[] arguments)
    {
        while (true)
        {
            (int status, string output) = await rig.ClientAsync(cancellation, [.. arguments, "--cluster", rig.Cluster]);
            if (status != ClusterUnusable)
            {
                if (status != 0)
                {
                    Wrong.Enqueue($"`{string.Join(' ', arguments)}` ended with status {status}");
                }

                return output;
            }

            await Task.Delay(500, cancellation);
        }
    }

    private async Task<Dictionary<string, string>[]> RowsAsync(string folder)
    {
        string csv = (await rig.ClientAsync(cancellation, "report", folder, "--format", "csv")).Output;
        string[][] lines = [.. csv.TrimEnd().ReplaceLineEndings("\n").Split('\n').Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private void Check(Submitted sweep, Dictionary<string, string>[] rows)
    {
        var byPoint = rows.ToLookup(row => (Number(row["alpha"]), Number(row["param_k"])));
        if (rows.Length != sweep.Count * _unitErrors.Count)
        {
            Wrong.Enqueue($"{sweep.Id} has {rows.Length} rows, not {sweep.Count * _unitErrors.Count}");
        }

        foreach (int k in Enumerable.Range(sweep.First, sweep.Count))
        {
            foreach ((double alpha, double unitError) in _unitErrors)
            {
                Dictionary<string, string>[] found = [.. byPoint[(alpha, k)]];
                if (
                    found is [var row]
                    && row["status"] == "ok"
                    && Math.Abs(Number(row["error"]) / (k * unitError) - 1) < 1e-6
                )
                {
                    Right.Enqueue(row["solve_id"]);
                }
                else
                {
                    string what = string.Join(
                        "; ",
                        found.Select(one => $"{one["status"]} {one["message"]} {one["error"]}")
                    );
                    Wrong.Enqueue($"{sweep.Id} has, for alpha = {alpha} and k = {k}: [{what}]");
                }
            }
        }
    }

    private sealed record Submitted(string Id, int First, int Count);
}
