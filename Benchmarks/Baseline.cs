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

    public static Baseline AllenCahn { get; } =
        new("numpy_baseline_2d.py allen-cahn 2000 128", Solves.AllenCahn(2000, 128), result => result.Worst.Max);

    /// <summary>Scripts whose history is fast too.</summary>
    public static Baseline[] Experts { get; } =
    [
        new("numpy_expert.py linear 1600 20000", Solves.Standard(), result => result.Worst.Max),
        new(
            "numpy_expert.py burgers 1600 20000",
            Solves.OnUnitInterval("(1 + t^alpha)*sin(pi*x)", 1600, "-u*u_x"),
            result => result.Worst.Max
        ),
        new("numpy_expert.py allen-cahn 2000 128", Solves.AllenCahn(2000, 128), result => result.Worst.Max),
        new("numpy_expert.py allen-cahn 200 512", Solves.AllenCahn(200, 512), result => result.Worst.Max),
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

    private double Seconds(Processes processes)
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
}
