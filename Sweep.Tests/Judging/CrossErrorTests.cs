using Subdiffusion.Client.Judging;
using static Subdiffusion.Tests.Judging.CauseTests;

namespace Subdiffusion.Tests.Judging;

/// <summary>The error along the axis that a series does not refine, and series along M.</summary>
public class CrossErrorTests
{
    private const string Layers = "domain: [0, 1], diffusivity: 2 + sign(x - 0.3)";
    private const string Sine = "domain: [0, 1], exact: t^2*exp(sin(2*pi*x))";

    // The solutions are linear in t, so that the whole of their error is spatial.
    [Theory]
    [InlineData("domain: [[0, 1], [0, 2]], exact: t*sin(pi*x)*exp(y), diffusivity: 1 + x*y", "M=16", 0.05)]
    [InlineData(
        "domain: [[0, 1], [0, 1]], exact: t*cos(2*pi*x)*cos(y), "
            + "boundary: {left: periodic, right: periodic, top: neumann}",
        "M=24",
        0.05
    )]
    [InlineData("domain: [0, 1], exact: t*exp(sin(3*x))", "M=8 space=spectral", 0.3)]
    [InlineData($"{Layers}, exact: 't*min(x, 0.3 + (x - 0.3)/3)'", "M=64", 0.1)]
    public void The_spatial_estimate_is_the_true_spatial_error(string problem, string overrides, double tolerance)
    {
        Study study = Along(problem, [.. overrides.Split(' '), "N=4,8", "norm=l2"]);
        Check(study, "space-limited", "space");
        Near.Equal(study.Analysis.Error(study.Finest.Outcome)!.Value, study.Finest.SpatialError!.Value, tolerance);
    }

    [Fact]
    public void The_spatial_estimate_is_not_taken_from_a_solve_that_blew_up()
    {
        string text = File.ReadAllText(Repository.At("Sweep.Tests/Data/judgement/growth-blamed-on-space.yaml"));
        var study = new Study(text);
        Near.Equal(3e-4, study.Finest.SpatialError!.Value / study.Analysis.Error(study.Finest.Outcome)!.Value, 0.5);
    }

    [Theory]
    [InlineData(1.0, 1.0, 50, 1.0)]
    [InlineData(4.0, 1.0, 50, 0)]
    [InlineData(2.0, 1.0, 0.5, 0.5)]
    public void An_estimate_cannot_exceed_what_the_errors_allow(
        double coarse,
        double fine,
        double estimate,
        double allowed
    ) => Near.Equal(allowed, new CrossError(estimate, 8, 2, 0).AllowedBy(coarse, fine, fall: 4, size: 8).Error, 1e-12);

    [Fact]
    public void A_two_mesh_table_tells_a_spatial_error_that_is_large_beside_the_solution()
    {
        const string Problem = "domain: [0, 1], source: sin(7*pi*x), diffusivity: 0.01";
        Assert.Contains("beside the solution, but cancels in this table", Along(Problem).Finding.Advice);
        Assert.DoesNotContain("spatial", Along(Problem, "M=400").Finding.Advice ?? "");
    }

    [Fact]
    public void A_series_along_M_gets_an_estimate_of_its_error_in_time()
    {
        Study study = Along(Sine, "sigma=2", "N=16", "M=32,64,512");
        Check(study, "time-limited", "time");
        Study resolved = Along(Sine, "sigma=2", "N=16", "M=20000");
        Near.Equal(resolved.Analysis.Error(resolved.Finest.Outcome)!.Value, study.Finest.TimeError!.Value, 0.1);
    }

    [Fact]
    public void The_start_of_the_spatial_error_is_not_taken_for_an_error_in_time()
    {
        Study study = Along("domain: [-1, 1], diffusivity: 2 + x, exact: (1 + t)/(1 + 4*x^2)", "N=64", "M=8,16,48");
        Check(study, "sharp", null);
        Assert.InRange(study.Finest.TimeError!.Value / study.Analysis.Error(study.Finest.Outcome)!.Value, 0, 0.1);
    }

    [Theory]
    [InlineData("domain: [0, 1], exact: t*exp(sin(3*x))")]
    [InlineData("domain: [0, 1], exact: t*exp(sin(2*pi*x)), boundary: periodic")]
    [InlineData("domain: [[0, 1], [0, 1]], exact: t/(1 + 4*x^2 + y^2)")]
    public void A_spectral_series_is_sharp_where_it_converges_exponentially(string problem)
    {
        Study study = Along(problem, "space=spectral", "N=2", "M=5,9,13");
        Check(study, "sharp", null);
        Assert.Null(study.Finest.Predicted);
    }

    [Fact]
    public void Rough_data_in_spectral_space_get_a_warning_and_no_verdict()
    {
        Study study = Along("domain: [0, 1], source: abs(x - 0.3)", "space=spectral", "N=2", "M=8,16,32");
        Check(study, "unknown", "rough-data", "kink at x = 0.3");
        Assert.Contains("only for smooth data", Assert.Single(study.Finest.Outcome!.Result!.Warnings));
    }

    [Fact]
    [Trait("Category", "Numerics")]
    public void The_papers_sweep_in_spectral_space_is_nowhere_space_limited()
    {
        var study = new Study(Samples.SweepFile("paper"), "space=spectral", "M=32");
        Assert.Equal(24, study.Analysis.Findings.Length);
        Assert.All(study.Analysis.Findings, finding => Assert.Matches("^(sharp|above|approaching)$", finding.Verdict));
        Assert.All(study.Analysis.Rows, row => Assert.False(row.SpaceLimited));
    }
}
