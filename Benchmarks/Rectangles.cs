using Subdiffusion.Solver;

namespace Subdiffusion.Benchmarks;

/// <summary>One solve on a rectangle, on one core.</summary>
internal static class Rectangles
{
    public static void Print(Processes processes)
    {
        Table.Begin("One solve on a square");
        SolveRequest variable = Baseline.Variable.Request;
        (double script, double[] times) = Baseline.Variable.Beside(processes, () =>
            [
                Solves.Median(variable.OnFullGrid(), 3),
                Solves.MedianFromNothing(variable, 5),
                Solves.MedianFromNothing(Solves.Variable(2048, 256), 3),
            ]
        );
        Table.Row("The script's `variable 64 256`", $"{script:0.0} s");
        Table.Row("Its solve on the full grid", times[0], script);
        Table.Row("Its solve on a reduced basis, from nothing", times[1], script);
        Table.Row("The same with N = 2048, against N = 64", $"{times[2] / times[1]:0.0} times the time");

        Large(processes, "μ = 1, full grid", "1", "off");
        Large(processes, "μ = exp(xy), full grid", "exp(x*y)", "off");
        Large(processes, "μ = exp(xy), reduced basis", "exp(x*y)", "auto");
    }

    /// <summary>M = 1024 against M = 512, each in a process of its own for the sake of its memory.</summary>
    private static void Large(Processes processes, string what, string diffusivity, string reduction)
    {
        string sweep = processes.Write(
            "square.yaml",
            $$"""
            problem:
              domain: [[0, 1], [0, 1]]
              diffusivity: {{diffusivity}}
              exact: (1 + t^alpha)*sin(pi*x)*sin(pi*y)
            alpha: 0.5
            gamma: 3
            N: 100
            reduction: {{reduction}}
            """
        );
        double smaller = Solves.Seconds(() => Solve.Run(Request(512)));
        double larger = Solves.Seconds(() => Solve.Run(Request(1024)));
        double megabytes = processes.Client("run", sweep, "M=1024", "--fresh", "--jobs", "1").Megabytes;
        Table.Row(
            $"M = 1024, N = 100, {what}",
            $"{larger:0.0} s, which is {larger / smaller:0.0} times M = 512; {megabytes:0} MB"
        );

        SolveRequest Request(int intervals) =>
            Solves.Variable(100, intervals, diffusivity) with
            {
                Reduction = Enum.Parse<Reduction>(reduction, ignoreCase: true),
            };
    }
}
