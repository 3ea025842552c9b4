using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Solver;

public class LibraryExampleTests
{
    [Fact]
    public void The_manuals_example_is_this_code_and_gives_what_it_says()
    {
        var problem = new Problem
        {
            Left = 0,
            Right = Math.PI,
            Exact = Formula.Parse("(t^alpha + t^3) * sin(x)"),
        };
        var request = new SolveRequest(problem, Alpha: 0.3, TimeMesh.Graded(steps: 24, gamma: 3), Intervals: 37);
        SolveResult result = Solve.Run(request);
        double error = result.Worst.H1; // 1.26e-02

        Near.Equal(Repository.Csv("problems/two-powers.csv")[1].Number("error_h1"), error, 1e-9);
        string source = File.ReadAllText(Repository.At("Sweep.Tests/Solver/LibraryExampleTests.cs"));
        Assert.All(Repository.Blocks("docs/library.md", "csharp").Single().Split('\n'), line =>
            Assert.Contains(line, source)
        );
        Assert.Contains($"// {error:0.00e+00}", source);
    }
}
