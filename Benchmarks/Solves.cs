using System.Diagnostics;
using Subdiffusion.Solver;

namespace Subdiffusion.Benchmarks;

/// <summary>Solves timed in this process.</summary>
internal static class Solves
{
    /// <summary>What the baseline solves: `l1 0.5 0.5 3 1600 20000`.</summary>
    public static SolveRequest Standard(int steps = 1600, int intervals = 20_000) =>
        new(Problem.Example1, 0.5, TimeMesh.Graded(steps, 3), intervals)
        {
            Parameters = new Dictionary<string, double> { ["sigma"] = 0.5 },
        };

    public static double Seconds(Action action)
    {
        long started = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    public static double Median(int runs, Func<double> measure) =>
        Enumerable.Range(0, runs).Select(_ => measure()).Order().ElementAt(runs / 2);

    public static double Median(SolveRequest request, int runs = 15) =>
        Median(runs, () => Seconds(() => Solve.Run(request)));

    /// <summary>The time of one thing over that of another. They take turns, so that a noisy neighbour slows both.</summary>
    public static double Ratio(int runs, Action over, Action under) =>
        Median(runs, () => Seconds(over) / Seconds(under));

    /// <summary>Eight standard solves, shared among threads.</summary>
    public static void OnThreads(int count)
    {
        Thread[] threads =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Thread(() =>
                    Enumerable.Range(0, 8 / count).ToList().ForEach(_ => Solve.Run(Standard()))
                )),
        ];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
    }
}
