using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Stepping;
using static Subdiffusion.Tests.Support.Problems;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

/// <summary>Where a reduced basis is used, how it is shared, and the memory that it takes.</summary>
public class BasisUseTests
{
    [Fact]
    public void A_result_does_not_depend_on_what_ran_before()
    {
        Problem problem = Line with
        {
            LeftSide = Side.Neumann,
            RightSide = Side.Robin(F("2")),
            Exact = F("(1 + t^alpha)*exp(x)"),
        };
        SolveRequest request = Request(problem, Scheme.L1, 0.4, TimeMesh.Graded(60, 2), 700);
        var used = new SharedCache(100_000_000);
        ReducedSolve before = OnBasis(
            request with
            {
                Scheme = Scheme.FracCN,
                Alpha = 0.95,
                Mesh = TimeMesh.Graded(200, 5),
            },
            used
        );
        int shared = before.Own.Modes.Count;
        Assert.True(before.Run()!.BasisSize > shared, "the earlier solve must enrich its basis");

        SolveResult after = OnBasis(request, used).Run()!;
        SolveResult alone = OnBasis(request, new SharedCache(0)).Run()!;
        Assert.Equal((alone.Worst, alone.Final, alone.BasisSize), (after.Worst, after.Final, after.BasisSize));
    }

    [Fact]
    public void Solves_that_differ_in_factors_share_a_basis_within_bounded_memory()
    {
        const long Room = 1_000_000;
        var cache = new SharedCache(Room);
        Problem problem = Problem.Example1 with { Exact = F("sin(x)/gamma(1 + sigma)*t^sigma") };
        Modes Shared(double sigma, int intervals) =>
            OnBasis(Request(problem, Scheme.L1, sigma / 2, TimeMesh.Graded(9, 1), intervals, sigma), cache).Own.Modes;

        Modes first = Shared(0.5, 500);
        Assert.Same(first, Shared(1.3, 500));
        Assert.All([501, 502, 503, 504], intervals => Assert.NotSame(first, Shared(0.5, intervals)));
        Assert.InRange(cache.Bytes, Room / 2, Room);
        Assert.NotSame(first, Shared(0.5, 500));
    }

    [Fact]
    public void The_basis_runs_only_where_it_applies_and_pays()
    {
        SolveRequest large = Request(Problem.Example1, Scheme.L1, 0.5, TimeMesh.Graded(400, 2), 4000);
        Assert.NotNull(Solve.Run(large).BasisSize);
        SolveRequest[] onTheGrid =
        [
            large with
            {
                Reduction = Reduction.Off,
            },
            large with
            {
                History = HistoryMethod.Direct,
            },
            large with
            {
                Intervals = 64,
            },
            large with
            {
                Mesh = TimeMesh.Graded(4, 2),
            },
            large with
            {
                Problem = Problem.Example1 with { VelocityX = F("1") },
            },
            large with
            {
                Problem = Problem.Example1 with { Source = F("sin(x*t)") },
            },
        ];
        Assert.All(onTheGrid, request => Assert.Null(Solve.Run(request).BasisSize));
    }

    [Fact]
    public void A_basis_runs_only_for_enough_sharers_and_reports_its_time_apart()
    {
        SolveRequest request = Request(Problem.Example1, Scheme.L1, 0.5, TimeMesh.Graded(100, 2), 8001);
        SolveResult alone = Solve.Run(request with { Sharers = 1 });
        SolveResult first = Solve.Run(request with { Sharers = 500 });
        SolveResult second = Solve.Run(request with { Sharers = 500 });
        Assert.Equal((null, null), (alone.BasisSize, alone.BasisSeconds));
        Near.Equal(alone.Worst.H1, first.Worst.H1, 1e-6);
        Assert.True(first is { BasisSeconds: > 0, MethodSeconds: > 0 });
        Assert.Equal(first.BasisSeconds, second.BasisSeconds);
    }

    [Fact]
    public void Enrichment_that_would_cost_more_than_the_full_grid_is_left_undone()
    {
        Problem problem = Line with { Right = 2, Diffusivity = F("1 + x^2"), Exact = F("t^0.5*x*(3 - x)") };
        SolveRequest request = Request(problem, Scheme.FracCN, 0.5, TimeMesh.Graded(64, 3), 2000);
        ReducedSolve unlimited = OnBasis(request, new SharedCache(0));
        int shared = unlimited.Own.Modes.Count;
        Assert.True(unlimited.Run()!.BasisSize > shared);

        var bound = new BoundProblem(request, default);
        var limited = new ReducedSolve(
            request,
            bound,
            new TimeLoop(request, bound),
            size => new Differences().Grid(bound, size),
            new SharedCache(0)
        )
        {
            Budget = 1e-4,
        };
        Assert.Null(limited.Run());
        Assert.Equal(shared, limited.Own.Modes.Count);
    }

    [Fact]
    public void An_indefinite_step_goes_to_the_full_grid_and_is_warned_of()
    {
        SolveResult result = Solve.Run(
            Request(
                Line with
                {
                    Reaction = F("300"),
                    Exact = F("t*sin(x)"),
                },
                Scheme.L1,
                0.5,
                TimeMesh.Graded(400, 1),
                4000
            )
        );
        Assert.Null(result.BasisSize);
        Assert.Contains("too long", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Rounding_where_the_diffusivity_is_large_hides_no_gap_where_it_is_small()
    {
        // With the allowance for rounding that this μ asks for, 15 vectors would pass, and miss by 80 tolerances.
        Problem problem = Line with { Diffusivity = F("exp(60*x)"), Source = F("t*cos(6*t)*x") };
        SolveRequest request = Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(400, 2), 4000);
        Assert.Equal(Solve.Run(request with { Reduction = Reduction.Off }).Worst, Solve.Run(request).Worst);
    }

    [Fact]
    public void The_slowest_rate_is_found_where_inverse_iteration_is_slow()
    {
        // Under the reaction 2k² sech²(kx), the mode sech(kx) grows at the rate k².
        Problem problem = Line with { Reaction = F("800/cosh(20*x - 10)^2"), Initial = F("x*(1 - x)") };
        SolveRequest request = Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(10, 1), 1000);
        Near.Equal(-400, OnBasis(request, new SharedCache(0)).Own.Modes.SlowestRate, 1e-3);
    }

    [Fact]
    public void The_memory_estimate_has_room_for_the_profiles_of_the_sides()
    {
        Formula value = F(string.Join(" + ", Enumerable.Range(1, 30).Select(k => $"t^{k}*sin({k}*(x + y))")));
        Problem problem = Square with { LeftValue = value, RightValue = value, BottomValue = value, TopValue = value };
        var bound = new BoundProblem(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(1, 1), 2), default);
        var work = new Workload(ProblemShape.Of(bound), new Differences(), Linearization.None, 1000, 1000);

        // Each vector of the basis has its image, and each profile its load.
        int vectors = 2 * (Basis.LargestSize(work.Nodes) + new SeparatedData(bound).Profiles.Count);
        Assert.True(work.ReducedBytes > 8 * vectors * work.Nodes);
    }
}
