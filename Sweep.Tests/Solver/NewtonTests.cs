using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;

namespace Subdiffusion.Tests.Solver;

/// <summary>Each step takes the root that tends to u^{n−1} as the step shrinks.</summary>
public class NewtonTests
{
    // With no flux and a uniform start, backward Euler is u − τ g(u) = u^{n−1}, which bisection solves within a bracket.
    [Theory]
    [InlineData("-20*u/(u + 0.01)", 1, 0, 1)]
    [InlineData("-3/(u + 0.1)^2*u", 0.5, 0, 0.5)]
    [InlineData("-9*sqrt(u)", 1, 0, 1)]
    [InlineData("-30*u^0.2", 2, 0, 2)]
    [InlineData("8*u - log((1 + u)/(1 - u))/2", 0.3, 0.3, 1)]
    [InlineData("-6*u*log(u)", 0.01, 0.01, 1)]
    [InlineData("25*(u - u^3)", 0.1, 0.1, 1)]
    [InlineData("25*(u - u^3)", -0.02, -1, -0.02)]
    [InlineData("40*u*(1 - u)", 0.001, 0.001, 1)]
    [InlineData("-50*tanh(20*u)", 1, 0, 1)]
    [InlineData("30*sin(u)", 0.2, 0.2, 3.1416)]
    [InlineData("40 - tan(u)", 0, 0, 1.5707)]
    [InlineData("-4*sin(u)/u", 0.5, -3.14, 0.5)]
    public void A_long_step_takes_the_root_on_its_own_branch(string nonlinear, double start, double low, double high)
    {
        const double Tau = 0.25;
        var g = Formula.Parse(nonlinear);
        Problem problem = Problems.Line.With(Side.Neumann) with
        {
            Derivatives = [new(Problems.F("1"))],
            Nonlinear = g,
            Initial = Problems.F($"{start}"),
        };
        SolveResult result = Solve.Run(new(problem, 0, TimeMesh.Graded(2, 1, 2 * Tau), 8) { KeepSolution = true });

        double u = start;
        foreach (Snapshot level in result.Snapshots.Skip(1))
        {
            double before = u;
            u = Curve.Bisect(
                low,
                high,
                v => v - Tau * g.Evaluate(new Dictionary<string, double> { ["u"] = v }) < before,
                halvings: 200
            );
            Assert.All(level.U, value => Near.Equal(u, value, 1e-9, 1e-13, nonlinear));
        }
    }

    [Theory]
    [InlineData("-40*sqrt(u)", "sin(pi*x)", Scheme.L1, 0, 1)]
    [InlineData("-20*u/(u + 0.01)", "sin(pi*x)", Scheme.L1, 0, 1)]
    [InlineData("30*u - 5*log((1 + u)/(1 - u))", "0.9*sin(pi*x)", Scheme.L1, 0, 1)]
    [InlineData("30*u - 5*log((1 + u)/(1 - u))", "0.9*sin(pi*x)", Scheme.FracCN, 0, 1.2)]
    public void The_solution_stays_where_the_term_is_defined(
        string nonlinear,
        string initial,
        Scheme scheme,
        double least,
        double most
    ) => Assert.All([Problems.Line, Problems.Square], domain =>
        {
            Problem problem = domain with { Nonlinear = Problems.F(nonlinear), Initial = Problems.F(initial) };
            SolveResult result = Solve.Run(
                new(problem, 0.6, TimeMesh.Graded(12, 2), 24) { Scheme = scheme, KeepSolution = true }
            );
            Assert.All(result.Snapshots.SelectMany(snapshot => snapshot.U), u =>
                Assert.InRange(u, least - 1e-14, most)
            );
        });

    [Theory]
    [InlineData("u^2", 10, "blow up")]
    [InlineData("-1/u", 0.1, "undefined")]
    public void A_step_whose_root_turns_back_fails_with_a_remedy(string nonlinear, double start, string cause)
    {
        Problem problem = Problems.Line.With(Side.Neumann) with
        {
            Nonlinear = Problems.F(nonlinear),
            Initial = Problems.F($"{start}"),
        };
        string message = Assert
            .Throws<SolveException>(() => Solve.Run(new(problem, 0.5, TimeMesh.Graded(4, 1), 8)))
            .Message;
        Assert.Contains(cause, message);
        Assert.EndsWith("take shorter steps.", message);
    }
}
