using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Client;

/// <summary>The slips of one who knows the field and not yet the manual.</summary>
public class NewcomerTests
{
    [Theory]
    [InlineData("", "Nx: 10", "write `M`")]
    [InlineData("", "dt: 0.1", "write `N`")]
    [InlineData("", "beta: 0.1", "goes under `parameters`")]
    [InlineData("", "norm: L∞", "write `max`")]
    [InlineData("", "scheme: Grünwald–Letnikov", "write `cq-bdf1`")]
    [InlineData("", "linearization: fully-implicit", "write `none`")]
    [InlineData("", "sigma: 0.5 + t", "goes under its `derivatives`")]
    [InlineData("", "scheme: [l1, cq-bdf2]\ngamma: 3", "`gamma: gamma_opt`")]
    [InlineData("initial_condition: x", "", "write `initial`")]
    [InlineData("convection: x", "", "write `velocity`")]
    [InlineData("M: 10", "", "indent it less")]
    [InlineData("parameters: {k: 1}", "", "indent it less")]
    [InlineData("left: neumann", "", "write `boundary`")]
    [InlineData("boundary: no-flux", "", "write `neumann`")]
    [InlineData("boundary: {type: absorbing}", "", "write `dirichlet`")]
    [InlineData("boundary: {left: {neumann: 0}}", "", "{type: neumann, value: 0}")]
    [InlineData("initial: K - x", "", "`{K: 1}`")]
    [InlineData("diffusivity: nu", "", "`{nu: 1}`")]
    [InlineData("diffusivity: [0.1, 0.01]", "", "one of your `parameters`")]
    [InlineData("diffusivity: 1 + u", "", "cannot be posed")]
    [InlineData("nonlinear: u*ux", "", "write `u_x`")]
    [InlineData("nonlinear: u_xx", "", "`diffusivity`")]
    [InlineData("nonlinear: u_t", "", "`{order: 1}`")]
    public void A_slip_gets_one_message_with_its_mend(string problem, string lines, string mend)
    {
        string refusal = Assert.Throws<UsageException>(() => Plan(File(problem, lines))).Message;
        Assert.Contains(mend, refusal);
        Assert.DoesNotContain('\n', refusal);
    }

    [Theory]
    [InlineData("scheme: L2-1σ", "scheme: fraccn")]
    [InlineData("scheme: L2-1_σ", "scheme: fraccn")]
    [InlineData("norm: [L^2, H¹]", "norm: [l2, h1]")]
    public void A_name_may_be_spelt_as_it_is_printed(string printed, string plain)
    {
        Assert.Equal(Plan(File("", plain)).Work.Single().Id, Plan(File("", printed)).Work.Single().Id);
        Assert.Equal(Plan(File("", plain)).Definition.Measure.Norms, Plan(File("", printed)).Definition.Measure.Norms);
    }

    [Fact]
    public void A_difference_of_parameters_is_no_kind_of_side() =>
        Assert.Single(Plan(File("boundary: zero-flux", "parameters: {zero: 0, flux: 1}")).Points);

    [Theory]
    [InlineData("derivatives: [{order: 0.3}]", "", 1)]
    [InlineData("derivatives: [{order: 0.3}]", "sigma: 1\ngamma: gamma_opt", 1)]
    [InlineData("derivatives: [{order: 0.3}, {order: alpha}]", "", 0)]
    [InlineData("derivatives: [{order: k}]", "parameters: {k: alpha/2}", 0)]
    [InlineData("", "", 0)]
    public void An_alpha_that_does_nothing_gets_a_warning(string problem, string lines, int warnings) =>
        Assert.Equal(warnings, Plan(File(problem, lines)).Warnings.Count);

    // The manual's rules for other forms, each with a solution that is known without them.
    [Theory]
    [InlineData("diffusivity: 1 + x^2\n  velocity: 2*x - 3*x", "x^2 + 1/4", "mittag_leffler(alpha, 8*t^alpha)", "")]
    [InlineData("velocity: -x\n  reaction: 1", "exp(-x^2/2)", "1", "[neumann, {type: robin, transfer: 1, value: 0}]")]
    public void An_equation_in_another_form_needs_no_source(string terms, string profile, string growth, string sides)
    {
        string problem = $"{terms}\n  T: 0.01\n  source: 0\n  exact: ({profile}) * {growth}";
        string boundary = sides is "" ? "" : $"\n  boundary: {sides}";
        Frame results = Solved(File(problem + boundary, "space: spectral\nM: 16\ngamma: 3"), "N=400").Results;
        Assert.InRange(results.Cell<double?>("final_max", 0)!.Value, 0, 5e-4);
    }

    private static string File(string problem, string lines) =>
        $"problem:\n  domain: [0, 1]\n  {problem}\nalpha: 0.5\nN: 8\n{lines}";
}
