using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using static Subdiffusion.Tests.Support.Problems;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

/// <summary>The reduced space against the full grid, whose discrete solution it must be.</summary>
public class ReducedTests
{
    private static readonly SharedCache Cache = new(200_000_000);

    private static readonly Dictionary<string, (Problem Problem, double? Alpha)> Hard = new()
    {
        ["jumps in the data"] = (Line with { Initial = F("x < 0.4"), Source = F("(x > 0.7)*t") }, null),
        ["a jump in μ"] = (Line with { Diffusivity = F("1 + 99*(x > 0.3)"), Source = F("1 + t*x") }, null),
        ["μ = 1e-6"] = (Line with { Diffusivity = F("1e-6"), Exact = F("(1 + t^alpha)*exp(x)") }, null),
        ["moving ends"] = (Line with { Exact = F("exp(x)*(1 + t^alpha) + cos(3*x)*sin(4*t)") }, null),
        ["ends that fit nothing"] = (
            Line with
            {
                Exact = F("t*sin(x)"),
                LeftValue = F("cos(t)"),
                Initial = F("x"),
            },
            null
        ),
        ["sin(60t)"] = (Line with { Source = F("sin(60*t)*exp(x)") }, 0.8),
        ["α = 0.02"] = (Problem.Example1, 0.02),
        ["α = 0.999"] = (Problem.Example2, 0.999),
        ["growth"] = (Line with { Reaction = F("13"), Initial = F("x*(1 - x)") }, 0.7),
        ["flux sides"] = (
            Line with
            {
                LeftSide = Side.Neumann,
                RightSide = Side.Robin(F("2")),
                Exact = F("(1 + t^alpha)*exp(x)"),
            },
            null
        ),
        ["periodic"] = (
            Line.With(Side.Periodic) with
            {
                Diffusivity = F("2 + sin(2*pi*x)"),
                Initial = F("exp(cos(2*pi*x))"),
            },
            null
        ),
        ["tiny units"] = (
            Line with
            {
                Right = 1e-8,
                Diffusivity = F("1e-16"),
                Exact = F("1e-12*(1 + t^alpha)*exp(1e8*x)"),
            },
            null
        ),
        ["a rectangle"] = (
            Square with
            {
                Diffusivity = F("exp(x*y)"),
                Exact = F("(1 + t^alpha)*sin(pi*x)*sin(pi*y)"),
            },
            null
        ),
        ["mixed sides"] = (
            Square with
            {
                LeftSide = Side.Neumann,
                TopSide = Side.Robin(F("1 + x")),
                Reaction = F("x - y"),
                Exact = F("t^alpha*cos(x + 2*y)"),
            },
            null
        ),
    };

    public static TheoryData<string> Names => [.. Hard.Keys];

    public static TheoryData<Scheme> Schemes => [.. Enum.GetValues<Scheme>()];

    [Theory, MemberData(nameof(Names))]
    public void A_hard_problem_has_the_full_grids_errors(string name)
    {
        var random = new Random(name.Sum(letter => letter));
        (Problem problem, double? alpha) = Hard[name];
        foreach (Scheme scheme in new[] { Scheme.L1, Scheme.FracCN })
        {
            TimeMesh mesh = TimeMesh.Graded(random.Next(60, 150), random.Between(1, 4));
            int intervals = problem.Top is null ? random.Next(500, 1500) : random.Next(20, 32);
            Compare(Request(problem, scheme, alpha ?? random.Between(0.1, 0.9), mesh, intervals));
        }
    }

    [Theory, MemberData(nameof(Schemes))]
    public void Every_scheme_steps_on_a_basis(Scheme scheme)
    {
        Problem problem = Line with { RightSide = Side.Neumann, Exact = F("(1 + t^alpha + t^2)*exp(x)") };
        Compare(Request(problem, scheme, 0.6, TimeMesh.Graded(50, 1), 400));
        if (scheme != Scheme.FracCN)
        {
            Compare(
                Request(
                    problem with
                    {
                        Derivatives = [new(F("alpha")), new(F("0.2"), F("1 + t"))],
                    },
                    scheme,
                    0.6,
                    TimeMesh.Graded(50, 1),
                    400
                )
            );
        }
    }

    [Theory]
    [InlineData(ErrorReference.FinerInTime, SpaceMethod.Differences, "moving ends", 600)]
    [InlineData(ErrorReference.FinerInSpace, SpaceMethod.Differences, "moving ends", 600)]
    [InlineData(ErrorReference.FinerInBoth, SpaceMethod.Differences, "periodic", 600)]
    [InlineData(ErrorReference.FinerInSpace, SpaceMethod.Differences, "mixed sides", 16)]
    [InlineData(ErrorReference.FinerInSpace, SpaceMethod.Spectral, "a rectangle", 7)]
    [InlineData(ErrorReference.Exact, SpaceMethod.Spectral, "mixed sides", 16)]
    public void Estimates_and_what_is_kept_are_the_full_grids_too(
        ErrorReference reference,
        SpaceMethod space,
        string name,
        int intervals
    )
    {
        (SolveResult reduced, SolveResult full) = Compare(
            Request(Hard[name].Problem, Scheme.FracCN, 0.5, TimeMesh.Graded(40, 2), intervals) with
            {
                Reference = reference,
                Space = space,
                KeepErrors = true,
                KeepSolution = true,
                MeasureReference = true,
            }
        );
        Near.Equal(full.SolutionSize, reduced.SolutionSize, 1e-9);
        Near.Equal(full.ReferenceWorst!.Value.H1, reduced.ReferenceWorst!.Value.H1, 1e-9);
        Near.Equal(full.ReferenceFinal!.Value.Max, reduced.ReferenceFinal!.Value.Max, 1e-9);
        Assert.All(full.Errors, (level, n) => Near.Equal(level.Error.Max, reduced.Errors[n].Error.Max, 1e-6, 2e-11));
        Assert.All(full.Snapshots[3].U, (u, i) => Near.Equal(u, reduced.Snapshots[3].U[i], 0, 1e-9));
    }

    [Fact]
    public void The_largest_error_is_found_among_thousands_of_levels() =>
        Compare(
            Request(
                Line with
                {
                    Exact = F("sin(9*t)*x^2*(1 - x) + t^2*sin(7*x)"),
                },
                Scheme.L1,
                0.5,
                TimeMesh.Graded(3000, 1),
                1000
            )
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_estimate_catches_a_spoilt_basis(int firstKept)
    {
        // The first vector is the initial value, and the next three do most of the rest.
        SolveRequest request = Request(
            Line with
            {
                Initial = F("x*(1 - x)"),
                Source = F("t*exp(x)"),
            },
            Scheme.L1,
            0.5,
            TimeMesh.Graded(50, 2),
            500
        );
        SolveResult full = Solve.Run(request with { Reduction = Reduction.Off });
        ReducedSolve solve = OnBasis(request, Cache);
        Basis sound = solve.Own.Modes.Basis;
        var spoilt = new Basis(sound.Context, []);
        var energy = new EnergyOperator(new BoundProblem(request, default), solve.Own.Grid);
        foreach (BasisVector member in sound.Members.Skip(firstKept).Take(4))
        {
            spoilt = spoilt.With([.. member.Values], energy);
        }

        solve.Own.Modes = new Modes(spoilt, default);
        ReducedSolve.Pass pass = solve.Attempt();
        double miss = Math.Abs(pass.Result.Worst.Energy - full.Worst.Energy);
        Assert.True(miss > 1e-6 * full.Worst.Energy + 2e-11, "the basis is not spoilt enough to matter");
        Assert.True(pass.Gap > miss && pass.Gap > pass.AllowedGap);

        AssertSameErrors(full, solve.Run()!);
    }

    private static (SolveResult Reduced, SolveResult Full) Compare(SolveRequest request)
    {
        SolveResult? reduced = OnBasis(request, Cache).Run();
        SolveResult full = Solve.Run(request with { Reduction = Reduction.Off });
        Assert.NotNull(reduced);
        AssertSameErrors(full, reduced);
        return (reduced, full);
    }

    // A tenth of the tolerance, in the solution's own units where those are small.
    private static void AssertSameErrors(SolveResult full, SolveResult reduced) =>
        Assert.All(Repository.ErrorColumns, column =>
            Near.Equal(full.Error(column), reduced.Error(column), 1e-7, 2e-12 * Math.Min(1, full.SolutionSize), column)
        );
}
