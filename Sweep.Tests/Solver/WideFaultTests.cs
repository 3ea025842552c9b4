using Subdiffusion.Solver;
using Subdiffusion.Solver.Algebra;
using static Subdiffusion.Tests.Support.Problems;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

/// <summary>What the wider equation refuses, fails on, or warns of.</summary>
public class WideFaultTests
{
    [Fact]
    public void A_singular_step_on_a_rectangle_fails_by_name()
    {
        // With α = 1 and one step the shift is 1, which this reaction cancels on the constants.
        Problem problem = Square.With(Side.Neumann) with
        {
            Derivatives = [new(F("1"))],
            Diffusivity = F("1 + x*y"),
            Reaction = F("1"),
            Source = F("1"),
        };
        Assert.Contains("does not converge", Failure(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(1, 1), 8)));
        Assert.Contains(
            "singular",
            Failure(Request(problem with { Diffusivity = F("1") }, Scheme.L1, 0.5, TimeMesh.Graded(1, 1), 8))
        );
    }

    [Theory]
    [InlineData(Linearization.None, "Newton's method does not converge in the step to t = ")]
    [InlineData(Linearization.Lagged, "blows up at t = ")]
    public void A_blow_up_fails_with_its_time(Linearization linearization, string message)
    {
        // u′ = u² from 2 ends at t = 1/2.
        Problem problem = Line.With(Side.Neumann) with
        {
            Derivatives = [new(F("1"))],
            Nonlinear = F("u^2"),
            Initial = F("2"),
        };
        string failure = Failure(
            Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(1000, 1), 4) with
            {
                Linearization = linearization,
            }
        );
        Assert.Matches(message + @"0\.(49|50|51)", failure);
    }

    [Fact]
    public void A_nonlinear_term_out_of_its_domain_names_the_place() =>
        Assert.Contains(
            "The nonlinear term `log(u)` is not finite at x = 0.25, t = 0.125, where u = -0.05",
            Failure(
                Request(
                    Line with
                    {
                        Nonlinear = F("log(u)"),
                        Initial = F("x - 0.3"),
                    },
                    Scheme.L1,
                    0.5,
                    TimeMesh.Graded(4, 1),
                    4
                )
            )
        );

    [Theory]
    [InlineData("1", "0", 49, "reaches 1.0")]
    [InlineData("1", "0", 50, null)]
    [InlineData("4*t", "0", 50, "M = 200 would do")]
    [InlineData("0", "-2*u*u_x", 50, "Péclet")]
    public void Convection_past_a_cell_Peclet_number_of_one_is_warned_of(
        string velocity,
        string nonlinear,
        int intervals,
        string? warning
    )
    {
        Problem problem = Line with
        {
            Diffusivity = F("0.01"),
            VelocityX = F(velocity),
            Nonlinear = F(nonlinear),
            Exact = F("t*x"),
        };
        IReadOnlyList<string> warnings = Solve
            .Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(20, 1), intervals))
            .Warnings;
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, told => Assert.Contains(warning!, told));
    }

    [Theory]
    [InlineData("25", true)]
    [InlineData("20", false)]
    public void Steps_too_long_for_the_growth_are_warned_of_on_a_rectangle(string reaction, bool warned)
    {
        // The least eigenvalue is 19.7, and the shift 2.3.
        Problem problem = Square with { Reaction = F(reaction), Exact = F("t*x*y") };
        IReadOnlyList<string> warnings = Solve
            .Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(4, 1), 16))
            .Warnings;
        Assert.Equal(warned, warnings.Any(warning => warning.Contains("too long")));
    }

    [Fact]
    public void A_velocity_that_outlasts_the_diffusivity_at_a_side_is_promised_no_M()
    {
        // Black and Scholes's coefficients: at the first node |b|·h/(2μ) is 1.8 whatever h is.
        Problem problem = Line with { Diffusivity = F("0.005*x^2"), VelocityX = F("-0.04*x"), Exact = F("t*x^2") };
        SolveResult result = Solve.Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(2, 1), 100));
        Assert.Contains("at the left side, where the diffusivity vanishes", Assert.Single(result.Warnings));
    }

    // u′(0) = −k·u(0) has a mode near exp(−kx) that grows at the rate k², and the shift is 16.
    [Theory]
    [InlineData("-4.5", 1, 8000, true)]
    [InlineData("-3.5", 1, 8000, false)]
    [InlineData("-6", 1, 40, true)]
    [InlineData("-6", 2, 16, true)]
    public void Steps_too_long_for_what_a_side_feeds_in_are_warned_of(
        string transfer,
        int dimension,
        int intervals,
        bool warned
    )
    {
        Problem problem = (dimension == 1 ? Line : Square) with
        {
            LeftSide = Side.Robin(F(transfer)),
            Exact = F("t*x"),
        };
        SolveResult result = Solve.Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(200, 1), intervals));
        string told = $"too long for the left transfer coefficient `{transfer}`";
        Assert.Equal(warned, result.Warnings.Any(warning => warning.Contains(told)));
    }

    [Fact]
    public void A_blow_up_names_a_source_that_is_left_out_as_zero()
    {
        Problem problem = Line with { Reaction = F("32"), Initial = F("sin(pi*x)") };
        Assert.EndsWith("the source `0`.", Failure(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(1000, 1), 10)));
    }

    [Fact]
    public void A_fine_solve_must_hold_the_coarse_one()
    {
        SolveRequest request = Request(Problem.Example1, Scheme.L1, 0.5, TimeMesh.Graded(4, 2), 10) with
        {
            Reference = ErrorReference.Fine,
        };
        Assert.Contains("does not hold t_1", Failure(request with { FineMesh = TimeMesh.Graded(6, 2) }));
        Assert.Contains("M = 25 does not hold", Failure(request with { FineIntervals = 25 }));
    }

    [Fact]
    public void A_domain_that_is_none_is_refused()
    {
        Problem[] faulty =
        [
            Line with
            {
                Top = 1,
            },
            Square with
            {
                Top = -1,
            },
            Line with
            {
                LeftSide = Side.Periodic,
            },
            Line with
            {
                VelocityY = F("1"),
            },
        ];
        Assert.All(faulty, problem =>
            Assert.Throws<ArgumentException>(() =>
                Solve.Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(2, 1), 4))
            )
        );
    }

    [Theory]
    [InlineData(Reduction.Auto)]
    [InlineData(Reduction.Off)]
    public void A_rectangle_can_be_cancelled(Reduction reduction)
    {
        Problem problem = Square with { Diffusivity = F("exp(x*y)"), Exact = F("t^0.5*x*y") };
        SolveRequest request = Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(1_000_000, 1), 400) with
        {
            Reduction = reduction,
        };
        Assert.Throws<OperationCanceledException>(() => Solve.Run(request, Cancellations.Soon()));
    }

    [Fact]
    public void A_cancelled_solve_touches_no_more_memory()
    {
        using var cancellation = new CancellationTokenSource();
        using var workspace = new Workspace(cancellation.Token);
        Assert.Equal(0, Vectors.MaxAbs(workspace.Rent(3_000_000).Span));
        cancellation.Cancel();
        Assert.Throws<OperationCanceledException>(() => workspace.Rent(3_000_000));
    }

    private static string Failure(SolveRequest request) =>
        Assert.Throws<SolveException>(() => Solve.Run(request)).Message;
}
