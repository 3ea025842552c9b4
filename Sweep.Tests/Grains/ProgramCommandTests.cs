using System.Text.Json.Nodes;
using Subdiffusion.Grains.Programs;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Grains;

/// <summary>From the text of --solver to a program's words and its digest.</summary>
public sealed class ProgramCommandTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Needs("sh")]
    public async Task Seeded_commands_are_split_as_a_real_shell_splits_them()
    {
        string[] pieces = ["a", "é", " ", "\t ", "''", "\"\"", @"\ ", @"\'", @"\\", "\\\n", "{N}", "'b \"; \\'"];
        pieces = [.. pieces, "\"c '| d\"", "\"\\\" \\\\ \\$ \\e\"", @"\;"];
        var random = new Random(20);
        string[] commands = [.. Enumerable.Range(0, 300).Select(_ => "x " + string.Concat(random.GetItems(pieces, 8)))];
        _box.Write("split.sh", string.Concat(commands.Select(command => $"printf '[%s]' {command} ; echo\n")));

        Assert.Equal(
            (await _box.Start("sh", ["split.sh"]).EndAsync()).Expect(0).Output.TrimEnd().Split('\n'),
            commands.Select(command => string.Concat(CommandWords.Split(command).Select(word => $"[{word}]")))
        );
    }

    [Needs("sh")]
    public void What_cannot_run_is_refused_with_its_cause()
    {
        _box.Write("plain.py", "");
        const string Sweep = "{cases: [{alpha: 0.5}, {label: b}], scheme: [l1, {name: own, stencil: [k-1, k]}], N: 4}";
        (string Solver, string Cause)[] refused =
        [
            ("sh solver.sh --order=2", "NAME=COMMAND"),
            ("built-in=sh", "another solver has that name"),
            ("mine= ", "the command is empty"),
            ("mine=sh 'a", "never closed"),
            ("mine=sh a | tail", "`|` needs a shell"),
            ("mine=no-such-program {N}", "there is no executable `no-such-program`"),
            ("mine=./plain.py", "chmod +x"),
            ("mine=THREADS=1 sh", "`env`"),
            ("mine={scheme} 1", "cannot hold a placeholder"),
            ("mine=sh {gama}", "did you mean `gamma`"),
            ("mine=sh {alpha}", "`{alpha}` has no value at some point"),
            ("mine=sh {label}", "never put into a command"),
            ("mine=sh {problem}", "never put into a command"),
            ("mine=sh {scheme}", "never put into a command"),
        ];
        Assert.All(refused, one =>
            Assert.Contains(one.Cause, Assert.Throws<UsageException>(() => Check(one.Solver)).Message)
        );
        Assert.Throws<UsageException>(() => ProgramSet.Read(["mine=sh"], ["lost"], _box.Folder));

        void Check(string solver)
        {
            ProgramSet programs = ProgramSet.Read([solver], [], _box.Folder);
            programs.Check(OwnPrograms.Plan(Sweep, programs).Points.Select(point => point.Spec));
        }
    }

    [Needs("sh")]
    public void A_program_is_told_numbers_and_our_words_and_no_name_from_the_file()
    {
        _box.Write("tell.sh", "cp \"$1\" point.json; echo \"$1\" > path; shift; printf '[%s]' \"$@\" > words; echo 1");
        const string Words = "{alpha} n={n} {k} {Space} {seed} {mesh} {norm} {measure} {{N}} '{\"a\": {N}}' $HOME *";
        OwnPrograms.Solved(
            """
            cases: [{label: mylabel}]
            problem: {name: myproblem, domain: [0, 1], T: 2, exact: t*x}
            scheme: {name: myscheme, stencil: [k-1, k]}
            parameters: {k: 1e-7, space: -3}
            alpha: 1/3
            gamma: 2
            seed: 1e15
            N: 4
            norm: l2
            measure: final
            """,
            ProgramSet.Read([$"myprogram=sh tell.sh {{point}} {Words}"], [], _box.Folder)
        );

        Assert.Equal(
            "[0.3333333333333333][n=4][1E-07][-3][1000000000000000][graded][l2][final][{N}][{\"a\": 4}][$HOME][*]",
            File.ReadAllText(_box.At("words"))
        );
        string text = File.ReadAllText(_box.At("point.json"));
        JsonNode point = JsonNode.Parse(text)!;
        Assert.Equal([0, 0.125, 0.5, 1.125, 2], point["t"]!.AsArray().Select(level => (double)level!));
        Assert.Equal((1.0 / 3, 4, -3), ((double)point["alpha"]!, (int)point["N"]!, (int)point["space"]!));
        Assert.Equal(("l2", "final"), ((string)point["norm"]!, (string)point["measure"]!));
        Assert.DoesNotContain("my", text);
        Assert.False(File.Exists(File.ReadAllText(_box.At("path")).Trim()));
    }

    [Needs("sh")]
    public void The_digest_follows_the_words_and_the_files_and_not_the_folder()
    {
        using var other = new Sandbox();
        string[] files = ["main.sh", "settings.json", "solve.m", "lib/deep/part.txt"];
        foreach (Sandbox box in new[] { _box, other })
        {
            Directory.CreateDirectory(box.At("lib/deep"));
            Array.ForEach(files, file => box.Write(file, file));
        }

        other.Write("lib/.part.swp", "an editor's");
        other.Write("solve.py", "another program");
        string first = Digest(_box);
        Assert.Equal(first, Digest(other));
        Assert.Equal(first, Digest(other, main: $"'{other.At("main.sh")}'", input: other.At("lib/")));
        Assert.NotEqual(first, Digest(other, main: "main.sh ''"));
        foreach (string file in files)
        {
            other.Write(file, file.ToUpperInvariant());
            Assert.NotEqual(first, Digest(other));
            other.Write(file, file);
        }

        Assert.Equal(first, Digest(other));
        File.Move(other.At("lib/deep/part.txt"), other.At("lib/part.txt"));
        Assert.NotEqual(first, Digest(other));

        static string Digest(Sandbox box, string main = "main.sh", string input = "lib") =>
            ProgramSet
                .Read([$"mine=sh {main} --with=settings.json 'solve({{N}})'"], [input], box.Folder)
                .Solvers![0]
                .Digest;
    }

    // If this fails, the stored points of every program would be solved again.
    [Needs("sh")]
    public void The_digest_is_the_same_on_every_machine()
    {
        _box.Write("main.sh", "echo 1\n");
        Assert.Equal(
            "b2f5389c90c195e6db7f6e46e23909d4",
            ProgramSet.Read(["mine=sh main.sh {N}"], [], _box.Folder).Solvers![0].Digest
        );
    }
}
