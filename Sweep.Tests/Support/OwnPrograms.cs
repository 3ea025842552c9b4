using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Programs;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Support;

/// <summary>Sweeps whose solver is a real program.</summary>
internal static class OwnPrograms
{
    /// <summary>The system's, which has NumPy and SciPy.</summary>
    public const string Python = "/usr/bin/python3";

    /// <summary>
    /// Never ends, nor do its three descendants: a child, an orphan, and one in a session of its own.
    /// It writes the ids of all four to the file that it is given.
    /// </summary>
    public const string Tree = """
        sleep 300 & child=$!
        orphan=$(sleep 300 >/dev/null & echo $!)
        setsid sleep 300 & apart=$!
        echo $$ $child $orphan $apart > "$1.new"; mv "$1.new" "$1"
        wait
        """;

    /// <summary>
    /// The reference study, solved in this process by our solver and by the reference program, whose fault is
    /// <c>none</c>, <c>old-source</c>, <c>mesh-not-graded</c> or <c>wrong-constant</c>.
    /// </summary>
    public static ResultSet Study(string fault, params string[] overrides) =>
        Solved(
            File.ReadAllText(Repository.Reference("programs/study.yaml")),
            ProgramSet.Read([StudySolver(fault)], [], Repository.Reference("programs")),
            overrides
        );

    /// <summary>The same by the command line, with the results in `out`.</summary>
    public static Task<Ended> RunStudy(this Sandbox box, string fault, params string[] arguments)
    {
        File.Copy(Repository.Reference("programs/l1_solver.py"), box.At("l1_solver.py"), overwrite: true);
        string study = Repository.Reference("programs/study.yaml");
        return box.Run(["run", study, "--solver", StudySolver(fault), "--out", "out", .. arguments]);
    }

    public static SweepPlan Plan(string text, ProgramSet programs, params string[] overrides) =>
        Expander.Expand(new("test", text, overrides) { Solvers = programs.Solvers }, "test.yaml");

    public static ResultSet Solved(string text, ProgramSet programs, params string[] overrides)
    {
        SweepPlan plan = Plan(text, programs, overrides);
        Dictionary<string, Outcome> outcomes = plan.Work.ToDictionary(
            item => item.Id,
            item => SolveRunner.Solve(item.Spec(), "test", programs, null, default)
        );
        return ResultColumns.Of(new Analysis(plan, outcomes), "pending", 0);
    }

    /// <summary>Waits for <see cref="Tree"/> to write this file, and returns its ids.</summary>
    public static async Task<string[]> TreeAsync(this Sandbox box, string file)
    {
        await Child.Until(() => File.Exists(box.At(file)), "the program starts");
        string[] ids = File.ReadAllText(box.At(file)).Trim().Split(' ');
        Assert.Equal(4, ids.Count(IsAlive));
        return ids;
    }

    public static Task EndedAsync(string[] ids) => Child.Until(() => !ids.Any(IsAlive), "the whole tree ends", 30);

    private static bool IsAlive(string id)
    {
        try
        {
            // A zombie has ended, and only waits for its parent to notice.
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static string StudySolver(string fault) =>
        $"mine={Python} l1_solver.py {{alpha}} {{gamma}} {{N}} {{M}} {fault}";
}
