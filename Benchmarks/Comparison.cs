using System.Globalization;
using System.Runtime.InteropServices;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Benchmarks;

/// <summary>Everything side by side with the baseline, in one run, as the tables of docs/performance.md.</summary>
internal static class Comparison
{
    public static void Print()
    {
        using var processes = new Processes();
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}, {Pack.Count * 32}-bit vectors.\n"
        );
        Console.WriteLine("| work | measured | target | met |\n|---|---|---|---|");
        OneSolve(processes);
        Scaling();
        WholeRuns(processes);
        KernelShares();
    }

    private static double Baseline(Processes processes)
    {
        string[] printed = processes
            .Run(
                Environment.GetEnvironmentVariable("PYTHON") ?? "python3",
                [
                    Path.Combine(Processes.Root, "Benchmarks/numpy_baseline.py"),
                    "l1",
                    "0.5",
                    "0.5",
                    "3",
                    "1600",
                    "20000",
                ],
                ("OPENBLAS_NUM_THREADS", "1"),
                ("OPENBLAS_CORETYPE", null),
                ("OPENBLAS_L2_SIZE", null)
            )
            .Output.Split(' ');
        return Math.Abs(Parse(printed[0]) / Solve.Run(Solves.Standard()).Worst.H1 - 1) < 1e-3
            ? Parse(printed[1])
            : throw new InvalidOperationException("The baseline solved something else.");
    }

    /// <summary>The medians of three rounds of the baseline and then the measurements, so that both meet the same neighbours on the machine.</summary>
    private static (double B, double[] Medians) BesideBaseline(Processes processes, Func<double[]> measure)
    {
        double[][] rounds = [.. Enumerable.Range(0, 3).Select(_ => (double[])[Baseline(processes), .. measure()])];
        double[] medians = [.. rounds[0].Select((_, i) => rounds.Select(round => round[i]).Order().ElementAt(1))];
        return (medians[0], medians[1..]);
    }

    private static void OneSolve(Processes processes)
    {
        SolveRequest standard = Solves.Standard();
        (double b, double[] times) = BesideBaseline(processes, () =>
            [
                Solves.Median(standard),
                Parse(processes.Run(Environment.ProcessPath!, ["solve"], ("DOTNET_EnableAVX512", "0")).Output),
            ]
        );
        (double seconds, double narrow) = (times[0], times[1]);
        Row("The baseline, B", $"{b:0.0} s", "", null);
        Row(
            "The baseline's solve, one core, warm",
            $"{seconds:0.000} s = B/{b / seconds:0}; {seconds / 32e6 * 1e9:0.0} ns a node and step",
            "≤ B/100",
            seconds <= b / 100
        );
        Row("The same with AVX-512 off (AVX2)", $"{narrow:0.000} s = B/{b / narrow:0}", "", null);

        Problem typed = standard.Problem with
        {
            Diffusivity = Formula.Parse("e^x"),
            Reaction = Formula.Parse("1 + 2*sin(x)"),
            Exact = Formula.Parse("sin(x) * t^sigma / gamma(1 + sigma)"),
        };
        foreach (
            (string work, SolveRequest request) in new[]
            {
                ("FracCN at that size", standard with { Scheme = Scheme.FracCN }),
                ("That problem in a user's own formulas", standard with { Problem = typed }),
            }
        )
        {
            double ratio = Solves.Ratio(15, () => Solve.Run(request), () => Solve.Run(standard));
            Row(work, $"{ratio:0.00} times that", "≤ 1.15", ratio <= 1.15);
        }

        double l1 = Solves.Median(Solves.Standard(100_000, 64), 7) * 10,
            fracCn = Solves.Median(Solves.Standard(100_000, 64) with { Scheme = Scheme.FracCN }, 7) * 10;
        Row("M = 64, N = 100,000", $"{l1:0.0} µs a step; FracCN {fracCn:0.0} µs", "≤ 3 µs", Math.Max(l1, fracCn) <= 3);
    }

    private static void Scaling()
    {
        double cores = Solves.Ratio(7, () => Solves.OnThreads(1), () => Solves.OnThreads(2));
        Row("Two cores against one, solve time only", $"{cores:0.00} times", "≥ 1.8", cores >= 1.8);
        double inN = Solves.Ratio(
            3,
            () => Solve.Run(Solves.Standard(200_000)),
            () => Solve.Run(Solves.Standard(20_000))
        );
        Row("N from 20,000 to 200,000 (M = 20,000)", $"{inN:0.0} times the time", "≤ 13", inN <= 13);
        double inM = Solves.Ratio(
            5,
            () => Solve.Run(Solves.Standard(intervals: 200_000)),
            () => Solve.Run(Solves.Standard())
        );
        Row("M from 20,000 to 200,000 (N = 1,600)", $"{inM:0.0} times the time", "≤ 13", inM <= 13);
    }

    private static void WholeRuns(Processes processes)
    {
        string paper = Path.Combine(Processes.Root, "sweeps/paper.yaml");
        (double b, double[] times) = BesideBaseline(processes, () =>
        {
            var fresh = processes.Client("run", paper, "--fresh", "--jobs", "2");
            return
            [
                fresh.Seconds,
                fresh.Megabytes,
                Whole("run", paper).Seconds,
                Whole("plan", paper).Seconds,
                Whole("--help").Seconds,
            ];
        });
        (double seconds, double megabytes) = (times[0], times[1]);
        Row(
            "The paper, `--fresh`, two cores, whole process",
            $"{seconds:0.0} s = {seconds / b:0.00} B; {megabytes:0} MB",
            "≤ 0.45 B; 300 MB",
            seconds <= 0.45 * b && megabytes < 300
        );
        foreach (
            (string work, double time, double share) in new[]
            {
                ("The paper again, all stored", times[2], 0.15),
                ("`plan` of the paper", times[3], 0.04),
                ("`--help`", times[4], 0.04),
            }
        )
        {
            Row(work, $"{time:0.00} s = {time / b:0.000} B", $"≤ {share} B", time <= share * b);
        }

        double[] memory = Array.ConvertAll(["N=20000", "N=200000"], steps =>
            processes
                .Client("run", Path.Combine(Processes.Root, "sweeps/first.yaml"), "gamma=3", "M=20000", steps)
                .Megabytes
        );
        Row(
            "Whole process at N = 20,000 and 200,000 (M = 20,000)",
            $"{memory[0]:0} MB and {memory[1]:0} MB",
            "flat but for the mesh",
            null
        );

        seconds = Whole("run", processes.Tiny(20_000), "--fresh").Seconds;
        Row(
            "20,000 tiny solves, embedded, whole process",
            $"{20_000 / seconds:0} a second",
            "≥ 3,000",
            20_000 / seconds >= 3000
        );
        double few = Whole("run", processes.Tiny(10_000), "--fresh").Seconds;
        (seconds, megabytes) = Whole("run", processes.Tiny(100_000), "--fresh");
        Row(
            "100,000 points against 10,000",
            $"{seconds / few:0.0} times the time; {megabytes:0} MB",
            "≤ 12; 1 GB",
            seconds <= 12 * few && megabytes < 1000
        );
        seconds = processes.Client("run", processes.Tiny(20_000), "--cluster", processes.StartCluster()).Seconds;
        Row(
            "20,000 tiny solves on two new silos and Redis",
            $"{20_000 / seconds:0} a second",
            "≥ 1,000",
            20_000 / seconds >= 1000
        );

        (double Seconds, double Megabytes) Whole(params string[] arguments)
        {
            var runs = Enumerable
                .Range(0, 3)
                .Select(_ => processes.Client(arguments))
                .OrderBy(run => run.Seconds)
                .ToArray();
            return (runs[1].Seconds, runs.Max(run => run.Megabytes));
        }
    }

    private static void KernelShares()
    {
        using var kernels = new Kernels();
        double arithmetic = 6.0 * Pack.Count * Kernels.PeakRounds / Time(kernels.PeakArithmetic),
            bandwidth = 12 * 8.0 * Kernels.Nodes / Time(kernels.PeakBandwidth);
        Console.WriteLine(
            $"\nOne core peaks at {arithmetic / 1e9:0}e9 multiply-adds a second, and fetches {bandwidth / 1e9:0} GB/s over a step's working set.\n"
        );
        Console.WriteLine("| kernel | ns a node and step | share of the peak |\n|---|---|---|");
        double far = Time(kernels.FarHistory) / Kernels.Nodes,
            elimination = Time(kernels.Elimination, kernels.Substitution) / Kernels.Nodes;
        double substitution = Time(kernels.Substitution, kernels.Elimination) / Kernels.Nodes;
        Console.WriteLine(
            $"| far history, {Kernels.Modes} modes | {far / ModeKernel.Rows * 1e9:0.00} | {(Kernels.Modes * ModeKernel.Record + 16) / far / arithmetic * 100:0}% of the multiply-adds |"
        );

        // The vectors that each kernel touches.
        Console.WriteLine(
            $"| near history, right-hand side, elimination | {elimination * 1e9:0.00} | {8 * (Kernels.Terms + 5) / elimination / bandwidth * 100:0}% of the bandwidth |"
        );
        Console.WriteLine(
            $"| back-substitution, update, norms | {substitution * 1e9:0.00} | {8 * 6 / substitution / bandwidth * 100:0}% of the bandwidth |"
        );

        // Each after the kernel that precedes it in a step, so that it finds the cache as it would there.
        static double Time(Action kernel, Action? before = null) => Solves.Median(2001, () =>
            {
                before?.Invoke();
                return Solves.Seconds(kernel);
            });
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void Row(string work, string measured, string target, bool? met) =>
        Console.WriteLine(
            $"| {work} | {measured} | {target} | {met switch { true => "yes", false => "**no**", _ => "" }} |"
        );
}
