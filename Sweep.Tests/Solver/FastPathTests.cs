using Subdiffusion.Solver;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Stepping;
using static Subdiffusion.Tests.Support.Problems;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Solver;

/// <summary>Each fast path of the general grid, beside the plain one that it stands in for.</summary>
public class FastPathTests
{
    [Fact]
    public void Elimination_in_chunks_agrees_with_elimination_row_by_row()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            Problem problem = Line.With(SideOf((SideKind)(trial % 4))) with
            {
                Diffusivity = F(trial % 3 == 0 ? "exp(12*x)" : "1 + x*(1 - x)"),
                VelocityX = F(trial % 5 < 2 ? "0" : "150*cos(7*x)"),
                Reaction = F("-x"),
            };
            GridOperator a = OperatorOf(problem, random.Next(ChunkedChain.LeastLength + 1, 3000));
            double shift = Math.Pow(10, random.Between(-1, 12));
            double[] right = Noise(a.Grid, random);
            AssertAlike(Solved(inChunks: false), Solved(inChunks: true), 1e-11);

            double[] Solved(bool inChunks)
            {
                var x = new double[right.Length];
                Assert.True(new TridiagonalSolver(a.Grid, inChunks).Solve(a, shift, right, x, 1e-13));
                return x;
            }
        }
    }

    [Theory]
    [InlineData(SideKind.Periodic, SideKind.Periodic, SpaceMethod.Differences)]
    [InlineData(SideKind.Periodic, SideKind.Periodic, SpaceMethod.Spectral)]
    [InlineData(SideKind.Dirichlet, SideKind.Dirichlet, SpaceMethod.Differences)]
    [InlineData(SideKind.Neumann, SideKind.Dirichlet, SpaceMethod.Differences)]
    [InlineData(SideKind.Periodic, SideKind.Neumann, SpaceMethod.Differences)]
    [InlineData(SideKind.Dirichlet, SideKind.Robin, SpaceMethod.Differences)]
    public void Transforms_agree_with_products_of_matrices_and_solve_the_system(
        SideKind inX,
        SideKind inY,
        SpaceMethod space
    )
    {
        var random = new Random(2);
        Side alongY = new(inY, inY == SideKind.Robin ? F("2") : null);
        Problem problem = Square.With(SideOf(inX)) with
        {
            Top = 2.5,
            BottomSide = alongY,
            TopSide = alongY,
            Diffusivity = F("0.3"),
        };
        foreach (int intervals in (int[])[2, 3, 8, 14, 25, 32, 45, 60])
        {
            GridOperator a = OperatorOf(problem, intervals, space);
            double[] right = Noise(a.Grid, random);
            double[] fast = [.. right];
            double[] plain = [.. right];
            var image = new double[right.Length];
            new SeparableOperator(a, default, leastTransformed: 0).Solve(5, fast, fast);
            new SeparableOperator(a, default, leastTransformed: int.MaxValue).Solve(5, plain, plain);
            a.Apply(5 * 0.3, fast, image);
            AssertAlike(plain, fast, 1e-11);
            AssertAlike(right, image, 1e-11);
        }
    }

    [Theory]
    [InlineData(SideKind.Periodic, true, "1 + x + 3*y")]
    [InlineData(SideKind.Neumann, true, "1 + x + 3*y")]
    [InlineData(SideKind.Dirichlet, true, "0.3")]
    [InlineData(SideKind.Periodic, true, "0.3")]
    [InlineData(SideKind.Periodic, false, "1 + x")]
    [InlineData(SideKind.Neumann, false, "1 + x")]
    [InlineData(SideKind.Dirichlet, false, "1 + x")]
    public void The_stencil_of_differences_agrees_with_slopes_and_their_divergence(
        SideKind kind,
        bool square,
        string mu
    )
    {
        var random = new Random(3);
        Problem problem = square
            ? Square.With(SideOf(kind))
            : Line with
            {
                LeftSide = SideOf(kind),
                RightSide = SideOf(kind),
            };
        foreach (int intervals in (int[])[2, 3, 4, 5, 6, 9, 21])
        {
            GridOperator a = OperatorOf(problem with { Diffusivity = F(mu), Reaction = F("x") }, intervals);
            DifferenceStencil stencil = DifferenceStencil.Of(a.Grid, a.Diffusivity, isUniform: mu == "0.3")!;
            double[] u = [.. Enumerable.Range(0, a.Grid.Count).Select(_ => random.NextDouble() - 0.5)];
            (double[] fused, double[] plain) = (new double[u.Length], new double[u.Length]);
            stencil.Apply(7, a.Decay, isDecayUniform: false, u, fused);
            a.ApplyByDirections(7, u, plain);
            AssertAlike(plain, fused, 1e-14);

            ErrorNorms expected = new GridNorms(a.Grid).ByDirections(u, a.Diffusivity);
            ErrorNorms norms = stencil.Norms(u, GridNorms.WeightsOf(a.Grid));
            AssertAlike(
                [1, 1, 1, 1],
                [
                    norms.H1 / expected.H1,
                    norms.Energy / expected.Energy,
                    norms.L2 / expected.L2,
                    norms.Max / expected.Max,
                ],
                1e-14
            );
        }
    }

    [Theory]
    [InlineData("-u*u_x", false, Scheme.L1, true)]
    [InlineData("-u*u_x - 20*step(t - 0.7)*u^3", false, Scheme.L1, true)]
    [InlineData("u - u^3", true, Scheme.L1, true)]
    [InlineData("3*abs(u - 1) - u_x^2", false, Scheme.FracCN, true)]
    [InlineData("u - u^3", false, Scheme.L1, false)]
    public void Newtons_method_finds_the_same_root_from_a_guess(string g, bool square, Scheme scheme, bool smoothMesh)
    {
        Problem problem = (square ? Square : Line) with
        {
            Nonlinear = F(g),
            Exact = F("(1 + t^alpha)*sin(2*x + 0.3)" + (square ? "*cos(y)" : "")),
        };
        TimeMesh mesh = smoothMesh ? TimeMesh.Graded(600, 2) : Wandering(new Random(4), 300, 1.5);
        SolveRequest request = Request(problem, scheme, 0.5, mesh, square ? 12 : 300);
        (double[] plain, long plainIterations) = Solved(predicts: false);
        (double[] fast, long iterations) = Solved(predicts: true);
        AssertAlike(plain, fast, 1e-13);
        Assert.InRange(iterations, mesh.Steps, (smoothMesh ? 0.75 : 1.1) * plainIterations);

        (double[], long) Solved(bool predicts)
        {
            var bound = new BoundProblem(request, default);
            GridSpace? space = null;
            SolveResult result = new TimeLoop(request, bound).Run(
                (size, workspace) =>
                    space = new GridSpace(
                        bound,
                        new Differences().Grid(bound, size),
                        Linearization.None,
                        workspace,
                        predicts
                    )
            );
            return (space!.Solution.ToArray(), result.Iterations!.Value);
        }
    }

    [Theory]
    [InlineData("tanh(4*(x - t))", 0.5, true)]
    [InlineData("exp(-20*(x - t)^2)*t^0.3", 0.8, true)]
    [InlineData("1/(1 + x*t)", 1.5, true)]
    [InlineData("t^(1 + x)", 0.4, true)]
    [InlineData("sqrt(1 + x - t)", 0.4, true)]
    [InlineData("sin(400*x*t)", 0.5, false)]
    public void A_quadrature_at_a_few_places_agrees_with_that_at_every_node(string exact, double alpha, bool hasLowRank)
    {
        CaputoDerivative derivative = new BoundProblem(
            Request(Line with { Exact = F(exact) }, Scheme.L1, alpha, TimeMesh.Graded(9, 1), 2),
            default
        )
            .Source
            .RestDerivative!;
        var points = new Points([.. Enumerable.Range(1, 250).Select(i => i / 250.0)]);
        Dictionary<Expr, Skeleton> skeletons = [];
        int steps = hasLowRank ? 16 : 2;
        for (int n = 1; n <= steps; n++)
        {
            double t = Math.Pow((double)n / steps, 2);
            (double[] few, double[] all) = (new double[points.Count], new double[points.Count]);
            derivative.AddTo(points, t, few, skeletons);
            derivative.AddTo(points, t, all);
            AssertAlike(all, few, 1e-11);
        }

        Assert.Equal(hasLowRank, Assert.Single(skeletons.Values).Rank is not null);
    }

    [Fact]
    public void A_skeleton_gives_up_when_its_witnesses_disagree()
    {
        var points = new Points([.. Enumerable.Range(1, 250).Select(i => i / 250.0)]);
        var result = new double[points.Count];
        Assert.False(new Skeleton(Expr.X * Expr.T, points, default).TryAdd(1, Squares, result));
        Assert.All(result, value => Assert.Equal(0, value));

        static double Squares(Points some, double[] values)
        {
            Vectors.Multiply(values, some.X, some.X);
            return 0;
        }
    }

    [Fact]
    public void A_reaction_that_outweighs_the_shift_along_a_front_leaves_the_iteration_short()
    {
        // Newton's matrix of a long Allen–Cahn step: κ = 3u² − 1 is −1 on the front, and the shift is less than 1.
        Problem problem = Square.With(Side.Periodic) with
        {
            Diffusivity = F("2.5e-4"),
            Reaction = F("1 - 3*tanh(10*(cos(2*pi*x) + cos(2*pi*y) - 0.5))^2"),
        };
        GridOperator a = OperatorOf(problem, 96);
        double[] right = Noise(a.Grid, new Random(4));
        (double[] x, double[] image) = (new double[right.Length], new double[right.Length]);
        var solver = new RectangleSolver(a.Grid, default);
        Assert.True(solver.Solve(a, 0.5, right, x, 1e-10));

        Assert.True(new ConjugateGradients(right.Length).Solve(solver, right, x, 1e-10, 50));
        a.Apply(0.5, x, image);
        AssertAlike(right, image, 1e-8);
    }

    private static GridOperator OperatorOf(Problem problem, int intervals, SpaceMethod space = SpaceMethod.Differences)
    {
        var bound = new BoundProblem(Request(problem, Scheme.L1, 0.5, TimeMesh.Graded(1, 1), intervals), default);
        var equation = new GridEquation(bound, ((GridFamily)SpaceList.Of(space)).Grid(bound, intervals));
        equation.MoveTo(1);
        return equation.Operator;
    }

    private static double[] Noise(Grid grid, Random random)
    {
        double[] values = [.. Enumerable.Range(0, grid.Count).Select(_ => random.Between(-1, 1))];
        grid.ClearFixed(values);
        return values;
    }

    private static void AssertAlike(double[] expected, double[] actual, double share) =>
        Assert.InRange(
            expected.Zip(actual, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max),
            0,
            share * Vectors.MaxAbs(expected)
        );
}
