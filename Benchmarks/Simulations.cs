using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Benchmarks;

/// <summary>Adaptive steps against given ones, for the figures of docs/simulations.md.</summary>
internal static class Simulations
{
    private static readonly Side Periodic = new(SideKind.Periodic);

    /// <summary>The problem of sweeps/coarsening.yaml.</summary>
    private static SolveRequest Coarsening =>
        new(
            new Problem
            {
                Left = 0,
                Right = 2 * Math.PI,
                Bottom = 0,
                Top = 2 * Math.PI,
                LeftSide = Periodic,
                RightSide = Periodic,
                BottomSide = Periodic,
                TopSide = Periodic,
                Diffusivity = Formula.Parse("0.01"),
                Nonlinear = Formula.Parse("u - u^3"),
                Initial = Formula.Parse("0.1*noise()"),
            },
            0.7,
            TimeMesh.Graded(1, 1, 100),
            128
        )
        {
            Scheme = Scheme.FracCN,
            Reference = ErrorReference.None,
            Observables =
            [
                new(ObservableKind.Integral, "0.005*grad2 + (1 - u^2)^2/4"),
                new(ObservableKind.Max, "abs(u)"),
            ],
        };

    public static void Print()
    {
        Table.Begin("Adaptive steps, against the same levels given beforehand");
        SolveRequest line = Solves.Standard() with { Intervals = 2000, Tolerance = 1e-4, Reduction = Reduction.Off };
        Cost("Allen–Cahn, 128 by 128", Coarsening with { Tolerance = 0.01 });
        Cost(
            "a nonlinear interval, M = 2000",
            line with
            {
                Problem = line.Problem with { Nonlinear = Formula.Parse("-u^3") },
            }
        );
        Cost("a linear square, M = 64", Solves.Variable(1, 64, "1").OnFullGrid() with { Tolerance = 1e-4 });
        Cost("the tuned interval, M = 2000", line);

        foreach (double alpha in (double[])[0.5, 0.7, 0.9])
        {
            AgainstGradedMeshes(Coarsening with { Alpha = alpha });
        }
    }

    /// <summary>Each kind of mesh is refined until it is within 1%.</summary>
    private static void AgainstGradedMeshes(SolveRequest request)
    {
        Table.Begin(
            $"Allen–Cahn from noise, α = {request.Alpha}: the energy's largest gap to a fine solve; the largest |u|"
        );
        Simulation fine = Solve.Run(request with { Mesh = TimeMesh.Graded(2000, 3, 100) }).Simulation!;
        double tolerance = 0.1;
        while (Accuracy($"tolerance {tolerance:0.#e0}", request with { Tolerance = tolerance }, fine) > 0.01)
        {
            tolerance /= Math.Sqrt(10);
        }

        foreach (double gamma in (double[])[2, 3, 4])
        {
            int steps = 100;
            while (
                Accuracy($"graded, γ = {gamma}", request with { Mesh = TimeMesh.Graded(steps, gamma, 100) }, fine)
                > 0.01
            )
            {
                steps += steps / 5;
            }
        }
    }

    private static void Cost(string work, SolveRequest adaptive)
    {
        TimeMesh levels = TimeMesh.FromNodes(Solve.Run(adaptive).Simulation!.Times);
        double ratio = Solves.Ratio(5, adaptive, adaptive with { Tolerance = null, Mesh = levels });
        Table.Row(work, $"N = {levels.Steps}; {ratio:0.0} times as long");
    }

    /// <summary>Both curves are the broken lines through their levels.</summary>
    private static double Accuracy(string work, SolveRequest request, Simulation fine)
    {
        try
        {
            Simulation own = Solve.Run(request).Simulation!;
            var curve = MathNet.Numerics.Interpolate.Linear(own.Times!, own.Quantities[0].Values);
            double gap = fine.Times!.Zip(fine.Quantities[0].Values, (t, energy) =>
                    Math.Abs(curve.Interpolate(t) / energy - 1)
                )
                .Max();
            Table.Row($"{work}, N = {own.Times!.Length - 1}", $"{gap:P2}; {own.Quantities[1].Values.Max():0.000000}");
            return gap;
        }
        catch (SolveException)
        {
            return double.PositiveInfinity;
        }
    }
}
