using Subdiffusion.Solver;
using static System.FormattableString;
using static Subdiffusion.Tests.Support.Problems;

namespace Subdiffusion.Tests.Simulations;

public class AdaptiveStepTests
{
    /// <summary>D^α u + u = f, where u does not vary in space.</summary>
    private static Problem Relaxation => Line.With(new Side(SideKind.Neumann)) with { Reaction = F("-1") };

    // The steps are those of a separate implementation, which takes the longest that keeps the criterion.
    [Theory]
    [InlineData(0, 0.3, 15, 57, 218)]
    [InlineData(0, 0.7, 16, 94, 550)]
    [InlineData(1, 0.3, 17, 65, 245)]
    [InlineData(1, 0.7, 31, 173, 997)]
    public void The_tolerance_is_met_in_about_the_fewest_steps(int kink, double alpha, params int[] fewest)
    {
        string u = $"t^alpha + {kink}*max(t - 0.6, 0)^0.9";
        string derivative = $"gamma(1 + alpha) + {kink}*gamma(1.9)/gamma(1.9 - alpha)*max(t - 0.6, 0)^(0.9 - alpha)";
        Problem problem = Relaxation with { Exact = F(u), Source = F($"{derivative} + {u}") };
        foreach ((double tolerance, int steps) in Enumerable.Zip([1e-2, 1e-3, 1e-4], fewest))
        {
            SolveResult result = Solve.Run(Adaptive(problem, alpha, tolerance, 2));
            Assert.True(result.Simulation!.IsBound);
            Assert.InRange(result.Worst.L2, tolerance / 10, tolerance);
            Assert.InRange(result.Simulation.Times!.Length - 1, 1, 1.5 * steps);
        }
    }

    // Each space holds the profile exactly, so the whole error is in time.
    [Fact]
    public void The_error_stays_under_the_tolerance_through_starts_pulses_and_switches()
    {
        var random = new Random(23);
        for (int trial = 0; trial < 32; trial++)
        {
            double alpha = Between(0.45, 0.95);
            double at = Between(0.1, 0.8);
            double width = Math.Pow(10, Between(-4, -1));
            string Since(double t, double power) => Invariant($"if(t > {t}, omega({power}, t - {t}), 0)");

            // The change of u, and its derivative of order α: a switch, a pulse of the source, a kink, and a pulse of u.
            (double Time, double Power, double Size)[] terms = (trial % 4) switch
            {
                0 => [(at, alpha, 1)],
                1 => [(at, alpha, 5), (at + width, alpha, -5)],
                2 => [(at, Between(alpha + 0.1, 1.5), -2)],
                _ => [(at, 1, 0.1 / width), (at + width, 1, -0.2 / width), (at + 2 * width, 1, 0.1 / width)],
            };
            terms = [(0, Between(alpha, 1.2), Between(0.5, 2)), .. terms];
            string Sum(double order) =>
                string.Join(
                    " + ",
                    terms.Select(term => Invariant($"({term.Size})*") + Since(term.Time, 1 + (term.Power - order)))
                );
            double mu = Math.Pow(10, Between(-2, 0.5));
            Problem problem = Line with
            {
                Diffusivity = F(Invariant($"{mu}")),
                Exact = F($"({Sum(0)})*4*x*(1 - x)"),
                Source = F(Invariant($"({Sum(alpha)})*4*x*(1 - x) + 8*{mu}*({Sum(0)})")),
            };
            double tolerance = Math.Pow(10, Between(-2.5, -1.5));
            SpaceMethod space = random.GetItems([SpaceMethod.Differences, SpaceMethod.Spectral, SpaceMethod.P2], 1)[0];

            SolveResult result = Solve.Run(Adaptive(problem, alpha, tolerance, 6) with { Space = space });
            Assert.True(
                result.Worst.L2 <= tolerance && result.Simulation!.IsBound == true,
                $"trial {trial}: {result.Worst.L2} for {tolerance}, bound {result.Simulation!.IsBound}"
            );
        }

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
    }

    [Fact]
    public void A_narrow_smooth_pulse_is_not_stepped_over()
    {
        // u′ = f, and the pulse has the area 1.
        Problem problem = Relaxation with
        {
            Reaction = F("0"),
            Source = F("exp(-((t - 0.37)/0.001)^2)/(0.001*sqrt(pi))"),
        };
        SolveRequest request = Adaptive(problem, 1, 0.05, 2) with
        {
            Scheme = Scheme.FracCN,
            Reference = ErrorReference.None,
        };
        Assert.Equal(1, Solve.Run(request).SolutionSize, 0.05);
    }

    [Theory]
    [InlineData(Scheme.L1, SpaceMethod.Differences, false)]
    [InlineData(Scheme.L1, SpaceMethod.P1, true)]
    [InlineData(Scheme.FracCN, SpaceMethod.Spectral, false)]
    [InlineData(Scheme.FracCN, SpaceMethod.Compact, false)]
    public void The_chosen_levels_give_the_same_solution_when_they_are_given(
        Scheme scheme,
        SpaceMethod space,
        bool hasSeveralTerms
    )
    {
        Problem problem = Line with
        {
            Exact = F("(1 + t^0.6)*cos(x)"),
            Nonlinear = F("u - u^3"),
            Derivatives = hasSeveralTerms ? [new(F("0.6")), new(F("0.2"), F("1 + t"))] : null,
        };
        SolveRequest request = Adaptive(problem, 0.6, 2e-4, 8) with
        {
            Scheme = scheme,
            Space = space,
            SnapshotTimes = [1],
        };
        Simulation chosen = Solve.Run(request).Simulation!;
        Simulation given = Solve
            .Run(
                request with
                {
                    Tolerance = null,
                    Mesh = TimeMesh.FromNodes(chosen.Times),
                    History = HistoryMethod.Direct,
                }
            )
            .Simulation!;

        Assert.False(chosen.IsBound);
        Assert.True(chosen.Times!.Length > 30);
        Assert.All(chosen.Fields[0].U.Zip(given.Fields[0].U), pair => Assert.Equal(pair.Second, pair.First, 1e-11));
    }

    [Fact]
    public void Two_meshes_show_most_of_the_error()
    {
        SolveRequest request = Adaptive(Relaxation with { Exact = F("t^alpha") }, 0.7, 1e-3, 2);
        double estimate = Solve.Run(request with { Reference = ErrorReference.FinerInTime }).Final.L2;
        Assert.InRange(estimate / Solve.Run(request).Final.L2, 0.5, 0.7);
    }

    [Fact]
    public void A_blow_up_ends_with_its_time()
    {
        // u = 1/(1/2 − t).
        Problem problem = Relaxation with { Reaction = F("0"), Nonlinear = F("u^2"), Initial = F("2") };
        SolveRequest request = Adaptive(problem, 1, 1e-2, 2) with
        {
            Scheme = Scheme.FracCN,
            Reference = ErrorReference.None,
        };
        Assert.Matches(
            @"blows up at t = 0\.(499|500|5,)",
            Assert.Throws<SolveException>(() => Solve.Run(request)).Message
        );
    }

    [Fact]
    public void A_tolerance_out_of_reach_ends_early()
    {
        int steps = 0;
        SolveRequest request = Adaptive(Relaxation with { Exact = F("t^alpha") }, 0.7, 1e-11, 2) with
        {
            Progress = _ => steps++,
        };
        Assert.Contains("1e-11 cannot be met at t = ", Assert.Throws<SolveException>(() => Solve.Run(request)).Message);
        Assert.InRange(steps, 1, 10_000);
    }

    private static SolveRequest Adaptive(Problem problem, double alpha, double tolerance, int intervals) =>
        new(problem, alpha, TimeMesh.Graded(1, 1), intervals) { Tolerance = tolerance };
}
