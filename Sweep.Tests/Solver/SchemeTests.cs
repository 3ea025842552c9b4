using Subdiffusion.Solver;
using Subdiffusion.Solver.Time;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

/// <summary>What each scheme says of itself, against what it does.</summary>
[Trait("Category", "Numerics")]
public class SchemeTests
{
    private const double OrderTolerance = 0.12;

    public static TheoryData<Scheme> Schemes => [.. Enum.GetValues<Scheme>()];

    [Fact]
    public void The_list_follows_the_stored_numbers_and_has_each_name_once()
    {
        Assert.Equal(Enum.GetValues<Scheme>().Length, SchemeList.All.Count);
        Assert.Equal(
            ["l1", "fraccn", "l2", "l1-2", "cq-bdf1", "cq-bdf2", "cq-bdf2-corrected"],
            SchemeList.All.Take(7).Select(scheme => scheme.Name)
        );
        Assert.Distinct(SchemeList.All.SelectMany(scheme => scheme.Aliases.Append(scheme.Name)));
    }

    [Theory, MemberData(nameof(Schemes))]
    public void A_scheme_reaches_its_orders_over_time_and_at_T(Scheme id)
    {
        TimeScheme scheme = SchemeList.Of(id);
        foreach ((double alpha, double sigma, double gamma) in Studies(scheme))
        {
            SolveRequest request = Request(
                Exactly("t^sigma*x*(1 - x)", "0.1"),
                id,
                alpha,
                TimeMesh.Graded(1, 1),
                4,
                sigma
            );
            (double overTime, double atEnd) = Orders(request, gamma);
            string what = $"α = {alpha}, σ = {sigma}, γ = {gamma}";
            Near.Equal(
                scheme.OrderOverTime(alpha, sigma, gamma)!.Value,
                overTime,
                0,
                OrderTolerance,
                $"over time, {what}"
            );
            double predicted = scheme.OrderAtEnd(alpha, sigma, gamma, sourcePower: sigma)!.Value;

            // The mean of a source that is regular at t = 0 corrects the start, which the prediction does not count on.
            bool gains = scheme.Definition.SourceAtLevels && sigma == alpha;
            Near.Equal(predicted, gains ? Math.Min(atEnd, predicted) : atEnd, 0, OrderTolerance, $"at T, {what}");
        }
    }

    [Theory, MemberData(nameof(Schemes))]
    public void The_consistency_error_has_its_predicted_order(Scheme id)
    {
        TimeScheme scheme = SchemeList.Of(id);
        foreach ((double alpha, double sigma, double gamma) in Studies(scheme))
        {
            double Error(int steps) =>
                Theory.Measure(new(id, alpha, TimeMesh.Graded(steps, gamma)), sigma).Consistency!.Value;
            double predicted = Math.Min(gamma * sigma, scheme.ConsistencyOrder(alpha)!.Value);
            Near.Equal(predicted, Math.Log2(Error(200) / Error(400)), 0, OrderTolerance, $"σ = {sigma}, γ = {gamma}");
        }
    }

    [Theory]
    [InlineData(Scheme.L2, false)]
    [InlineData(Scheme.L12, false)]
    [InlineData(Scheme.CqBdf1, true)]
    [InlineData(Scheme.CqBdf2, false)]
    public void The_diagnostics_see_the_weights_that_turn_negative_near_order_1(Scheme id, bool monotone)
    {
        // At order 1 the weights are those of backward Euler, 1 and 0, or of BDF2, 3/2 and −1/2.
        Diagnostics measured = Theory.Measure(new(id, 0.9, TimeMesh.Graded(20, 1)));
        Assert.Equal(monotone, measured.A1Holds);
        Assert.Equal(monotone, measured.PiA is not null);
    }

    // The highest order sets the rate. A varying one is highest at T here, where it is 0.6.
    [Theory]
    [InlineData(Scheme.L1, "1;0.5", 1)]
    [InlineData(Scheme.FracCN, "1", 1)]
    [InlineData(Scheme.L2, "1;0.5", 1)]
    [InlineData(Scheme.L12, "0.7;0.1", 0.7)]
    [InlineData(Scheme.CqBdf1, "0.7;0.2", 0.7)]
    [InlineData(Scheme.CqBdf2, "1;0.5", 1)]
    [InlineData(Scheme.FracCN, "0.2 + 0.4*t", 0.6)]
    public void Other_derivatives_reach_the_best_order_of_the_highest(Scheme id, string orders, double highest)
    {
        Problem problem = Exactly("t^4*x*(1 - x)", "0.1") with
        {
            Derivatives =
            [
                .. orders.Split(';').Select(order => new Derivative(Formula.Parse(order), Formula.Parse("1 + t"))),
            ],
        };
        (double overTime, double atEnd) = Orders(Request(problem, id, 0.5, TimeMesh.Graded(1, 1), 4), gamma: 1);
        Assert.All([overTime, atEnd], order =>
            Near.Equal(SchemeList.Of(id).BestOrder(highest)!.Value, order, 0, OrderTolerance)
        );
    }

    [Theory]
    [InlineData(Scheme.CqBdf2, 1)]
    [InlineData(Scheme.CqBdf2Corrected, 2)]
    public void The_correction_restores_order_2_at_T_for_smooth_data(Scheme id, double order)
    {
        var problem = new Problem
        {
            Left = 0,
            Right = 1,
            Initial = Formula.Parse("sin(pi*x)"),
            Source = Formula.Parse("x*cos(t)"),
        };
        SolveRequest request = Request(problem, id, 0.4, TimeMesh.Graded(1, 1), 8) with
        {
            Reference = ErrorReference.FinerInTime,
        };
        Near.Equal(order, Orders(request, gamma: 1).AtEnd, 0, OrderTolerance);
        Assert.Equal(order, SchemeList.Of(id).OrderAtEnd(0.4, 0.4, 1, sourcePower: 1));
    }

    [Fact]
    public void The_corrected_scheme_predicts_nothing_at_T_without_ground()
    {
        TimeScheme scheme = SchemeList.Of(Scheme.CqBdf2Corrected);
        Assert.Null(scheme.OrderAtEnd(alpha: 0.5, sigma: 0.5, gamma: 1));
        Assert.Null(scheme.OrderAtEnd(alpha: 0.5, sigma: 0.3, gamma: 1, sourcePower: 1));
    }

    [Theory]
    [InlineData(Scheme.L2)]
    [InlineData(Scheme.L12)]
    public void Parabolas_warn_of_the_meshes_on_which_they_overshoot(Scheme id)
    {
        SolveResult steep = Run(id, 9);
        Assert.InRange(steep.Worst.Max / Run(Scheme.L1, 9).Worst.Max, 100, 1000);
        Assert.Contains("511 times the one before", Assert.Single(steep.Warnings), StringComparison.Ordinal);
        Assert.Empty(Run(id, 5).Warnings);

        static SolveResult Run(Scheme scheme, double gamma) =>
            Solve.Run(Request(Exactly("t^alpha*x*(1 - x)"), scheme, 0.1, TimeMesh.Graded(40, gamma), 4));
    }

    /// <summary>Held back by the solution, partly freed by the mesh, and not held back.</summary>
    private static IEnumerable<(double Alpha, double Sigma, double Gamma)> Studies(TimeScheme scheme)
    {
        yield return (0.6, 0.6, 1);
        yield return (0.8, 1.2, 1);
        yield return (0.7, 3.5, 1);
        if (scheme.RefuseUnequalSteps() is null)
        {
            yield return (0.5, 0.3, 1.2);
            yield return (0.6, 0.6, 5);
        }
    }

    // The differences are exact in x for these solutions, so all of the error is in time.
    private static (double OverTime, double AtEnd) Orders(SolveRequest request, double gamma)
    {
        SolveResult coarse = Solve.Run(request with { Mesh = TimeMesh.Graded(1024, gamma) });
        SolveResult fine = Solve.Run(request with { Mesh = TimeMesh.Graded(2048, gamma) });
        return (Math.Log2(coarse.Worst.H1 / fine.Worst.H1), Math.Log2(coarse.Final.H1 / fine.Final.H1));
    }
}
