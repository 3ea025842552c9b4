using Subdiffusion.Solver;
using Subdiffusion.Solver.Space;
using static Subdiffusion.Tests.Elements.Posed;

namespace Subdiffusion.Tests.Elements;

/// <summary>The reduced basis of elements and compact differences against the plain space, whose solution it must be.</summary>
public class GalerkinTests
{
    private const string Wave = "exact: (1 + t^alpha)*exp(x/2)*cos(y) + t^2*sin(3*x*y)";

    [Theory]
    [InlineData($"{Ell}, {Wave}", "M: 12, gamma: 3")]
    [InlineData($"{Ell}, {Wave}", "M: 10, gamma: 12, alpha: 0.9, projection: l2")]
    [InlineData(
        $"{Plate}, diffusivity: [[2 + x, 0.3], [0.3, 1]], reaction: x, boundary: {{hole: {{type: robin, transfer: 2}}}}, {Wave}",
        "space: p2, M: 2, scheme: fraccn, gamma: 2, projection: ritz"
    )]
    [InlineData($"{Ell}, boundary: neumann, {Wave}", "M: 10, scheme: l2, gamma: 2")]
    [InlineData($"{Ell}, source: 1", "M: 8, gamma: 2, reference: {N: 48, M: 16}")]
    [InlineData(
        $"{Square}, initial: x < 0.37, boundary: {{top: {{type: dirichlet, value: t > 0}}}}",
        "M: 20, scheme: cq-bdf2-corrected, projection: l2"
    )]
    [InlineData($"{Square}, source: 1e-9*x*cos(20*t)", "M: 20")]
    [InlineData($"{Square}, reaction: -1, {Wave}", "space: compact, M: 24, gamma: 2")]
    [InlineData(
        "domain: [0, pi], diffusivity: exp(x), reaction: 2*sin(x) + 1, exact: t^alpha*sin(x)",
        "space: p2, M: 500, gamma: 3"
    )]
    public void The_errors_are_those_of_the_plain_space(string problem, string point) =>
        Agree(Of(problem, $"N: 24, {point}"));

    [Fact]
    public void So_they_are_in_random_problems()
    {
        var random = new Random(22);
        for (int trial = 0; trial < 24; trial++)
        {
            string data = Any(
                $"exact: (1 + t^alpha)*{Profile()} + sin(3*t)*{Profile()}",
                $"source: t*{Profile()}, initial: {Profile()}"
            );
            string sides = Any("dirichlet", "neumann", "{type: robin, transfer: 1 + x^2}");
            string terms = $"diffusivity: {Any("0.01", "1", "50")}*(2 + {Profile()}), reaction: {Profile()}/2";
            string scheme = Any("l1, gamma: 4", "fraccn, gamma: 2", "l2, gamma: 2", "cq-bdf2-corrected");
            string point =
                $"space: {Any("p1, M: 8", "p2, M: 4")}, projection: {Any("nodal", "l2", "ritz")}, scheme: {scheme}";
            Agree(
                Of(
                    $"{Any(Ell, Square)}, {terms}, boundary: {sides}, {data}",
                    $"N: 16, alpha: 0.{random.Next(1, 10)}, {point}"
                )
            );
        }

        string Any(params string[] choices) => choices[random.Next(choices.Length)];

        string Profile() => $"cos({random.Next(1, 4)}*x + {random.Next(1, 4)}*y + {random.Next(6)})";
    }

    private static void Agree(Posed posed)
    {
        SolveResult plain = posed.Solved();
        SolveResult? reduced = posed.Reduced();

        Assert.InRange(reduced?.BasisSize ?? 0, 1, 120);
        Assert.All(ElementTests.Errors(plain).Zip(ElementTests.Errors(reduced!)), pair =>
            Near.Equal(pair.First, pair.Second, 1e-6, 2e-11 * Math.Min(1, plain.SolutionSize))
        );
    }

    /// <summary>Loads of random signs have the mean square Σ load_i² (E⁻¹)_ii, however few modes carry it.</summary>
    [Theory]
    [InlineData(Square, "p2")]
    [InlineData(Ell, "p1")]
    [InlineData(Ell, "p2")]
    public void The_allowance_for_rounding_is_near_its_expectation_in_every_mesh(string domain, string space)
    {
        for (int size = 2; size <= 8; size++)
        {
            Posed posed = Of($"{domain}, boundary: neumann, source: 1", $"space: {space}, M: {size}");
            AssembledEquation equation = posed.Equation();
            equation.Operator.MoveTo(1);
            var energy = new EnergyMatrix(equation);

            double meanSquare = 0;
            for (int node = 0; node < equation.Space.Count; node++)
            {
                var unit = new double[equation.Space.Count];
                unit[node] = 1;
                double load = 1.1e-16 * energy.Matrix.Times(unit)[node];
                meanSquare += load * load * energy.Solve(unit)[node];
            }

            Assert.InRange(energy.Rounding / Math.Sqrt(meanSquare), 0.5, 2);
        }
    }

    [Theory]
    [InlineData("velocity: [1, 0]")]
    [InlineData("nonlinear: -u^3")]
    [InlineData("diffusivity: 1 + t")]
    [InlineData("boundary: {type: robin, transfer: t}")]
    [InlineData("boundary: {type: dirichlet, value: sin(x*t)}")]
    [InlineData("source: sin(x*t)")]
    public void Other_problems_do_not_suit_it(string term)
    {
        Assert.True(Drivers.Suit(Of($"{Square}, initial: x", "M: 2").Discretised()));
        Assert.False(Drivers.Suit(Of($"{Square}, initial: x, {term}", "M: 2").Discretised()));
    }

    [Theory]
    [InlineData("reaction: 60")]
    [InlineData("boundary: {type: robin, transfer: -1}")]
    public void Growth_that_it_cannot_bound_leaves_it_without_a_result(string term) =>
        Assert.Null(Of($"{Square}, source: 1, {term}", "M: 8").Reduced());

    [Fact]
    public void It_is_taken_where_it_pays_and_is_allowed()
    {
        Assert.NotNull(BasisSize("N: 200, M: 36", Reduction.Auto));
        Assert.Null(BasisSize("N: 200, M: 36", Reduction.Off));
        Assert.Null(BasisSize("N: 4, M: 36", Reduction.Auto));

        static int? BasisSize(string point, Reduction reduction) =>
            Of($"{Square}, exact: t*sin(x + y)", point)
                .With(request => request with { Reduction = reduction })
                .Solved()
                .BasisSize;
    }
}
