using System.Globalization;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Benchmarks;

/// <summary>
/// Linear elements on the L-shaped domain. Each solve has a process of its own, so that it starts from nothing.
/// </summary>
internal static class Elements
{
    /// <summary>The first argument of such a process. Then come N, M and the reduction.</summary>
    public const string Command = "l-shape";

    private const int Steps = 128;
    private const int Size = 96;

    // Ten times the nodes.
    private const int LargerSize = 304;

    public static void Print(Processes processes)
    {
        Table.Begin("Linear elements on an L-shaped domain");
        string file = Path.Combine(Processes.Root, "Benchmarks/freefem_baseline.edp");
        Measured script = Measured.Of(processes.Run("FreeFem++-nw", ["-v", "0", file, $"{Steps}", $"{Size}"]));
        Table.Row($"`freefem_baseline.edp {Steps} {Size}`", $"{script.Seconds:0.0} s");
        foreach (
            (Reduction reduction, string how) in new[]
            {
                (Reduction.Auto, "on a reduced basis"),
                (Reduction.Off, "on all nodes"),
            }
        )
        {
            Measured own = InProcess(Size, reduction);
            if (Math.Abs(own.Error / script.Error - 1) > 1e-4)
            {
                throw new InvalidOperationException("FreeFem++ solved something else.");
            }

            Measured larger = InProcess(LargerSize, reduction);
            Table.Row($"Its solve {how}, from nothing", own.Seconds, script.Seconds);
            Table.Row(
                "The same with ten times the nodes",
                $"{larger.Seconds / own.Seconds:0.0} times the time, and {larger.Megabytes / own.Megabytes:0.0} "
                    + "times the memory"
            );
        }

        Measured InProcess(int size, Reduction reduction) =>
            Measured.Of(processes.Run(Environment.ProcessPath!, [Command, $"{Steps}", $"{size}", $"{reduction}"]));
    }

    /// <summary>Prints the L² error at T and the processor time of the whole process, as the script does.</summary>
    public static void SolveOnce(string steps, string size, string reduction)
    {
        var problem = new Problem
        {
            Left = -1,
            Right = 1,
            Bottom = -1,
            Top = 1,
            Exact = Formula.Parse("(1 + t^alpha)*exp(x/2)*cos(y)"),
        };
        var domain = new TriangleList(
            [new(-1, -1), new(0, -1), new(-1, 0), new(0, 0), new(1, 0), new(-1, 1), new(0, 1), new(1, 1)],
            [new(0, 1, 3), new(0, 3, 2), new(2, 3, 6), new(2, 6, 5), new(3, 4, 7), new(3, 7, 6)]
        );
        TimeMesh mesh = TimeMesh.Graded(int.Parse(steps, CultureInfo.InvariantCulture), 3);
        var request = new SolveRequest(problem, 0.5, mesh, int.Parse(size, CultureInfo.InvariantCulture))
        {
            Reduction = Enum.Parse<Reduction>(reduction),
        };
        var bound = new BoundProblem(request, CancellationToken.None);
        SpaceData data = SpaceData.Of(bound) with { Triangulation = Triangulation.Of(domain), Sides = [] };

        SolveResult result = new ElementFamily(1).Solve(request, data, new TimeLoop(request, bound));

        Console.WriteLine($"{result.Final.L2:R} {Environment.CpuUsage.TotalTime.TotalSeconds} {result.BasisSize}");
    }

    private sealed record Measured(double Error, double Seconds, double Megabytes)
    {
        public static Measured Of((double Seconds, double Megabytes, string Output) run)
        {
            double[] printed =
            [
                .. run.Output.Split(' ').Take(2).Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            ];
            return new(printed[0], printed[1], run.Megabytes);
        }
    }
}
