using Subdiffusion.Solver;
using static Subdiffusion.Tests.Support.Problems;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

/// <summary>What the reference rows do not show of the wider equation: its orders, its faults and its hard cases.</summary>
public class WideEquationTests
{
    // From 1 to 1000, periodic, and no product of a function of x and one of y.
    private const string Thousandfold = "1000^((1 + sin(2*pi*x)*cos(2*pi*y))/2)";
    private const string Wave = "(2 + sin(2*pi*x + 1)*cos(2*pi*y + 2))";

    public static TheoryData<SideKind> Kinds => [.. Enum.GetValues<SideKind>()];

    [Theory, MemberData(nameof(Kinds))]
    public void Each_side_is_of_order_two_in_space_under_a_thousandfold_diffusivity(SideKind kind)
    {
        // Linear in t, so that the scheme has no error in time.
        Problem problem = Square.With(SideOf(kind)) with
        {
            Diffusivity = F(Thousandfold),
            Exact = F($"(1 + t)*{Wave}"),
        };
        ErrorNorms coarse = Solve.Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(2, 1), 64)).Worst;
        ErrorNorms fine = Solve.Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(2, 1), 128)).Worst;
        Near.Equal(2, Math.Log2(coarse.H1 / fine.H1), 0, 0.05);
        Near.Equal(2, Math.Log2(coarse.Max / fine.Max), 0, 0.05);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Each_side_has_the_predicted_order_in_time_under_a_thousandfold_diffusivity(SideKind kind)
    {
        // Against the mesh with twice the steps, so that the error in space cancels.
        Problem problem = Square.With(SideOf(kind)) with
        {
            Diffusivity = F($"{Thousandfold}/1000"),
            Exact = F($"t^0.75*{Wave}"),
        };
        Near.Equal(0.75 * 1.5, Order(Scheme.L1, gamma: 1.5), 0, 0.1);
        Near.Equal(1.5, Order(Scheme.L1, gamma: 3), 0, 0.1);
        Near.Equal(2, Order(Scheme.FracCN, gamma: 2 / 0.75), 0, 0.1);

        double Order(Scheme scheme, double gamma) => Math.Log2(Error(scheme, gamma, 64) / Error(scheme, gamma, 128));

        double Error(Scheme scheme, double gamma, int steps) =>
            Solve
                .Run(
                    Request(problem, scheme, 0.5, TimeMesh.Graded(steps, gamma), 8) with
                    {
                        Reference = ErrorReference.FinerInTime,
                    }
                )
                .Worst.L2;
    }

    // Differences are exact on a quadratic, and the scheme on a line, so all that is left is what the linear solver leaves.
    [Theory]
    [InlineData("1", "0", "0", 200)]
    [InlineData("1 + 999*x*y", "0", "0", 48)]
    [InlineData("0.001", "1 + y", "0", 24)]
    [InlineData("1 + x", "0", "200", 32)]
    [InlineData("1", "0", "200", 32)]
    [InlineData("1 + x*t", "t - x", "y", 32)]
    public void A_rectangle_is_solved_to_rounding(string diffusivity, string velocity, string reaction, int intervals)
    {
        Problem problem = Square with
        {
            Diffusivity = F(diffusivity),
            VelocityX = F(velocity),
            Reaction = F(reaction),
            Exact = F("(1 + t)*(x^2 + x*y - y^2)"),
        };
        Assert.InRange(
            Solve.Run(Request(problem, Scheme.FracCN, 0.5, TimeMesh.Graded(4, 3), intervals)).Worst.H1,
            0,
            1e-11
        );
    }

    [Theory]
    [InlineData(SideKind.Dirichlet, "3", "0")]
    [InlineData(SideKind.Robin, "-1", "0")]
    [InlineData(SideKind.Neumann, "1", "90")]
    public void A_fine_interval_keeps_its_digits(SideKind kind, string velocity, string reaction)
    {
        Problem problem = Line.With(SideOf(kind)) with
        {
            VelocityX = F(velocity),
            Reaction = F(reaction),
            Exact = F("(1 + t)*(x^2 + x + 1)"),
        };
        Assert.InRange(Solve.Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(3, 2), 100_000)).Worst.Max, 0, 1e-11);
    }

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
    public void The_highest_Fourier_mode_decays_at_its_true_rate()
    {
        Problem problem = Line.With(Side.Periodic) with { Exact = F("(1 + t)*cos(8*pi*x)") };
        SolveRequest request = Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(4, 1), 8) with
        {
            Space = SpaceMethod.Spectral,
        };
        Assert.InRange(Solve.Run(request).Worst.Max, 0, 1e-13);
    }

    [Theory]
    [InlineData(SpaceMethod.Differences, SideKind.Periodic, 160, 0.01)]
    [InlineData(SpaceMethod.Differences, SideKind.Robin, 160, 0.01)]
    [InlineData(SpaceMethod.Spectral, SideKind.Periodic, 31, 1e-7)]
    [InlineData(SpaceMethod.Spectral, SideKind.Periodic, 32, 1e-7)]
    [InlineData(SpaceMethod.Spectral, SideKind.Neumann, 47, 1e-7)]
    public void A_fine_solve_stands_in_for_the_exact_solution(
        SpaceMethod space,
        SideKind kind,
        int fine,
        double tolerance
    )
    {
        Problem problem = Square.With(SideOf(kind)) with { Exact = F("(1 + t)*exp(sin(2*pi*x))*cos(2*pi*y + 1)") };
        SolveRequest request = Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(3, 2), 10) with
        {
            Space = space,
            MeasureReference = true,
        };
        SolveResult exact = Solve.Run(request);
        SolveResult estimate = Solve.Run(
            request with
            {
                Reference = ErrorReference.Fine,
                FineIntervals = fine,
                FineMesh = TimeMesh.Graded(9, 2),
            }
        );
        Assert.All(Repository.ErrorColumns, column =>
            Near.Equal(exact.Error(column), estimate.Error(column), tolerance)
        );
        Near.Equal(exact.ReferenceWorst!.Value.H1, estimate.ReferenceWorst!.Value.H1, tolerance);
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
    public void A_kept_rectangle_is_thinned_and_true()
    {
        Problem problem = Square with
        {
            Top = 2,
            LeftSide = Side.Periodic,
            RightSide = Side.Periodic,
            Exact = F("(1 + t)*(y^2 + sin(2*pi*x))"),
        };
        SolveResult result = Solve.Run(
            Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(2, 1), 100) with
            {
                KeepSolution = true,
            }
        );
        Snapshot last = result.Snapshots[^1];
        Assert.Equal((51, 51, 1, 2), (last.X.Count, last.Y!.Count, last.X[^1], last.Y[^1]));
        Assert.All(last.U, (u, i) =>
            Near.Equal(2 * (Math.Pow(last.Y[i / 51], 2) + double.SinPi(2 * last.X[i % 51])), u, 0, 1e-3)
        );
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
        using var cancellation = new CancellationTokenSource(50);
        Problem problem = Square with { Diffusivity = F("exp(x*y)"), Exact = F("t^0.5*x*y") };
        SolveRequest request = Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(1_000_000, 1), 400) with
        {
            Reduction = reduction,
        };
        Assert.Throws<OperationCanceledException>(() => Solve.Run(request, cancellation.Token));
    }

    private static string Failure(SolveRequest request) =>
        Assert.Throws<SolveException>(() => Solve.Run(request)).Message;
}
