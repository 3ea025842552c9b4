using Subdiffusion.Solver;
using static Subdiffusion.Tests.Support.Problems;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

/// <summary>What the reference rows do not show of the wider equation: its orders and its hard cases.</summary>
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

    // Differences are exact on a quadratic, and the scheme on a line, so all that is left is what the linear solver
    // leaves.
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
    public void An_iteration_solves_a_step_whose_shift_has_no_square()
    {
        // A source t^−α raises u at once, here by Γ(2 − α), in a step so short that nothing else acts.
        Problem problem = Square with { VelocityX = F("1"), Source = F("t^(-alpha)") };
        SolveRequest request = Request(problem, Scheme.L1, 0.9, TimeMesh.FromNodes([0, 1e-250]), 4);
        SolveResult result = Solve.Run(request with { Reference = ErrorReference.FinerInSpace });
        Near.Equal(0.951350769866873, result.SolutionSize, 1e-12);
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
}
