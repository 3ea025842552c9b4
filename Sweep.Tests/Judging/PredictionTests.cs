using static Subdiffusion.Tests.Judging.CauseTests;

namespace Subdiffusion.Tests.Judging;

/// <summary>Each predicted order is the one that is observed. Differences are exact for these profiles.</summary>
public class PredictionTests
{
    private const string Slow = "domain: [0, 1], diffusivity: 0.01";
    private const string Rough = $"{Slow}, exact: (1 + t^0.5)*x*(1 - x)";
    private const string Smooth = $"{Slow}, exact: exp(-t)*x*(1 - x)";
    private const string Free = $"{Slow}, initial: sin(pi*x)";

    [Theory]
    [InlineData(Smooth, "sigma=1 scheme=l1", 1.5)]
    [InlineData(Smooth, "sigma=0.3 scheme=fraccn alpha=0.2", 2)]
    [InlineData(Smooth, "sigma=3 scheme=l2", 2)]
    [InlineData(Smooth, "sigma=1 scheme=l1-2 measure=final", 2.5)]
    [InlineData($"{Slow}, exact: t^4*x*(1 - x)", "sigma=1 scheme=l2", 2.5)]
    [InlineData(Smooth, "sigma=2 scheme=cq-bdf1", 1)]
    [InlineData(Smooth, "sigma=2 scheme=cq-bdf2", 1)]
    [InlineData(Smooth, "sigma=2 scheme=cq-bdf2 measure=final", 1.5)]
    [InlineData(Rough, "measure=final", 1)]
    [InlineData(Rough, "measure=final alpha=0.7 sigma=0.5 gamma=1.2 scheme=fraccn", 0.96)]
    [InlineData("domain: [0, 1], exact: (1 + t^0.5)*x*(1 - x)", "measure=final scheme=cq-bdf2-corrected", 1.5)]
    [InlineData(Free, "measure=final scheme=cq-bdf2-corrected", 2)]
    [InlineData($"{Smooth}, derivatives: [{{order: 0.7}}, {{order: alpha}}]", "", 1.3)]
    [InlineData($"{Smooth}, derivatives: [{{order: 1}}, {{order: alpha}}]", "", 1)]
    [InlineData($"{Rough}, derivatives: [{{order: alpha + t/5}}]", "measure=final", 1)]
    [InlineData($"{Smooth}, nonlinear: u^2", "scheme=fraccn linearization=lagged", 1)]
    [InlineData($"{Smooth}, nonlinear: 4*u^2", "scheme=fraccn linearization=extrapolated", 1.5)]
    [InlineData($"{Slow}, exact: t^3*x*(1 - x), nonlinear: 4*u^2", "scheme=l2 linearization=newton", 2)]
    [InlineData("domain: [0, pi], exact: t^2*sin(x)", "M=N", 1.5)]
    [InlineData("domain: [0, pi], exact: t^2*sin(x)", "N=16,64,256 M=sqrt(N)", 1)]
    [InlineData("domain: [0, pi], exact: t^2*sin(x)", "M=8,16,32 N=M^2", 2)]
    public void The_predicted_order_is_observed(string problem, string overrides, double order)
    {
        string[] given = overrides.Split(' ').Where(text => text.Contains('=')).ToArray();
        Study study = Along(problem, [.. Unless(given, "N=128,256"), .. Unless(given, "M=4"), .. given]);
        Near.Equal(order, study.Finest.Predicted!.Value, 1e-9, 0, study.ToString());
        Near.Equal(order, study.Finding.Observed!.Value, 0, 0.12, study.ToString());

        static string[] Unless(string[] given, string fallback) =>
            given.Any(text => text[..2] == fallback[..2]) ? [] : [fallback];
    }

    [Theory]
    [InlineData("reference=two-mesh")]
    [InlineData("reference={N: 256}")]
    [InlineData("relative=true")]
    [InlineData("norm=[l2, h1]")]
    public void Every_way_of_measuring_finds_the_same_series_sharp(string setting)
    {
        Check(Along(Smooth, "N=32,64,128", setting), "sharp", null);
        Assert.True(Along(Rough, "sigma=1", "N=32,64,128", setting).FailsCheck);
    }

    [Fact]
    public void The_bias_of_a_fine_solve_does_not_pass_a_sigma_that_the_formulas_cannot_tell()
    {
        Study study = Along(
            $"{Slow}, source: t^0.5*sin(pi*x)",
            "sigma=3",
            "scheme=fraccn",
            "N=32,64,128",
            "reference={N: 256}"
        );
        Assert.InRange(study.Finding.Observed!.Value, 1.7, 2);
        Check(study, "below", null);
    }

    [Fact]
    public void A_relative_spatial_error_is_as_relative_as_the_error()
    {
        const string Problem = "domain: [0, 1], exact: 1e3*t^2*sin(pi*x)";
        Near.Equal(Share(Along(Problem)), Share(Along(Problem, "relative=true")), 1e-12);

        static double Share(Study study) =>
            study.Finest.SpatialError!.Value / study.Analysis.Error(study.Finest.Outcome)!.Value;
    }
}
