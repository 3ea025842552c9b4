using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Programs;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Grains;

/// <summary>Real programs as solvers, with no silo.</summary>
public sealed class ProgramRunTests : IDisposable
{
    private const double None = double.NaN;

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Needs("sh")]
    public void The_last_line_is_the_error_in_the_first_norm_or_an_object_of_norms()
    {
        (string Script, ErrorNorms Errors)[] sound =
        [
            (@"printf 'step 1\n7\n 2.5e-3 \r\n\n'; echo 9 >&2", new(None, None, 2.5e-3, None)),
            ("seq 100000; printf 1.2D-03", new(None, None, 1.2e-3, None)),
            ("cat; echo 0", new(None, None, 0, None)),
            ("""echo '{"max": 2, "L2": 1e-3, "h1": 3, "note": "x"}'""", new(3, None, 1e-3, 2)),
        ];
        var unknown = new ErrorNorms(None, None, None, None);
        Assert.All(sound, one => Assert.Equal((one.Errors, unknown), Errors(Solve(Script(one.Script)))));
        Assert.Equal((unknown, unknown with { L2 = 4 }), Errors(Solve(Script("echo 4"), "measure=final")));

        static (ErrorNorms, ErrorNorms) Errors(Outcome outcome) => (outcome.Result!.Worst, outcome.Result.Final);
    }

    [Needs("sh")]
    public void Each_kind_of_failure_is_named_with_the_end_of_standard_error_and_does_not_last()
    {
        (string Script, string Cause)[] failing =
        [
            ("echo 1; exit 3", "exit status 3"),
            ("ulimit -c 0; kill -SEGV $$", "signal 11"),
            ("true", "printed no result"),
            ("echo nan", "must be a finite number"),
            ("echo Inf", "must be a finite number"),
            ("echo 1e999", "must be a finite number"),
            ("echo -1e-3", "not negative"),
            ("echo 'ans = 0.1'", "`ans = 0.1`, which is neither a number nor"),
            ("echo 0,5", "neither a number nor"),
            ("head -c 100000 /dev/zero | tr '\\0' 0", "neither a number nor"),
            ("""echo '{"l2": NaN}'""", "neither a number nor"),
            ("""echo '{"l2": 1, "max": null}'""", "must be a finite number"),
            ("""echo '{"l2": 1e999}'""", "must be a finite number"),
            ("""echo '{"max": 1}'""", "lacks `l2`"),
            ("yes", "more than the limit of 100 MB"),
            ("echo 1; echo >> solver.sh", "solver.sh, which has changed"),
            ("echo 1; touch -t 200001010000 solver.sh", "solver.sh, which was written while it ran"),
        ];
        const string Noise = @"seq 5000 >&2; printf '\033[31mThe step to\a <b>\n\tthe end\n' >&2; ";
        Assert.All(failing, one =>
        {
            Outcome outcome = Solve(Script(Noise + one.Script));
            Assert.Contains(one.Cause, outcome.Failure);
            Assert.EndsWith("4999 | 5000 | The step to <b> | the end", outcome.Failure);
            Assert.InRange(outcome.Failure!.Length, 0, 1500);
            Assert.False(outcome.IsLasting());
        });
        Assert.Contains("more than the limit", Solve(Script("yes >&2")).Failure);
        Assert.Contains("after 0.1 s, the limit of --solver-timeout", Solve(Script("sleep 300", 0.1)).Failure);
    }

    [Needs("sh")]
    public void A_program_that_is_edited_gives_no_result_under_its_old_digest()
    {
        ProgramSet programs = Script("echo 1");
        Assert.Null(Solve(programs).Failure);

        // Neither its length nor its time tells.
        DateTime written = File.GetLastWriteTimeUtc(_box.At("solver.sh"));
        File.SetLastWriteTimeUtc(_box.At(_box.Write("solver.sh", "echo 2")), written);
        Assert.Contains("solver.sh, which has changed", Solve(programs).Failure);
        Assert.Empty(programs.Unedited);
        Assert.Contains("not started with this program", SolveRunner.Solve(Spec(programs), "test", default).Failure);
    }

    [Needs("setsid")]
    public async Task Cancelling_ends_the_whole_tree_and_so_does_the_programs_own_end()
    {
        _box.Write("tree.sh", OwnPrograms.Tree);
        ProgramSet programs = ProgramSet.Read(["mine=sh tree.sh ids{N}"], [], _box.Folder);
        using var cancel = new CancellationTokenSource();
        Task solving = Task.Factory.StartNew(
            () => SolveRunner.Solve(Spec(programs), "test", programs, null, cancel.Token),
            TaskCreationOptions.LongRunning
        );
        string[] tree = await _box.TreeAsync("ids4");
        await cancel.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => solving);
        await OwnPrograms.EndedAsync(tree);

        // What it leaves behind holds the pipes open.
        Assert.Equal(0.5, Solve(Script("sleep 300 & printf $! > left; echo 0.5")).Result!.Worst.L2);
        await OwnPrograms.EndedAsync([File.ReadAllText(_box.At("left"))]);
    }

    [Needs(OwnPrograms.Python)]
    public void The_reference_program_has_our_errors_unless_it_has_a_fault()
    {
        Assert.InRange(Gap(OwnPrograms.Study("none", "alpha=0.4", "N=32")), 0, 1e-4);
        Assert.InRange(Gap(OwnPrograms.Study("old-source", "alpha=0.4", "N=32")), 1, 100);

        static double Gap(ResultSet set) =>
            Math.Abs(set.Results.Cell<double?>("error", 1)!.Value / set.Results.Cell<double?>("error", 0)!.Value - 1);
    }

    private static SolveSpec Spec(ProgramSet programs, params string[] overrides) =>
        OwnPrograms.Plan("{N: 4, norm: [l2, max]}", programs, overrides).Work.Single().Spec();

    private static Outcome Solve(ProgramSet programs, params string[] overrides) =>
        SolveRunner.Solve(Spec(programs, overrides), "test", programs, null, default);

    private ProgramSet Script(string text, double? seconds = null) =>
        ProgramSet.Read([$"mine=sh {_box.Write("solver.sh", text)}"], [], _box.Folder, seconds);
}
