using Subdiffusion.Solver;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using static Subdiffusion.Tests.Elements.Posed;

namespace Subdiffusion.Tests.Elements;

/// <summary>Finite elements and compact differences, against what theory says of them.</summary>
public class ElementTests
{
    private const string Wave = "exact: (1 + t^alpha)*exp(x/2)*cos(y)";

    // L1 is exact for a line in t, so a polynomial of the space's degree must come out to rounding.
    [Theory]
    [InlineData("p1", Plate, "1 + 2*x - 3*y", "{hole: {type: robin, transfer: 2 + x}}")]
    [InlineData("p2", Plate, "x^2 - 2*x*y + 3*y^2 + x", "{'2': neumann}")]
    [InlineData("p2", Ell, "x^2 + x*y", "neumann")]
    [InlineData("p1", Square, "x - y", "{left: {type: neumann, value: '-(1 + t)*(1.5 + y)'}}")]
    public void The_patch_test_is_passed(string space, string domain, string polynomial, string boundary)
    {
        string terms = "diffusivity: [[2 + y, 0.5], [0.5, 1 + t]], velocity: [y, 1], reaction: x, nonlinear: -u^2/9";

        SolveResult result = Of(
                $"{domain}, {terms}, boundary: {boundary}, exact: (1 + t)*({polynomial})",
                $"space: {space}, M: 3"
            )
            .Solved();

        Assert.All(Errors(result), error => Assert.InRange(error, 0, 1e-11));
    }

    [Theory]
    [InlineData("p1", 8)]
    [InlineData("p2", 8)]
    [InlineData("compact", 8)]
    public void The_orders_along_M_are_the_family_s(string space, int size)
    {
        Posed posed = Of($"{Square}, exact: (1 + t)*sin(2*x + y)", $"space: {space}, N: 2, M: {size}");

        ErrorNorms coarse = posed.Solved().Final;
        ErrorNorms fine = posed.With(request => request with { Intervals = 2 * size }).Solved().Final;

        Assert.All([Norm.H1, Norm.L2], norm =>
            Near.Equal(posed.Family.Order(norm), Math.Log2(coarse[norm] / fine[norm]), 0.03)
        );
    }

    [Theory]
    [InlineData("p1", Ell)]
    [InlineData("p2", Plate)]
    [InlineData("p2", "domain: [0, 2]")]
    [InlineData("compact", Square)]
    public void A_much_finer_solve_measures_nearly_as_the_exact_solution_does(string space, string domain)
    {
        string exact = domain.EndsWith("2]", StringComparison.Ordinal) ? "t*sin(2*x)" : "t*sin(2*x + y)";
        Posed posed = Of(
                $"{domain}, diffusivity: 2 + t, exact: {exact}",
                $"space: {space}, N: 2, M: {(domain == Plate ? 1 : 3)}"
            )
            .With(request => request with { MeasureReference = true });

        SolveResult expected = posed.Solved();
        SolveResult result = posed
            .With(request => request with { Reference = ErrorReference.Fine, FineIntervals = 9 * request.Intervals })
            .Solved();

        Assert.All(Errors(expected).Zip(Errors(result)), pair => Near.Equal(pair.First, pair.Second, 0.03));
        Assert.All(Enum.GetValues<Norm>(), norm =>
            Near.Equal(expected.ReferenceFinal!.Value[norm], result.ReferenceFinal!.Value[norm], 0.01)
        );
    }

    [Theory]
    [InlineData("p1", "[[2 + x, y/3], [y/3, 1]]")]
    [InlineData("p2", "1 + t")]
    public void The_separated_error_is_the_integrated_one(string space, string diffusivity)
    {
        var elements = (LagrangeElements)
            Of($"{Plate}, diffusivity: {diffusivity}, {Wave} + t^2*x^3", $"space: {space}, M: 2").Discretised();
        var random = new Random(3);
        double[] u =
        [
            .. SampledField
                .Once(elements.Data.Exact!, elements.Nodes, 0.7, default)
                .Select(value => value + 1e-3 * random.NextDouble()),
        ];

        (ErrorNorms plain, ErrorNorms fast) = (
            new IntegratedError(elements).Of(u, 0.7),
            new SeparatedError(elements).Of(u, 0.7)
        );

        Assert.True(SeparatedError.Takes(elements.Data));
        Assert.All(Enum.GetValues<Norm>(), norm => Near.Equal(plain[norm], fast[norm], 1e-10));
    }

    // The fewest Gauss points, which the oracle's small meshes never get. The norms of sin 3x sin 2y less its
    // interpolant are held to those by the finest rule.
    [Theory]
    [InlineData("p1", 1, 25)]
    [InlineData("p2", 2, 25)]
    public void The_coarsest_rule_integrates_an_error_well(string space, int degree, int size)
    {
        var elements = (LagrangeElements)
            Of($"{Square}, exact: sin(3*x)*sin(2*y)", $"space: {space}, M: {size}").Discretised();
        var finest = new CellQuadrature(elements.Cells, elements.Nodes, new(2, degree, 9), () => [], default);
        var error = new double[finest.Points.Count];

        finest.Evaluate(Part.Value, elements.Initial, error);
        Vectors.AddScaled(error, -1, SampledField.Once(elements.Data.Exact!, finest.Points, 0, default));

        Assert.Equal((degree + 2) * (degree + 2), elements.Quadrature.PerCell);
        Near.Equal(Math.Sqrt(finest.Inner(error, error)), elements.Error(elements.Initial, 0).L2, 2e-5);
    }

    [Theory]
    [InlineData("domain: [0, 1]", "x < 0.37", 0.37)]
    [InlineData(Square, "x + 2*y < 0.83", 0.83 * 0.83 / 4)]
    public void The_l2_projection_keeps_the_mean_of_a_step_inside_cells(string domain, string step, double mean)
    {
        Discretisation space = Of($"{domain}, boundary: neumann, initial: {step}", "projection: l2, space: p2, M: 5")
            .Discretised();

        Near.Equal(mean, space.Mass.Times(space.Initial).Sum(), 1e-11);
    }

    [Fact]
    public void A_projected_step_has_order_two_in_N_and_in_M_with_the_corrected_quadrature()
    {
        Assert.InRange(
            Math.Log2(Error(20, 32, ErrorReference.FinerInTime) / Error(40, 32, ErrorReference.FinerInTime)),
            1.95,
            2.15
        );
        Assert.InRange(
            Math.Log2(Error(10, 16, ErrorReference.FinerInSpace) / Error(10, 64, ErrorReference.FinerInSpace)) / 2,
            1.95,
            2.05
        );

        static double Error(int steps, int size, ErrorReference finer) =>
            Of("domain: [0, 1], initial: x < 0.37", $"scheme: cq-bdf2-corrected, projection: l2, N: {steps}, M: {size}")
                .Against(finer)
                .Solved()
                .Final.L2;
    }

    [Theory]
    [InlineData("dirichlet")]
    [InlineData("neumann")]
    public void Each_projection_is_the_nearest_in_its_norm(string boundary)
    {
        (ErrorNorms nodal, ErrorNorms l2, ErrorNorms ritz) = (Missed("nodal"), Missed("l2"), Missed("ritz"));

        Assert.True(l2.L2 < Math.Min(nodal.L2, ritz.L2));
        Assert.True(ritz.Energy < Math.Min(nodal.Energy, l2.Energy));

        ErrorNorms Missed(string projection)
        {
            Discretisation space = Of(
                    $"{Plate}, diffusivity: [3 + x, 1], boundary: {boundary}, {Wave}",
                    $"projection: {projection}, M: 2"
                )
                .Discretised();
            return space.Error(space.Initial, 0);
        }
    }

    [Fact]
    public void On_an_interval_the_ritz_projection_is_the_interpolant_with_the_right_mean()
    {
        Discretisation space = Of("domain: [0, 1], boundary: neumann, initial: x^2", "projection: ritz, M: 4")
            .Discretised();

        // The interpolant lies h²/6 too high on average.
        Assert.All(space.Nodes.X.Zip(space.Initial), node =>
            Near.Equal(node.First * node.First - 1.0 / 96, node.Second, 0, 1e-14)
        );
    }

    [Theory]
    [InlineData("p1")]
    [InlineData("compact")]
    public void Newton_s_method_stays_where_g_is_defined(string space)
    {
        // A whole Newton step from 1 would go below 0.
        SolveResult result = Of(
                "domain: [0, 1], nonlinear: -60*log(u) - 200, initial: 1, boundary: "
                    + (space == "p1" ? "neumann" : "periodic"),
                $"space: {space}, N: 1, M: 4"
            )
            .With(request => request with { KeepSolution = true })
            .Solved();

        // L1's one step is (u − 1)/Γ(3/2) = g(u).
        Assert.All(result.Snapshots[^1].U, u =>
            Near.Equal((u - 1) * 2 / Math.Sqrt(Math.PI), -60 * Math.Log(u) - 200, 1e-11)
        );
    }

    [Theory]
    [InlineData("reaction: 30", "Steps are too long for the reaction")]
    [InlineData("velocity: [100, 0]", "reaches 12.5")]
    [InlineData("reaction: 15, velocity: [5, 0]", null)]
    public void Doubts_are_reported(string terms, string? doubt)
    {
        IReadOnlyList<string> warnings = Of($"{Square}, {terms}, source: 1", "N: 2, M: 4").Solved().Warnings;

        Assert.Equal(
            doubt is null ? [] : [true],
            warnings.Select(warning => warning.Contains(doubt ?? "", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("p2", 31, 51)]
    [InlineData("p1", 3, 4)]
    [InlineData("compact", 53, 51)]
    public void A_rectangle_s_snapshot_is_a_thinned_lattice(string space, int size, int kept)
    {
        Posed posed = Of("domain: [[0, 1], [2, 5]], exact: t*(x + 10*y)", $"space: {space}, N: 1, M: {size}");

        Snapshot last = posed.With(request => request with { KeepSolution = true }).Solved().Snapshots[^1];

        Assert.Equal((kept, kept, 1, 5), (last.X.Count, last.Y!.Count, last.X[^1], last.Y[^1]));
        Assert.All(last.U.Index(), node =>
            Near.Equal(last.X[node.Index % kept] + 10 * last.Y[node.Index / kept], node.Item, 1e-10)
        );
    }

    [Theory]
    [InlineData(1, 40)]
    [InlineData(60, 1)]
    public void A_triangulation_s_snapshot_has_a_bounded_size_and_covers_the_domain(int divisionsInTheFile, int size)
    {
        SpaceData data = Of($"{Ell}, initial: x - 2*y", "M: 1").Discretised().Data;
        var divided = new DividedTriangles(data.Triangulation!, divisionsInTheFile, 1, default);
        var list = new TriangleList(
            [.. divided.Nodes.X.Zip(divided.Nodes.Y!, (x, y) => new Vertex(x, y))],
            [.. divided.Cells.Nodes.Chunk(3).Select(cell => new Triangle(cell[0], cell[1], cell[2]))]
        );
        var space = new LagrangeElements(data with { Triangulation = Triangulation.Of(list) }, size, 1);

        (double[] x, double[] y, int[] triangles, double[] u) = space.OnTriangles(space.Initial);

        Assert.InRange(triangles.Length / 3, 2000, 10_000);
        Near.Equal(
            3,
            triangles
                .Chunk(3)
                .Sum(c => Vertex.Turn(new(x[c[0]], y[c[0]]), new(x[c[1]], y[c[1]]), new(x[c[2]], y[c[2]]))) / 2,
            0.05
        );
        Assert.All(u.Index(), node => Near.Equal(x[node.Index] - 2 * y[node.Index], node.Item, 0, 1e-14));
    }

    [Theory]
    [InlineData("p2", Reduction.Off)]
    [InlineData("p1", Reduction.Auto)]
    [InlineData("compact", Reduction.Off)]
    public void A_long_solve_is_cancelled(string space, Reduction reduction)
    {
        Posed posed = Of($"{Square}, {Wave}", $"space: {space}, N: 100000, M: 300")
            .With(request => request with { Reduction = reduction });

        Assert.Throws<OperationCanceledException>(() => posed.Solved(Cancellations.Soon()));
    }

    internal static double[] Errors(SolveResult result) =>
        [
            .. new[] { result.Worst, result.Final }.SelectMany(norms =>
                Enum.GetValues<Norm>().Select(norm => norms[norm])
            ),
        ];
}
