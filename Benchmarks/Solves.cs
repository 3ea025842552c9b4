using System.Diagnostics;
using Subdiffusion.Solver;

namespace Subdiffusion.Benchmarks;

/// <summary>The baselines' problems, and the timing of solves in this process.</summary>
internal static class Solves
{
    private static int s_nudges;

    public static SolveRequest Standard(int steps = 1600, int intervals = 20_000) =>
        new(Problem.Example1, 0.5, TimeMesh.Graded(steps, 3), intervals)
        {
            Parameters = new Dictionary<string, double> { ["sigma"] = 0.5 },
        };

    public static SolveRequest OnUnitInterval(string exact, int steps, string? nonlinear = null)
    {
        var problem = new Problem
        {
            Left = 0,
            Right = 1,
            Exact = Formula.Parse(exact),
            Nonlinear = nonlinear is null ? null : Formula.Parse(nonlinear),
        };
        return new(problem, 0.5, TimeMesh.Graded(steps, 3), 20_000);
    }

    public static SolveRequest Variable(int steps, int intervals, string diffusivity = "exp(x*y)")
    {
        var problem = new Problem
        {
            Left = 0,
            Right = 1,
            Bottom = 0,
            Top = 1,
            Diffusivity = Formula.Parse(diffusivity),
            Exact = Formula.Parse("(1 + t^alpha)*sin(pi*x)*sin(pi*y)"),
        };
        return new(problem, 0.5, TimeMesh.Graded(steps, 3), intervals);
    }

    public static SolveRequest AllenCahn(int steps, int intervals)
    {
        var problem = new Problem
        {
            Left = 0,
            Right = 2 * Math.PI,
            Bottom = 0,
            Top = 2 * Math.PI,
            LeftSide = Side.Periodic,
            RightSide = Side.Periodic,
            BottomSide = Side.Periodic,
            TopSide = Side.Periodic,
            Diffusivity = Formula.Parse("0.1"),
            Nonlinear = Formula.Parse("u - u^3"),
            Exact = Formula.Parse("(0.2 + t^alpha)*sin(x)*cos(y)"),
        };
        return new(problem, 0.5, TimeMesh.Graded(steps, 3), intervals) { Linearization = Linearization.Extrapolated };
    }

    public static SolveRequest OnFullGrid(this SolveRequest request) => request with { Reduction = Reduction.Off };

    /// <summary>The same solve on a domain that is longer by a few roundings, for which no basis is at hand.</summary>
    public static SolveRequest Unseen(this SolveRequest request) =>
        request with
        {
            Problem = request.Problem with { Right = request.Problem.Right * (1 + ++s_nudges * 4e-16) },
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

    public static double MedianFromNothing(SolveRequest request, int runs) =>
        Median(runs, () => Seconds(() => Solve.Run(request.Unseen())));

    /// <summary>
    /// The time of one thing over that of another. They take turns, so that a noisy neighbour slows both.
    /// </summary>
    public static double Ratio(int runs, Action over, Action under) =>
        Median(runs, () => Seconds(over) / Seconds(under));

    public static double Ratio(int runs, SolveRequest over, SolveRequest under) =>
        Ratio(runs, () => Solve.Run(over), () => Solve.Run(under));
}
