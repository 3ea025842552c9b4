using System.Text.Json.Nodes;
using Subdiffusion.Client.Results;

namespace Subdiffusion.Tests.Client;

/// <summary>The program as users run it, with its embedded silo.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Tiny = "{problem: example1, alpha: 0.5, sigma: 0.5, N: [4, 8], M: 8}";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_whole_paper_matches_its_true_errors_and_passes_its_check()
    {
        (await _box.Run("run", Repository.At("sweeps/paper.yaml"), "--check")).Expect(0);
        List<Dictionary<string, object?>> rows = _box.Query("FROM 'results/paper/results.parquet'");
        Dictionary<string, string>[] expected = Repository.Csv("paper-tables.csv");
        Assert.Equal(
            expected.Select(row => $"Table {row["table"]} {row["alpha"]} {row["sigma"]} {row["gamma"]} {row["N"]}"),
            rows.Select(r => $"{r["label"]} {r["alpha"]} {r["sigma"]} {r["gamma"]} {r["N"]}")
        );
        Assert.All(expected, (row, i) => Near.Errors(row, column => (double)rows[i][column]!));

        List<Dictionary<string, object?>> series = _box.Query("FROM 'results/paper/series.parquet'");
        Assert.Equal(["approaching", "approaching", "approaching"], series.Take(3).Select(one => one["verdict"]));
        Assert.Equal(
            ("Table 6", 2.0, "space-limited"),
            (series[17]["label"], series[17]["gamma"], series[17]["verdict"])
        );
        Assert.InRange((double)series[17]["spatial_error"]!, 1.8e-8, 2.4e-8);

        // The manual's comparison shows these very numbers.
        string page = File.ReadAllText(Repository.At("docs/paper.md"));
        Assert.All(expected, (row, i) =>
            Assert.Contains($"{row["printed_error"]} | {(double)rows[i]["error"]!:0.00e+00}", page.Replace("*", ""))
        );
    }

    [Fact]
    public async Task The_readmes_sweep_prints_what_the_readme_shows()
    {
        Ended run = (await _box.Run("run", _box.Write("sweep.yaml", Repository.Blocks("README.md", "yaml")[0]))).Expect(
            0
        );
        Assert.Equal(Repository.Blocks("README.md", "text")[0], run.Output);
        Assert.DoesNotContain('\e', run.Output + run.Error);
        Assert.True(
            File.Exists(_box.At("results/sweep/report.html"))
                && File.Exists(_box.At("results/sweep/plots/convergence-1.svg"))
        );
    }

    [Fact]
    public void Every_other_sweep_file_converges_as_it_says() =>
        Assert.All(
            Directory
                .GetFiles(Repository.At("sweeps"), "*.yaml")
                .Where(file => Path.GetFileName(file) is not ("paper.yaml" or "coarsening.yaml")),
            file =>
            {
                ResultSet set = Samples.Solved(Samples.PlanAt(file, File.ReadAllText(file)));
                Assert.All(set.Results.Get<string?>("message"), Assert.Null);
                Assert.Empty(set.Series.Get<string?>("verdict").Except(["sharp", "above", "approaching"]));
            }
        );

    [Fact]
    public async Task A_declared_sigma_that_is_too_large_fails_the_check()
    {
        _box.Write(
            "s.yaml",
            "{problem: {domain: [0, pi], exact: sqrt(t)*sin(x)}, alpha: 0.5, sigma: 0.5, gamma: 2, N: [128, 256, 512]}"
        );
        (await _box.Run("run", "s.yaml", "--check")).Expect(0);
        Assert.Contains("is below", (await _box.Run("run", "s.yaml", "sigma=0.7", "--check")).Expect(4).Error);
    }

    [Fact]
    public async Task After_an_edit_only_new_points_are_solved_and_a_failure_stops_no_other()
    {
        _box.Write("s.yaml", "{problem: {domain: [0, 1], source: 1/(t - 0.125)}, alpha: 0.5, N: [3, 4], M: 8}");
        Assert.Contains("is not finite at t = 0.125", (await _box.Run("run", "s.yaml")).Expect(1).Output);
        JsonNode plan = (await _box.Run("plan", "s.yaml", "N=3,4,5", "--json")).Json;
        Assert.Equal((3, 2), ((int)plan["points"]!, (int)plan["stored"]!));
        (await _box.Run("run", "s.yaml", "N=3,4,5")).Expect(1);
        Assert.Equal(
            ["ok true", "failed true", "ok false"],
            _box.Column("results/s/results.parquet", "status || ' ' || cached")
        );
        JsonNode fresh = (await _box.Run("run", "s.yaml", "N=3,5", "--fresh", "--json")).Json;
        Assert.Equal((2, 0), ((int)fresh["ok"]!, (int)fresh["cached"]!));
    }

    [Needs("sh")]
    public async Task A_run_goes_on_after_Ctrl_C_and_after_kill_9_and_shares_its_store()
    {
        _box.Write(
            "s.yaml",
            "{problem: example1, alpha: {from: 0.1, to: 0.9, count: 60}, sigma: 0.5, N: 400, M: 20000, reduction: off}"
        );
        var stored = new List<string>();
        foreach (string signal in new[] { "INT", "KILL" })
        {
            // A shell that started the tests in the background has told them, and so their children, to ignore Ctrl-C.
            Child run = _box.Start(
                "env",
                [
                    OperatingSystem.IsLinux() ? "--default-signal=INT" : "--",
                    Child.Client,
                    "run",
                    "s.yaml",
                    "--jobs",
                    "1",
                    "--verbose",
                ]
            );
            await Child.Until(() => Logged(run, "Stored").Length >= 3, "three solves");
            Assert.Empty(Sockets(run.Id));
            run.Signal(signal);
            (await run.EndAsync()).Expect(signal == "KILL" ? 137 : 130);
            Assert.Empty(Logged(run, "Started").Intersect(stored));
            stored.AddRange(Logged(run, "Stored"));
        }

        Child[] both =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(jobs =>
                    _box.Start(Child.Client, ["run", "s.yaml", "--jobs", $"{jobs}", "--out", $"out{jobs}", "--verbose"])
                ),
        ];
        Assert.All(await Task.WhenAll(both.Select(run => run.EndAsync())), run => run.Expect(0));
        Assert.Empty(both.SelectMany(run => Logged(run, "Started")).Intersect(stored));

        // The same bits, too, whatever --jobs is.
        (await _box.Run("run", "s.yaml", "--jobs", "5", "--store", "other", "--out", "out5")).Expect(0);
        Assert.Equal(_box.Numbers("out5"), _box.Numbers("out1"));
        Assert.Equal(_box.Numbers("out5"), _box.Numbers("out2"));

        static string[] Logged(Child run, string verb) =>
            [
                .. run
                    .Lines.Select(line => line.Split($"{verb} solve "))
                    .Where(parts => parts.Length == 2)
                    .Select(parts => parts[1][..32]),
            ];
    }

    [Fact]
    public async Task Standard_input_and_any_locale_give_the_same_plan()
    {
        string expected = (await _box.Run("plan", _box.Write("ä b.yaml", Tiny))).Expect(0).Output;
        foreach (string locale in new[] { "de_DE.UTF-8", "tr_TR.UTF-8" })
        {
            Assert.Equal(
                expected,
                (
                    await _box.Start(
                            Child.Client,
                            ["plan", "-"],
                            new() { ["LC_ALL"] = locale },
                            Tiny.ToUpperInvariant()
                        )
                        .EndAsync()
                )
                    .Expect(0)
                    .Output
            );
        }

        Assert.False(Directory.Exists(_box.At("store")));
    }

    [Fact]
    public async Task Init_writes_any_sweep_file_and_overwrites_none()
    {
        (await _box.Run("init")).Expect(0);
        (await _box.Run("init", "paper.yaml")).Expect(0);
        (await _box.Run("init", "paper.yaml", "--example", "gamma-scan")).Expect(2);
        Assert.Equal(
            [Samples.SweepFile("first"), Samples.SweepFile("paper")],
            [File.ReadAllText(_box.At("sweep.yaml")), File.ReadAllText(_box.At("paper.yaml"))]
        );
    }

    [Theory]
    [InlineData(2, "no such file", "run missing.yaml")]
    [InlineData(2, "override `alpha`:1:7: alpha is 3", "run s.yaml alpha=3")]
    [InlineData(2, "`--jbos` is neither an option nor an override", "run s.yaml --jbos 2")]
    [InlineData(2, "must be a whole number", "run s.yaml --jobs 0")]
    [InlineData(2, "limit of 1 MiB", "run big.yaml")]
    [InlineData(2, "password=… there is no such file", "run --clustr=h,password=secret")]
    [InlineData(2, "needs a cluster", "status")]
    [InlineData(2, "subdiffusion --help", "solve")]
    [InlineData(3, "cannot be written to s.yaml/out", "run s.yaml --out s.yaml/out")]
    [InlineData(3, "is damaged", "run s.yaml --store damaged")]
    [InlineData(3, "format 2, from a newer Subdiffusion", "run s.yaml --store newer")]
    [InlineData(3, "has no results.parquet", "report damaged")]
    public async Task What_cannot_be_done_is_said_before_any_solve(int status, string message, string arguments)
    {
        _box.Write("s.yaml", Tiny);
        _box.Write("big.yaml", new string('#', 2 << 20));
        Array.ForEach(["damaged", "newer"], folder => Directory.CreateDirectory(_box.At(folder)));
        _box.Write("damaged/store.db", new string('x', 5000));
        byte[] store = File.ReadAllBytes(Repository.At("Sweep.Tests/Data/format-1/store/store.db"));
        store[63] = 2; // The last byte of SQLite's user_version.
        File.WriteAllBytes(_box.At("newer/store.db"), store);

        Ended run = (await _box.Run(arguments.Split(' '))).Expect(status);
        Assert.Contains(message, run.Error);
        Assert.DoesNotContain("Solving", run.Error);
        Assert.Equal(("", 5000), (run.Output, new FileInfo(_box.At("damaged/store.db")).Length));
    }

    [Needs("sh")]
    public async Task A_store_that_can_grow_no_more_ends_the_run_and_loses_nothing()
    {
        (await _box.Run("run", _box.Write("s.yaml", Tiny))).Expect(0);
        string[] before = _box.Numbers("results/s");

        // A limit on file size stands in for a full disk. The runtime's double mapping of code would hit it too.
        Ended full = await _box.Start(
                "sh",
                [
                    "-c",
                    "trap '' XFSZ; ulimit -f 400; exec \"$0\" run s.yaml 'N={from: 9, to: 300, step: 1}' keep=errors",
                    Child.Client,
                ],
                new() { ["DOTNET_EnableWriteXorExecute"] = "0" }
            )
            .EndAsync();
        Assert.Contains("What was stored is whole", full.Expect(3).Error);
        Assert.Equal(before, _box.Numbers("results/s"));
        Assert.Equal(2, (int)(await _box.Run("run", "s.yaml", "--json")).Json["cached"]!);
    }

    /// <summary>The TCP sockets that a process holds, where Linux tells.</summary>
    private static IEnumerable<string> Sockets(int process) =>
        !OperatingSystem.IsLinux()
            ? []
            : Directory
                .GetFiles("/proc/net", "tcp*")
                .SelectMany(File.ReadLines)
                .Select(line => $"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]")
                .Intersect(
                    Directory
                        .GetFileSystemEntries($"/proc/{process}/fd")
                        .Select(fd => new FileInfo(fd).LinkTarget ?? "")
                );
}
