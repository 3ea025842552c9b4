namespace Subdiffusion.Benchmarks;

/// <summary>The client as a whole process, on two cores.</summary>
internal static class WholeRuns
{
    public static void Print(Processes processes)
    {
        Table.Begin("Whole runs");
        string readme = File.ReadAllText(Path.Combine(Processes.Root, "README.md"));
        string burgers = processes.Write("burgers.yaml", readme.Split("```yaml")[1].Split("```")[0]);
        string paper = Path.Combine(Processes.Root, "sweeps/paper.yaml");
        (double b, double[] measured) = Baseline.Interval.Beside(processes, () =>
            [
                .. Whole("run", burgers, "--fresh"),
                .. Whole("run", burgers, "--fresh", "gamma=3", "N=1600"),
                .. Whole("run", paper, "--fresh"),
                .. Whole("run", paper, "--fresh", "M=100000"),
                .. Whole("run", paper, "--fresh", "reduction=off"),
                .. Whole("run", paper),
                .. Whole("plan", paper),
            ]
        );
        Table.Row("The script, B", $"{b:0.0} s");
        string[] works =
        [
            "The README's sweep of Burgers's equation",
            "Its finest point alone",
            "The paper, `--fresh`",
            "The same at M = 100,000",
            "The same at M = 20,000 on the full grid",
            "The paper again, all stored",
            "`plan` of the paper",
        ];
        foreach ((string work, double[] run) in works.Zip(measured.Chunk(2)))
        {
            Table.Row(work, $"{run[0]:0.00} s = {run[0] / b:0.000} B; {run[1]:0} MB");
        }

        double[] Whole(params string[] arguments)
        {
            (double seconds, double megabytes, _) = processes.Client([.. arguments, "--jobs", "2"]);
            return [seconds, megabytes];
        }
    }
}
