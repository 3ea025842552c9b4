using Subdiffusion.Client.Results;

namespace Subdiffusion.Tests.Solver;

public class StartTests
{
    // The two initial values differ only at Dirichlet nodes, which no step of this scheme reads.
    [Theory]
    [InlineData("domain: [0, 1], boundary: [1, 0]", "0", "x <= 0", "M=100")]
    [InlineData("domain: [0, 1], boundary: [t > 0, step(t)]", "0", "(x <= 0) + (x >= 1)", "M=100")]
    [InlineData("domain: [0, 1]", "x < 1/2", "(x < 1/2)*(x > 0)", "M=20000")]
    [InlineData("domain: [0, 1], boundary: [1 + t, 0], velocity: 1", "0", "x <= 0", "M=50")]
    [InlineData("domain: [[0, 1], [0, 1]], boundary: {left: 1, bottom: neumann, top: neumann}", "0", "x <= 0", "M=16")]
    public void The_correction_keeps_order_2_where_the_initial_and_side_values_differ(
        string problem,
        string initial,
        string fitting,
        string size
    )
    {
        double[] errors = Errors(initial);
        Assert.All(errors.Zip(Errors(fitting)), pair => Near.Equal(pair.Second, pair.First, 1e-5));
        Near.Equal(2, Math.Log2(errors[0] / errors[1]), 0, 0.06);

        double[] Errors(string start) =>
            [
                .. Samples
                    .Solved(
                        $"{{problem: {{{problem}, initial: '{start}'}}, scheme: cq-bdf2-corrected, alpha: 0.5, N: [80, 160], norm: l2, measure: final}}",
                        size
                    )
                    .Results.Get<double?>("error")
                    .Select(error => error!.Value),
            ];
    }

    // D⁰u = u − u⁰, so for u = (1 + t²) x (1 − x) every scheme with ν = 0 is exact.
    [Theory]
    [InlineData("l1", "0")]
    [InlineData("l2", "0")]
    [InlineData("fraccn", "0")]
    [InlineData("cq-bdf2", "0")]
    [InlineData("l1", "0*t")]
    public void An_order_of_0_is_the_change_since_the_start(string scheme, string order)
    {
        string sweep =
            $"{{problem: {{domain: [0, 1], derivatives: [{{order: {order}}}], exact: (1 + t^2)*x*(1 - x), "
            + $"source: t^2*x*(1 - x) + 2 + 2*t^2}}, scheme: {scheme}, N: [40, 100], M: 8}}";
        Frame results = Samples.Solved(sweep).Results;
        Assert.All(results.Get<double?>("error"), error => Assert.InRange(error!.Value, 0, 1e-12));
        Assert.All(results.Get<string?>("message"), Assert.Null);
    }

    [Theory]
    [InlineData("refine: N, cases: [{N: 16, M: 4}, {N: 64, M: 8}, {N: 256, M: 16}]", 1, 1.0)]
    [InlineData("refine: M, cases: [{N: 16, M: 4}, {N: 64, M: 8}, {N: 256, M: 16}]", 1, 2.0)]
    [InlineData("refine: N, cases: [{N: [16, 32], M: 400}, {N: [16, 32], M: 800}]", 2, 1.5)]
    [InlineData("cases: [{N: 16, M: 4}, {N: 64, M: 8}]", 2, 1.5)]
    public void Paired_sizes_form_one_series_where_the_refined_axis_is_named(string cases, int series, double order)
    {
        Frame found = Samples
            .Solved($"{{problem: {{domain: [0, pi], exact: t^2*sin(x)}}, alpha: 0.5, sigma: 2, {cases}}}")
            .Series;
        Assert.Equal(series, found.Count);
        Near.Equal(order, found.Get<double?>("predicted_order")[0]!.Value, 1e-12);
    }
}
