using Subdiffusion.Solver;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

[Trait("Category", "Numerics")]
public class SolveTests
{
    private static readonly TimeMesh[] Meshes =
    [
        TimeMesh.Graded(1, 2),
        TimeMesh.Graded(9, 1),
        TimeMesh.Graded(200, 35),
        TimeMesh.InitiallyGraded(77, 3, 2.5),
        TimeMesh.Random(150, 2, seed: 7),
        TimeMesh.Mapped(120, Formula.Parse("1 - (1 - s)^4")),
        TimeMesh.Mapped(100, Formula.Parse("s + sin(6*pi*s)/19")),
        Wandering(new Random(3), 90, 4),
    ];

    public static TheoryData<Scheme> Schemes => [Scheme.L1, Scheme.FracCN];

    [Theory, MemberData(nameof(Schemes))]
    public void A_solution_linear_in_t_and_quadratic_in_x_is_exact_on_every_mesh(Scheme scheme) =>
        Assert.All(Meshes, mesh =>
        {
            SolveRequest request = Request(
                Exactly("(1 + 2*t)*(x^2 - 3*x + 1) + t", "0.7", "sin(x)"),
                scheme,
                0.6,
                mesh,
                41
            );
            Assert.InRange(Solve.Run(request).Worst.Max, 0, 1e-13);
            Assert.InRange(Solve.Run(request with { History = HistoryMethod.Direct }).Worst.Max, 0, 1e-14);
        });

    [Theory, MemberData(nameof(Schemes))]
    public void The_two_mesh_order_is_within_a_tenth_of_the_true_one(Scheme scheme)
    {
        Func<int, TimeMesh>[] families =
        [
            n => TimeMesh.Graded(n, 1.5),
            n => TimeMesh.Graded(n, 4),
            n => TimeMesh.InitiallyGraded(n, 2),
            n => TimeMesh.Mapped(n, Formula.Parse("s^2")),
        ];
        Assert.All(families, family =>
            Near.Equal(
                Order(n => Request(Problem.Example1, scheme, 0.5, family(128 * n), 4000, 0.7)),
                Order(n =>
                    Request(Problem.Example1, scheme, 0.5, family(128 * n), 50, 0.7) with
                    {
                        Reference = ErrorReference.FinerInTime,
                    }
                ),
                0,
                0.1
            )
        );
        Near.Equal(
            2,
            Order(m =>
                Request(Problem.Example1, scheme, 0.5, TimeMesh.Graded(10, 2), 33 * m) with
                {
                    Reference = ErrorReference.FinerInSpace,
                }
            ),
            0,
            0.01
        );

        static double Order(Func<int, SolveRequest> request) =>
            Math.Log2(Solve.Run(request(1)).Worst.H1 / Solve.Run(request(2)).Worst.H1);
    }

    [Fact]
    public void A_refined_mesh_holds_the_coarse_nodes_exactly() =>
        Assert.All(Meshes, mesh =>
            Assert.Equal(
                Enumerable.Range(0, mesh.Steps + 1).Select(k => mesh[k]),
                Enumerable.Range(0, mesh.Steps + 1).Select(k => mesh.Refined()[2 * k])
            )
        );

    [Fact]
    public void Random_meshes_keep_their_ratio_and_follow_their_seed()
    {
        var random = new Random(5);
        for (int i = 0; i < 300; i++)
        {
            TimeMesh mesh = TimeMesh.Random(random.Next(2, 200), random.Between(1, 6), random.Next(), 3);
            Assert.InRange(mesh.MaxStepRatio!.Value, 0, 1.75);
            Assert.Equal(3, mesh.FinalTime);
        }

        // SplitMix64's published first outputs for the seed 0.
        double first = 1 + 0.7499 * (0xE220A8397B1DCDAF / Math.Pow(2, 64)),
            second = 1 + 0.7499 * (0x6E789E6AA1B965F4 / Math.Pow(2, 64));
        Near.Equal(0.5 + 0.5 * first / (first + second), TimeMesh.Random(4, 1, seed: 0)[3], 1e-15);
    }

    [Theory]
    [InlineData("x - 0.5", "0", "1", "The diffusivity `x - 0.5` is -0.45 at x = 0.05")]
    [InlineData("sqrt(x - 2)", "0", "1", "The diffusivity `sqrt(x - 2)` is not finite at x = 0.05")]
    [InlineData("1", "1/(x - 0.5)", "1", "The reaction `1/(x - 0.5)` is not finite at x = 0.5")]
    [InlineData("1", "0", "1/(t - 0.5)", "The source `1/(t - 0.5)` is not finite at t = 0.5")]
    [InlineData("1", "0", "1/(x + t - 1)", "The source `1/(x + t - 1)` is not finite at x = 0.9, t = 0.1")]
    [InlineData("1", "32", "1", "blows up at t = ")]
    [InlineData("0.5 - t", "0", "1", "The diffusivity `0.5 - t` is 0 at x = 0.05, t = 0.5")]
    [InlineData("1", "0", "k", "`k` has no value")]
    public void Unusable_data_fail_by_formula_and_place(
        string diffusivity,
        string reaction,
        string source,
        string message
    )
    {
        Problem problem = Exactly("0", diffusivity, reaction) with { Source = Formula.Parse(source) };
        Assert.Contains(
            message,
            Assert
                .Throws<SolveException>(() => Solve.Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(1000, 1), 10)))
                .Message
        );
    }

    [Theory]
    [InlineData("s + sin(2*pi*s)/2", "does not increase: t_4")]
    [InlineData("2*s", "goes from 0 to 2")]
    [InlineData("1 - s", "goes from 1 to 0")]
    public void A_map_that_does_not_increase_fails_by_name(string map, string message) =>
        Assert.Contains(message, Assert.Throws<SolveException>(() => TimeMesh.Mapped(10, Formula.Parse(map))).Message);

    [Fact]
    public void FracCN_warns_of_a_step_ratio_past_seven_quarters()
    {
        SolveRequest request = Request(Problem.Example2, Scheme.FracCN, 0.5, TimeMesh.FromNodes([0, 0.5, 0.7, 1]), 8);
        Assert.Contains("reaches 2.5", Assert.Single(Solve.Run(request).Warnings));
        Assert.Empty(Solve.Run(request with { Scheme = Scheme.L1 }).Warnings);
    }

    [Theory]
    [InlineData("sin(pi*x)", "40", "too long for the reaction `40`")]
    [InlineData("x", "0", "disagree at x = 1")]
    [InlineData("sin(pi*x)", "11", null)]
    public void A_solve_that_cannot_converge_as_it_should_says_why(string initial, string reaction, string? warning)
    {
        var problem = new Problem
        {
            Left = 0,
            Right = 1,
            Initial = Formula.Parse(initial),
            Reaction = Formula.Parse(reaction),
            LeftValue = Formula.Parse("t^0.01"),
        };
        IReadOnlyList<string> warnings = Solve
            .Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(16, 1), 100))
            .Warnings;
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, told => Assert.Contains(warning!, told));
    }

    [Theory]
    [InlineData(Reduction.Auto)]
    [InlineData(Reduction.Off)]
    public void A_solve_can_be_cancelled(Reduction reduction)
    {
        SolveRequest request = Request(Problem.Example1, Scheme.L1, 0.5, TimeMesh.Graded(5_000_000, 1), 20_000) with
        {
            Reduction = reduction,
        };
        Assert.Throws<OperationCanceledException>(() => Solve.Run(request, Cancellations.Soon()));
    }

    [Theory]
    [InlineData("omega(1 + sigma, t)*sin(x)", ErrorReference.Exact)]
    [InlineData("exp(-t)*x + mittag_leffler(0.5, -t^0.5)", ErrorReference.FinerInBoth)]
    public void A_step_allocates_nothing(string exact, ErrorReference reference)
    {
        Allocated(500);

        // What grows with N is the refined mesh, 16 bytes a step, and two bytes a block. The smallest object would add
        // 24.
        Assert.InRange((Allocated(2500) - Allocated(500)) / 2000.0, -2, reference == ErrorReference.Exact ? 2 : 19);

        long Allocated(int steps)
        {
            SolveRequest request = Request(Exactly(exact), Scheme.FracCN, 0.5, TimeMesh.Graded(steps, 2), 20) with
            {
                Reference = reference,
            };
            Solve.Run(request);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Solve.Run(request);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void What_is_kept_is_thinned_and_true()
    {
        SolveResult result = Solve.Run(
            Request(Exactly("(1 + t)*x^2"), Scheme.L1, 0.5, TimeMesh.Graded(3000, 2), 999) with
            {
                KeepErrors = true,
                KeepSolution = true,
            }
        );
        Assert.Equal(
            (500, 1, 3000, result.Final),
            (result.Errors.Count, result.Errors[0].Level, result.Errors[^1].Level, result.Errors[^1].Error)
        );
        Assert.Equal((11, 0, 1), (result.Snapshots.Count, result.Snapshots[0].Time, result.Snapshots[^1].Time));
        Assert.All(result.Snapshots, snapshot =>
        {
            Assert.Equal((201, 0, 1), (snapshot.X.Count, snapshot.X[0], snapshot.X[^1]));
            Assert.All(snapshot.X.Zip(snapshot.U), node =>
                Near.Equal((1 + snapshot.Time) * node.First * node.First, node.Second, 0, 1e-12)
            );
        });
    }
}
