using Subdiffusion.Solver;

namespace Subdiffusion.Benchmarks;

/// <summary>Problems other than the paper's, from nothing and on one core.</summary>
internal static class Ordinary
{
    public static void Print(Processes processes)
    {
        Table.Begin("Ordinary problems");
        AgainstFullGrid("70 random lone solves, default against `reduction: off`", 70, request => [request]);
        AgainstFullGrid("40 random sweeps of twelve solves, likewise", 40, SweepAround);
        foreach ((string name, Baseline usual, Baseline expert) in Baseline.Pairs)
        {
            (double ofExpert, double[] times) = expert.Beside(processes, () =>
                [Solves.MedianFromNothing(expert.Request, 3), usual.Seconds(processes)]
            );
            (double own, double ofUsual) = (times[0], times[1]);
            Table.Row(
                name,
                $"{own:0.00} s; the expert's script {ofExpert:0.0} s, {ofExpert / own:0.0} times; the usual {ofUsual:0.0} s, {ofUsual / own:0.0} times"
            );
        }

        SolveRequest allenCahn = Solves.AllenCahn(2000, 128);
        Relative(
            "Allen–Cahn fully implicit, against `extrapolated`",
            allenCahn with
            {
                Linearization = Linearization.None,
            },
            allenCahn
        );
        SolveRequest plain = Solves.Standard();
        Relative(
            "Convection on an interval, against none",
            plain with
            {
                Problem = plain.Problem with { VelocityX = Formula.Parse("1") },
            },
            plain
        );
        SolveRequest product = Solves.OnUnitInterval("(1 + t^alpha)*sin(pi*x)", 100);
        Relative("The wave sin π(x − t), against a product", Solves.OnUnitInterval("sin(pi*(x - t))", 100), product);
        Relative("The front tanh 4(x − t), against a product", Solves.OnUnitInterval("tanh(4*(x - t))", 100), product);
        Relative(
            "The same with N = 1600",
            Solves.OnUnitInterval("tanh(4*(x - t))", 1600),
            product with
            {
                Mesh = TimeMesh.Graded(1600, 3),
            }
        );
    }

    private static void Relative(string work, SolveRequest over, SolveRequest under) =>
        Table.Row(work, $"{Solves.Ratio(5, over.OnFullGrid(), under.OnFullGrid()):0.0} times the time");

    private static IEnumerable<SolveRequest> SweepAround(SolveRequest request) =>
        from divisor in (int[])[8, 4, 2, 1]
        from alpha in (double[])[0.3, 0.5, 0.8]
        select request with
        {
            Alpha = alpha,
            Mesh = TimeMesh.Graded(request.Mesh.Steps / divisor, 2),
        };

    private static void AgainstFullGrid(string work, int count, Func<SolveRequest, IEnumerable<SolveRequest>> sweepOf)
    {
        double[] ratios = [.. Enumerable.Range(0, count).Select(Ratio).Order()];
        Table.Row(
            work,
            $"median {ratios[count / 2]:0.00}; nine in ten under {ratios[count * 9 / 10]:0.00}; at most {ratios[^1]:0.00}"
        );

        double Ratio(int seed) => Solves.Ratio(3, () => Run(seed, Reduction.Auto), () => Run(seed, Reduction.Off));

        void Run(int seed, Reduction reduction)
        {
            SolveRequest[] sweep = [.. sweepOf(RandomProblems.Draw(seed).Unseen())];
            double steps = sweep.Sum(request => request.Mesh.Steps);
            foreach (SolveRequest request in sweep)
            {
                Solve.Run(
                    request with
                    {
                        Reduction = reduction,
                        Sharers = (int)Math.Round(steps / request.Mesh.Steps),
                    }
                );
            }
        }
    }
}
