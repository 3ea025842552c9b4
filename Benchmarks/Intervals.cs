using System.Globalization;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Benchmarks;

/// <summary>One solve on an interval, on one core.</summary>
internal static class Intervals
{
    public static void Print(Processes processes)
    {
        Table.Begin("One solve on an interval");
        SolveRequest standard = Solves.Standard();
        SolveRequest full = standard.OnFullGrid();
        SolveRequest own = Typed("1 + x", "-1", "(1 + t^alpha + t^3)*x*(pi - x)*exp(x/3)");
        SolveRequest moving = Typed("1", "0", "exp(x/3)*(1 + t^alpha) + cos(3*x)*sin(4*t)");
        (double b, double[] times) = Baseline.Interval.Beside(processes, () =>
            [
                Solves.Median(standard, 51),
                Solves.MedianFromNothing(standard, 7),
                Solves.Median(own, 51),
                Solves.MedianFromNothing(own, 7),
                Solves.Median(moving, 51),
                Solves.MedianFromNothing(moving, 3),
                Solves.Median(full),
                WithoutAvx512(processes),
            ]
        );
        Table.Row("The script, B", $"{b:0.0} s");
        Table.Row("Its solve on a reduced basis that is at hand", times[0], b);
        Table.Row("The same, building the basis first", times[1], b);
        Table.Row("μ = 1 + x and a solution of three powers, basis at hand", times[2], b);
        Table.Row("The same, building the basis first", times[3], b);
        Table.Row("Two profiles and moving boundary values, basis at hand", times[4], b);
        Table.Row("The same, building the basis first", times[5], b);
        Table.Row("The script's solve on the full grid", times[6], b);
        if (Pack.IsWide)
        {
            Table.Row("The same with AVX-512 off (AVX2)", times[7], b);
        }

        Relative("Full grid: FracCN against L1", full with { Scheme = Scheme.FracCN }, full);
        Relative(
            "Full grid: with u − u³ by Newton's method, against linear",
            full with
            {
                Problem = full.Problem with { Nonlinear = Formula.Parse("u - u^3") },
            },
            full
        );
        Relative(
            "Full grid: ten times N, from 20,000",
            Solves.Standard(200_000, 2000).OnFullGrid(),
            Solves.Standard(20_000, 2000).OnFullGrid()
        );
        Relative("Full grid: ten times M, from 20,000", Solves.Standard(intervals: 200_000).OnFullGrid(), full);
        Table.Row(
            "Full grid: two cores against one",
            $"{Solves.Ratio(7, () => OnThreads(full, 1), () => OnThreads(full, 2)):0.00} times the rate"
        );
        PerStep("A step on a reduced basis, at N = 100,000", Solves.Standard(100_000));
        PerStep("A step on the full grid with M = 64", Solves.Standard(100_000, 64));

        SolveRequest Typed(string mu, string c, string exact) =>
            standard with
            {
                Problem = standard.Problem with
                {
                    Diffusivity = Formula.Parse(mu),
                    Reaction = Formula.Parse(c),
                    Exact = Formula.Parse(exact),
                },
            };
    }

    private static void Relative(string work, SolveRequest over, SolveRequest under) =>
        Table.Row(work, $"{Solves.Ratio(5, over, under):0.00} times the time");

    private static void PerStep(string work, SolveRequest request) =>
        Table.Row(work, $"{Solves.Median(request, 7) / request.Mesh.Steps * 1e6:0.0} µs");

    private static double WithoutAvx512(Processes processes) =>
        double.Parse(
            processes.Run(Environment.ProcessPath!, ["solve"], ("DOTNET_EnableAVX512", "0")).Output,
            CultureInfo.InvariantCulture
        );

    /// <summary>Eight solves, shared among threads.</summary>
    private static void OnThreads(SolveRequest request, int threads) =>
        Parallel.For(0, 8, new ParallelOptions { MaxDegreeOfParallelism = threads }, _ => Solve.Run(request));
}
