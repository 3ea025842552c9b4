using System.Globalization;
using Subdiffusion.Solver;

namespace Subdiffusion.Benchmarks;

/// <summary>
/// A NumPy script on one thread, and the error that it must share with our solve of the same problem.
/// </summary>
internal sealed record Baseline(string Command, SolveRequest Request, Func<SolveResult, double> Error)
{
    private const int Rounds = 3;

    public static Baseline Interval { get; } =
        new("numpy_baseline.py l1 0.5 0.5 3 1600 20000", Solves.Standard(), result => result.Worst.H1);

    /// <summary>Problems with a usual script, whose history is O(N²), and an expert's, whose history is fast.</summary>
    public static (string Name, Baseline Usual, Baseline Expert)[] Pairs { get; } =
    [
        Pair(
            "Burgers, N = 1600, M = 20,000",
            "numpy_expert.py burgers 1600 20000 direct",
            "burgers 1600 20000",
            Solves.OnUnitInterval("(1 + t^alpha)*sin(pi*x)", 1600, "-u*u_x")
        ),
        Pair(
            "Allen–Cahn, N = 2000, M = 128",
            "numpy_baseline_2d.py allen-cahn 2000 128",
            "allen-cahn 2000 128",
            Solves.AllenCahn(2000, 128)
        ),
        Pair(
            "Allen–Cahn, N = 200, M = 512",
            "numpy_baseline_2d.py allen-cahn 200 512",
            "allen-cahn 200 512",
            Solves.AllenCahn(200, 512)
        ),
        ("`example1`, N = 1600, M = 20,000", Interval, Expert("linear 1600 20000", Solves.Standard())),
    ];

    public static Baseline Variable { get; } =
        new("numpy_baseline_2d.py variable 64 256", Solves.Variable(64, 256), result => result.Worst.Max);

    /// <summary>
    /// Medians over rounds of the script and then the measurements, so that both meet the same neighbours on the
    /// machine.
    /// </summary>
    public (double Script, double[] Measured) Beside(Processes processes, Func<double[]> measure)
    {
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => (double[])[Seconds(processes), .. measure()])];
        double[] medians =
        [
            .. rounds[0].Select((_, i) => rounds.Select(round => round[i]).Order().ElementAt(Rounds / 2)),
        ];
        return (medians[0], medians[1..]);
    }

    public double Seconds(Processes processes)
    {
        string[] words = Command.Split(' ');
        string output = processes
            .Run(
                Environment.GetEnvironmentVariable("PYTHON") ?? "python3",
                [Path.Combine(Processes.Root, "Benchmarks", words[0]), .. words[1..]],
                ("OPENBLAS_NUM_THREADS", "1"),
                ("OPENBLAS_CORETYPE", null),
                ("OPENBLAS_L2_SIZE", null)
            )
            .Output;
        double[] printed = [.. output.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        bool agrees = Math.Abs(printed[0] / Error(Solve.Run(Request)) - 1) < 1e-3;
        return agrees ? printed[1] : throw new InvalidOperationException($"{Command} solved something else.");
    }

    private static (string, Baseline, Baseline) Pair(string name, string usual, string expert, SolveRequest request) =>
        (name, new(usual, request, result => result.Worst.Max), Expert(expert, request));

    private static Baseline Expert(string arguments, SolveRequest request) =>
        new($"numpy_expert.py {arguments}", request, result => result.Worst.Max);
}
