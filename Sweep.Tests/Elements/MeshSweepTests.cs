using System.Text.RegularExpressions;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using static Subdiffusion.Tests.Elements.Posed;

namespace Subdiffusion.Tests.Elements;

/// <summary>Elements, compact differences and tensors, from the text of a sweep to its verdicts.</summary>
public class MeshSweepTests
{
    [Theory]
    [InlineData("p1", "domain: [0, 1], boundary: periodic", "`space: p1` takes no periodic side")]
    [InlineData(
        "p1",
        $"{Plate}, boundary: {{holes: neumann}}",
        "no side `holes`. Its sides are `outer wall` (1), `hole` (2)"
    )]
    [InlineData("p1", $"{Plate}, boundary: periodic", "a triangulation has no periodic side")]
    [InlineData("p1", "domain: {file: absent.msh}", "in `absent.msh`: there is no such file")]
    [InlineData("p1", "domain: {file: ../../meshes/refused-quadrilaterals.msh}", "quadrilateral")]
    [InlineData("p1", "domain: {vertices: [[0, 0], [1, 0], [0, 1]], triangles: [[0, 1, 2]]}", "from 1 to 3")]
    [InlineData("p1", "domain: {vertices: [[0, 0], [1, 0], [2, 0]], triangles: [[1, 2, 3]]}", "riangle 1")]
    [InlineData("p1", "domain: {vertices: [[0, 0], [1, 0], [0]], triangles: [[1, 2, 3]]}", "is 2 numbers")]
    [InlineData("p1", "domain: {vertices: [[0, 0]]}", "either `file`, or")]
    [InlineData("p1", $"{Square}, diffusivity: [[1, 0.2], [0.3, 1]]", "must be symmetric")]
    [InlineData("p1, projection: ritz", "domain: [0, 1], initial: x < 0.4", "needs a gradient")]
    [InlineData("spectral", $"{Square}, diffusivity: [[1, 0.2], [0.2, 1]]", "takes no mixed entry")]
    [InlineData("differences", Ell, "an interval or a rectangle")]
    [InlineData("compact", $"{Square}, diffusivity: 1 + x", "constant in space")]
    [InlineData("compact", $"{Square}, velocity: [1, 0]", "no velocity")]
    [InlineData("compact", $"{Square}, nonlinear: u*u_x", "no u_x")]
    [InlineData("compact", $"{Square}, boundary: neumann", "Dirichlet or periodic")]
    public void What_a_space_cannot_take_is_refused_when_the_file_is_read(string space, string problem, string cause) =>
        Assert.Matches(
            $@"test.yaml:1:\d+: .*{Regex.Escape(cause)}",
            Assert.ThrowsAny<UsageException>(() => Of(problem, $"space: {space}")).Message
        );

    [Fact]
    public void A_mesh_that_cannot_be_read_is_one_fault() =>
        Assert.DoesNotContain(
            '\n',
            Assert
                .ThrowsAny<UsageException>(() => Of("domain: {file: absent.msh}, boundary: {hole: 1}", "M: 1"))
                .Message
        );

    [Fact]
    public void Parameters_may_still_have_the_names_of_newer_keys() =>
        Assert.Equal(
            2,
            Samples
                .Plan(
                    "{problem: {domain: [0, 1], source: projection*solver*order*memory}, alpha: 0.5, N: 2, parameters: {projection: [1, 2], solver: 1, order: 1, memory: 1}}"
                )
                .Points.Count
        );

    [Theory]
    [InlineData("diffusivity: [[1, 2], [2, 1]]", "it must be positive definite")]
    [InlineData("diffusivity: x - 0.5", "The diffusivity `x - 0.5` is -0.4")]
    [InlineData("nonlinear: log(u), initial: -1", "The nonlinear term `log(u)` is not finite at x = ")]
    public void Unusable_values_are_named(string terms, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<SolveException>(() => Of($"{Square}, {terms}", "N: 2").Solved()).Message
        );

    // L1 is exact for a line in t, and every space for this quadratic.
    [Theory]
    [InlineData("differences", "[2 + t, 0.3]", "dirichlet")]
    [InlineData("differences", "[2, 0.3]", "neumann")]
    [InlineData("spectral", "[2 + y, 0.3 + x]", "{type: robin, transfer: 1}")]
    [InlineData("compact", "[2, 0.3]", "dirichlet")]
    [InlineData("p2", "[2 + y, 0.3]", "neumann")]
    public void Each_direction_has_its_own_diffusivity(string space, string mu, string boundary)
    {
        string[] entries = mu.Trim('[', ']').Split(',');
        string source = $"omega(1.5, t)*(x^2 + 3*y^2) - t*(2*({entries[0]}) + 6*({entries[1]}))";
        SolveResult result = Of(
                $"{Square}, diffusivity: {mu}, boundary: {boundary}, exact: t*(x^2 + 3*y^2), source: '{source}'",
                $"space: {space}, M: 20, reduction: auto"
            )
            .Solved();
        Assert.InRange(result.Worst.Max, 0, 1e-10);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("p1", "h1", 2.0 / 3)]
    [InlineData("p2", "l2", 4.0 / 3)]
    public void A_reentrant_corner_is_the_cause_of_a_falling_order(string space, string norm, double order)
    {
        ResultSet set = Samples.Solved(
            $"{{problem: {{{Ell}, source: 1}}, alpha: 0.5, N: 2, M: [4, 8, 16, 32], measure: final, norm: {norm}, space: {space}}}"
        );
        Frame results = set.Results;
        double[] observed = [.. results.Get<double?>("observed_order").OfType<double>()];
        Near.Equal(order, results.Get<double?>("predicted_order")[^1]!.Value, 1e-12);
        Assert.Equal(observed.OrderDescending(), observed);
        Assert.InRange(observed[^1], order - 0.02, order + 0.25);
        Assert.Equal("corner", set.Series.Get<string>("cause")[^1]);
        Assert.Contains("(0, 0), of 270°", set.Series.Get<string>("advice")[^1]);
    }

    [Fact]
    public void Data_are_examined_on_the_domain_and_not_on_the_rectangle_around_it()
    {
        const string Jump = "source: 'if(x > 0.5, if(y < -0.5, 1, 0), 0)'";
        Assert.Empty(new Examination(Of($"{Ell}, {Jump}", "N: 2").Plan.Points[0].Spec.ToEquation()).Features.Breaks);
        Assert.Contains("disagree", Assert.Single(Of($"{Ell}, initial: 1", "N: 2").Solved().Warnings));
        Assert.Contains(
            "`hole` boundary value does not fit",
            Assert.Single(Of($"{Plate}, exact: t*x, boundary: {{hole: t}}", "M: 1").Solved().Warnings)
        );
        Assert.Empty(
            Of(
                    $"{Ell}, exact: t*(x^2 + y^2 - x*y)*x^2*(1 - x^2)^2*y^2*(1 - y^2)^2, boundary: {{type: neumann, value: 0}}",
                    "M: 1"
                )
                .Solved()
                .Warnings
        );
    }

    [Fact]
    public void A_mesh_enters_the_id_by_its_content()
    {
        Assert.Equal(IdWith("gmsh-22.msh"), IdWith("../meshes/meshio-22.msh"));
        Assert.NotEqual(IdWith("gmsh-22.msh"), IdWith("../reference/spaces/plate.msh"));

        static string IdWith(string file) =>
            Samples
                .PlanAt(
                    Repository.At("Sweep.Tests/Data/meshes/test.yaml"),
                    $"{{problem: {{domain: {{file: {file}}}, source: 1}}, alpha: 0.5, N: 2}}"
                )
                .Points[0]
                .Item.Id;
    }
}
