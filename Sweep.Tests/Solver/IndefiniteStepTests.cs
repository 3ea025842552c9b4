using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Solver;

public class IndefiniteStepTests
{
    // sin x is an eigenvector of the differences, so each step of backward Euler divides it by 1 + τ (λ − c).
    [Theory]
    [InlineData(7, 60)]
    [InlineData(100, 200)]
    [InlineData(5000, 30)]
    public void An_indefinite_step_on_an_interval_is_solved_and_told(int intervals, double reaction)
    {
        Problem problem = Problems.Line with
        {
            Right = Math.PI,
            Derivatives = [new(Problems.F("1"))],
            Reaction = Problems.F($"{reaction}"),
            Initial = Problems.F("sin(x)"),
        };
        SolveResult result = Solve.Run(new(problem, 0, TimeMesh.Graded(2, 1), intervals) { KeepSolution = true });

        double lambda = Math.Pow(2 * intervals / Math.PI * Math.Sin(Math.PI / (2 * intervals)), 2);
        double factor = Math.Pow(1 + (lambda - reaction) / 2, -2);
        Snapshot last = result.Snapshots[^1];
        Assert.All(last.X, (x, i) => Near.Equal(factor * Math.Sin(x), last.U[i], 1e-9, 1e-14));
        Assert.Contains(result.Warnings, warning => warning.Contains("indefinite", StringComparison.Ordinal));
    }
}
