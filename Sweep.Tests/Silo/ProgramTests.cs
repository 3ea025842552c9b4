using System.Text.Json.Nodes;

namespace Subdiffusion.Tests.Silo;

/// <summary>Programs as solvers through the command line: embedded, and on a cluster.</summary>
public class ProgramTests
{
    private const string InPython = $"py={OwnPrograms.Python} mine.py {{alpha}} {{gamma}} {{N}} {{M}}";
    private const string InOctave = "oct=octave-cli --eval \"mine({alpha}, {gamma}, {N}, {M})\"";
    private const string Tree = "tree=sh tree.sh ids{N} {point}";

    private static readonly string[] Example =
    [
        Repository.At("sweeps/own-program.yaml"),
        "solver=built-in,py,oct",
        "alpha=0.4",
        "N=16",
        "M=200",
        .. Solvers(InPython, InOctave),
    ];

    [Needs("octave-cli")]
    public async Task The_starting_solvers_that_init_writes_have_the_errors_of_ours()
    {
        using var box = new Sandbox();
        Assert.All(await Task.WhenAll(box.Run("init", "mine.py"), box.Run("init", "mine.m")), one => one.Expect(0));
        Assert.StartsWith("function mine(", File.ReadAllText(box.At("mine.m")));
        (await box.Run(["run", .. Example, "--out", "out"])).Expect(0);
        AssertAgreement(box);
    }

    [Needs("sh")]
    public async Task Results_are_reused_until_an_edit_and_failures_are_tried_again()
    {
        using var box = new Sandbox();
        box.Write("s.sh", "echo $1 >> calls; [ $1 != 8 ] || { echo '<script>boom' >&2; exit 1; }; echo 0.$1");
        box.Write("s.yaml", "{N: [2, 4, 8], norm: max}");
        string[] sweep = ["s.yaml", .. Solvers("mine=sh s.sh {N}")];

        (await box.Run(["run", .. sweep])).Expect(1);
        (await box.Run(["run", .. sweep, "--out", "out"])).Expect(1);
        Assert.Equal(["2", "4", "8", "8"], File.ReadLines(box.At("calls")).Order());
        Assert.Equal(
            ["ok 0.2  True", "ok 0.4  True", "failed   False"],
            box.Query("SELECT status, error_max, error_l2, cached FROM 'out/results.parquet'")
                .Select(row => string.Join(' ', row.Values))
        );
        Assert.Contains("&lt;script&gt;boom", File.ReadAllText(box.At("out/report.html")));

        File.AppendAllText(box.At("s.sh"), "1");
        Assert.Equal(0, (int)(await box.Run(["plan", .. sweep, "--json"])).Json["stored"]!);
    }

    [Needs("setsid")]
    public async Task Ctrl_C_ends_the_whole_tree()
    {
        using var box = new Sandbox();
        box.Write("tree.sh", OwnPrograms.Tree);
        Child run = box.Start(Child.Client, ["run", box.Write("s.yaml", "N: 4"), .. Solvers(Tree)]);
        string[] tree = await box.TreeAsync("ids4");
        run.Signal("INT");
        (await run.EndAsync()).Expect(130);
        await OwnPrograms.EndedAsync(tree);
    }

    [Needs("octave-cli")]
    public async Task Each_silo_runs_its_own_programs_without_the_password_and_they_end_with_it()
    {
        using var cluster = new Cluster();
        await cluster.StartRedisAsync("--requirepass", "s3cret");
        cluster.Environment["SUBDIFFUSION_CLUSTER"] += ",password=s3cret";
        cluster.Environment["REDISCLI_AUTH"] = "s3cret";
        cluster.Environment["LICENCE"] = "kept";
        cluster.Environment["TMPDIR"] = cluster.Folder;
        cluster.Write("tree.sh", "env > environment\n" + OwnPrograms.Tree);
        cluster.Write("mine.py", File.ReadAllText(Repository.At("sweeps/l1_solver.py")));
        cluster.Write("mine.m", File.ReadAllText(Repository.At("sweeps/l1_solver.m")).Replace("l1_solver", "mine"));
        Child[] silos = await Cluster.ReadyAsync([
            cluster.StartSilo(["--jobs", "1", .. Solvers(InPython)]),
            cluster.StartSilo(["--jobs", "1", .. Solvers(InOctave, Tree)]),
        ]);

        string id = await cluster.SubmitAsync(Example);
        (await cluster.Run("fetch", id, "--wait", "--out", "out")).Expect(0);
        AssertAgreement(cluster);
        Assert.Distinct(cluster.Column("out/results.parquet", "silo")[1..]);

        // The client has the file as it was, and the silo's has been edited.
        Directory.CreateDirectory(cluster.At("client"));
        File.Copy(cluster.At("mine.py"), cluster.At("client/mine.py"));
        File.AppendAllText(cluster.At("mine.py"), "print(1)");
        using var stale = new Child(
            Child.Client,
            ["run", Example[0], "alpha=0.4", "N=8", .. Solvers(InPython)],
            cluster.At("client"),
            cluster.Environment
        );

        // The sweep's time-out holds on a silo that has none of its own.
        string[] endless = [cluster.Write("e.yaml", "N: 4"), .. Solvers(Tree)];
        Ended late = await cluster.Run(["run", .. endless, "N=2", "--solver-timeout", "0.2"]);
        Assert.Contains("stopped after 0.2 s", late.Expect(1).Output);

        await Child.Until(() => stale.Lines.Any(line => line.Contains("No silo has the program `py`")), "run says so");
        Assert.Contains(cluster.Log, entry => entry.Message.Contains("mine.py, which has changed"));
        Task<string> submitting = cluster.SubmitAsync(endless);
        JsonNode status = await cluster.StatusAsync();
        Assert.Equal("py", (string)status["missing_programs"]!.AsArray().Single()!["name"]!);
        Assert.All(status["sweeps"]!.AsArray(), sweep => Assert.Null(sweep!["seconds_left"]));

        await submitting;
        string[] tree = await cluster.TreeAsync("ids4");
        string environment = File.ReadAllText(cluster.At("environment"));
        Assert.True(environment.Contains("LICENCE=kept"), "other variables are inherited");
        Assert.False(environment.Contains("s3cret") || environment.Contains("SUBDIFFUSION_"), "ours are not");
        string point = Assert.Single(Directory.GetFiles(cluster.Folder, "subdiffusion-*.json"));
        silos[1].Kill();
        await OwnPrograms.EndedAsync(tree);
        await Child.Until(() => !File.Exists(point), "the point's file is removed");
    }

    private static string[] Solvers(params string[] solvers) =>
        [.. solvers.SelectMany(one => new[] { "--solver", one })];

    private static void AssertAgreement(Sandbox box)
    {
        Assert.Equal(["built-in", "py", "oct"], box.Column("out/results.parquet", "solver"));
        foreach (string norm in new[] { "error_l2", "error_max" })
        {
            double[] errors = [.. box.Column("out/results.parquet", norm).Cast<double>()];
            Assert.All(errors[1..], error => Near.Equal(errors[0], error, 1e-7, what: norm));
        }
    }
}
