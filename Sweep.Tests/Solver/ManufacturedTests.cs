using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

public class ManufacturedTests
{
    // From mpmath in 40 digits: by quadrature after a change of variable, by series, or in closed form.
    [Theory]
    [InlineData("exp(-t)", 0.3, 0.7, -0.58085153500769853)]
    [InlineData("exp(-t)", 0.999999, 0.7, -0.49658583260798687)]
    [InlineData("t*log(t)", 0.5, 0.9, 0.30073250923944284)]
    [InlineData("sin(40*t)", 0.8, 1.5, -19.128960038278755)]
    [InlineData("exp(t^0.05)", 0.1, 1e-6, 2.4501117836869988)]
    [InlineData("t^0.3*cos(t)", 0.9, 2, -1.2140367033981423)]
    [InlineData("1/(1 + t)", 0.01, 3, -0.74090718574708385)]
    [InlineData("abs(t - 0.3)", 0.5, 1, 0.75976032066974666)]
    public void The_quadrature_gives_the_Caputo_derivative(string exact, double alpha, double t, double expected)
    {
        Near.Equal(expected, Integrated(Formula.Parse(exact).Bind(_ => Expr.T), alpha, t), 2e-12);
        Near.Equal(expected, Bind(Exactly(exact), alpha).Source.At(0.5, 0, t), 2e-12);
    }

    [Theory]
    [InlineData("3*t^0.4 - sqrt(2*t)*t + 5")]
    [InlineData("omega(1.3, t)/2 + (1 + t)*(t - 2)")]
    [InlineData("mittag_leffler(0.6, -2*t^0.6)")]
    [InlineData("mittag_leffler(0.3, t^0.3/2)")]
    [InlineData("t^0.7*mittag_leffler(0.8, 1.7, -t^0.8)")]
    [InlineData("t*mittag_leffler(1.5, 2, -9*t^1.5)")]
    [InlineData("3*exp(1 - 30*t) + 2^t + e^(t/2)")]
    [InlineData("sin(25*t - 1) - cos(2 - t)/2")]
    public void Closed_forms_are_found_and_agree_with_the_quadrature(string text)
    {
        Expr v = Formula.Parse(text).Bind(_ => Expr.T);
        Assert.All(PowerTerm.Expand(v), term => Assert.NotNull(term.Caputo(0.6)));
        Near.Equal(Integrated(v, 0.6, 0.8), Bind(Exactly(text), 0.6).Source.At(0.5, 0, 0.8), 2e-12);
    }

    [Theory]
    [InlineData("t*log(t) + 2", 2)]
    [InlineData("t^0.01*log(t)^2*x + x", 0.5)]
    [InlineData("sin(t)/t", 1)]
    [InlineData("expm1(t)/t", 1)]
    [InlineData("exp(-1/t) + sin(x*t)/t", 0.5)]
    public void The_initial_value_is_the_limit(string exact, double expected) =>
        Near.Equal(
            expected,
            SampledField.Once(Bind(Exactly(exact), 0.5).Initial, new Points([0.5]), 0, default)[0],
            1e-14
        );

    [Theory]
    [InlineData("log(t)*x")]
    [InlineData("sin(1/t)")]
    [InlineData("t^-0.5")]
    [InlineData("(1 - cos(x*t))/t^2")]
    public void A_limit_that_is_missing_or_lost_to_rounding_fails(string exact) =>
        Assert.Contains(
            "limit as t → 0",
            Assert
                .Throws<SolveException>(() =>
                    Solve.Run(Request(Exactly(exact), Scheme.L1, 0.5, TimeMesh.Graded(4, 1), 4))
                )
                .Message
        );

    // The first step is 1e-15 long, and the first node 5e-5 from the end: there the plain formulas are noise.
    [Theory]
    [InlineData("sin(x)*(exp(t) - 1)/t", "sin(x)*mittag_leffler(1, 2, t)")]
    [InlineData("x^2*(1 + t)^(1/t)", "x^2*exp(log1p(t)/t)")]
    [InlineData("x^2*(exp(sqrt(t)) - 1)/sqrt(t)", "x^2*mittag_leffler(1, 2, sqrt(t))")]
    [InlineData("(1 + sqrt(t))*(1 - cos(x))/x^2", "(1 + sqrt(t))*mittag_leffler(2, 3, -x^2)")]
    [InlineData("(1 + sqrt(t))*sin(pi*x)/(1 - x)", "(1 + sqrt(t))*pi*mittag_leffler(2, 2, -pi^2*(1 - x)^2)")]
    [InlineData("sin(x*(1 + t))/x", "(1 + t)*mittag_leffler(2, 2, -(x*(1 + t))^2)", 50)]
    public void A_removable_singularity_solves_like_its_regular_twin(string exact, string twin, int intervals = 20_000)
    {
        Near.Equal(Error(twin), Error(exact), 1e-6);

        double Error(string text) =>
            Solve.Run(Request(Exactly(text), Scheme.L1, 0.5, TimeMesh.Graded(32, 10), intervals)).Worst.H1;
    }

    [Fact]
    public void An_overflow_names_its_part_and_a_mend()
    {
        Problem problem = Exactly("exp(1000*t)*erfc(sqrt(1000*t))*sin(pi*x)") with { Source = Formula.Parse("0") };
        SolveRequest request = Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(4, 1), 4);
        Assert.Contains(
            "is not finite at t = 0.75: `exp(1000*t)` overflows; write exp(z^2)*erfc(z) as erfcx(z)",
            Assert.Throws<SolveException>(() => Solve.Run(request)).Message
        );
    }

    [Theory]
    [InlineData("omega(1.5, t)*sin(x)", 1, false)]
    [InlineData("-(t + 1)*x*(1 - x)/(2 + t) + (x*t)^2 - x", 3, false)]
    [InlineData("x*t + sin(x*t)", 1, true)]
    [InlineData("exp(-t)*sin(pi*(x - t) + 1)", 2, false)]
    [InlineData("cos(x^2 + t^2 - x)", 2, false)]
    [InlineData("cos(x + t + x*t)", 0, true)]
    [InlineData("2*t*sum(k, 1, 100, exp(-k*t)*sin(k*x)/k^3)", 100, false)]
    public void Sums_of_products_are_recognised(string text, int products, bool rest)
    {
        Separation parts = Separation.Of(Formula.Parse(text).Bind(name => new Name(name)));
        Assert.Equal((products, rest), (parts.Products.Count, !parts.Rest.IsZero));
        Near.Equal(
            Formula.Parse(text).Evaluate(new Dictionary<string, double> { ["x"] = 0.3, ["t"] = 0.8 }),
            Bind(Exactly(text), 0.5).Exact!.At(0.3, 0, 0.8),
            1e-15
        );
    }

    [Fact]
    public void A_removable_kink_on_a_node_keeps_its_second_derivative() =>
        Assert.InRange(
            Solve.Run(Request(Exactly("abs(x - 0.5)^2*t"), Scheme.L1, 0.5, TimeMesh.Graded(4, 1), 8)).Worst.Max,
            0,
            1e-15
        );

    [Fact]
    public void A_formula_that_does_not_separate_solves_like_its_separated_twin()
    {
        ErrorNorms Errors(string exact) =>
            Solve.Run(Request(Exactly(exact, "1 + x", "x"), Scheme.FracCN, 0.4, TimeMesh.Graded(12, 2), 300)).Worst;
        Near.Equal(Errors("exp(x)*exp(sqrt(t))").H1, Errors("exp(x + sqrt(t))").H1, 1e-9);
    }

    [Fact]
    public void Data_that_disagree_with_the_exact_solution_are_pointed_out()
    {
        Problem right = Exactly("t*sin(pi*x)") with
        {
            Source = Formula.Parse("(omega(2 - alpha, t) + pi^2*t)*sin(pi*x)"),
            Initial = Formula.Parse("0"),
            RightValue = Formula.Parse("0"),
        };
        Assert.Empty(Warnings(right));
        Assert.Contains("jumps at x = 0.3", Assert.Single(Warnings(Exactly("t*x*(1 - x)", "2 + sign(x - 0.3)"))));
        Assert.Contains("jumps at x = 0.5", Assert.Single(Warnings(Exactly("t*abs(x - 0.5)"))));
        Assert.Empty(Warnings(Exactly("t*abs(x - 0.5)^3", "1 + abs(x - 0.3)")));
        Assert.Contains(
            "The source does not fit the exact solution: it is off by 19.2 at x = 0.457, t = 0.983",
            Assert.Single(Warnings(right with { Source = Formula.Parse("(omega(2 - alpha, t) - pi^2*t)*sin(pi*x)") }))
        );
        Assert.Contains("initial value", Assert.Single(Warnings(right with { Initial = Formula.Parse("x") })));
        Assert.Contains(
            "right boundary value",
            Assert.Single(Warnings(right with { RightValue = Formula.Parse("t") }))
        );

        static IReadOnlyList<string> Warnings(Problem problem) =>
            Solve.Run(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(4, 1), 8)).Warnings;
    }

    private static double Integrated(Expr v, double alpha, double t)
    {
        Span<double> value = [0];
        new CaputoQuadrature(v, "v", default).AddTo(new Points([0]), alpha, t, weight: 1, value);
        return value[0];
    }

    private static BoundProblem Bind(Problem problem, double alpha) =>
        new(Request(problem, Scheme.L1, alpha, TimeMesh.Graded(1, 1), 2), default);
}
