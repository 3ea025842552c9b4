using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Solver;

public class LibraryExampleTests
{
    [Fact]
    public void The_manuals_example_is_this_code_and_gives_what_it_says()
    {
        var line = new Problem
        {
            Left = 0,
            Right = Math.PI,
            Exact = Formula.Parse("(t^alpha + t^3) * sin(x)"),
        };
        var request = new SolveRequest(line, Alpha: 0.3, TimeMesh.Graded(steps: 24, gamma: 3), Intervals: 37);
        SolveResult result = Solve.Run(request);
        double error = result.Worst.H1; // 1.26e-02

        var allenCahn = new Problem
        {
            Left = 0,
            Right = 2 * Math.PI,
            Bottom = 0,
            Top = 2 * Math.PI,
            LeftSide = Side.Periodic,
            RightSide = Side.Periodic,
            BottomSide = Side.Periodic,
            TopSide = Side.Periodic,
            Diffusivity = Formula.Parse("0.1"),
            Nonlinear = Formula.Parse("u - u^3"),
            Exact = Formula.Parse("(0.2 + t^alpha) * sin(x) * cos(y)"),
        };
        var onSquare = new SolveRequest(allenCahn, Alpha: 0.7, TimeMesh.Graded(steps: 18, gamma: 2.5), Intervals: 15);
        SolveResult spectral = Solve.Run(onSquare with { Space = SpaceMethod.Spectral });

        Near.Errors(Repository.Csv("wide/spectral-periodic.csv")[0], spectral.Error);
        Near.Equal(Repository.Csv("problems/two-powers.csv")[1].Number("error_h1"), error, 1e-9);
        string source = File.ReadAllText(Repository.At("Sweep.Tests/Solver/LibraryExampleTests.cs"));
        Assert.All(Repository.Blocks("docs/library.md", "csharp").Single().Split('\n'), line =>
            Assert.Contains(line, source)
        );
        Assert.Contains($"// {error:0.00e+00}", source);
    }
}
