using static Subdiffusion.Tests.Judging.CauseTests;

namespace Subdiffusion.Tests.Judging;

public class AdviceTests
{
    private const string Line = "domain: [0, 1]";
    private const string Mode = "source: 0, exact: 'mittag_leffler(alpha, -pi^2*t^alpha)*sin(pi*x)'";

    [Theory]
    [InlineData("space-limited", $"{Line}, exact: t^2*sin(pi*x)", "sigma=2")]
    [InlineData("space-limited", $"{Line}, exact: t^2*exp(sin(5*x))", "sigma=2 space=spectral M=10")]
    [InlineData("space-limited", $"{Line}, diffusivity: 2 + sign(x - 0.3), exact: 't^2*min(x, 0.2 + x/3)'", "sigma=2")]
    [InlineData(
        "space-limited",
        "domain: [[0, 1], [0, 1]], diffusivity: 2 + sign(y - 0.3), exact: 't^2*min(y, 0.2 + y/3)'",
        "sigma=2"
    )]
    [InlineData("time-limited", $"{Line}, exact: t^2*sin(pi*x)", "sigma=2 N=16 M=16,32,64")]
    [InlineData("time-limited", $"{Line}, exact: t^2*sin(pi*x)", "sigma=2 N=64 space=spectral M=2,4,6,10")]
    [InlineData("rounding-limited", $"{Line}, exact: t*exp(sin(3*x))", "N=2 space=spectral M=4,8,12,40")]
    [InlineData("too-coarse", $"{Line}, {Mode}", "alpha=0.3 N=32,64,128,256 M=1000")]
    [InlineData("too-coarse", $"{Line}, {Mode}", "alpha=0.8 scheme=cq-bdf1 N=4,8 M=1000")]
    [InlineData("too-coarse", $"{Line}, reaction: -1e4, source: 1", "N=4 M=8,16,32 measure=final")]
    [InlineData("too-coarse", "domain: [0, pi], reaction: 5, initial: sin(x)", "N=4 M=8,16,32")]
    [InlineData("too-coarse", "domain: [0, pi], reaction: 5, initial: sin(x)", "M=100")]
    [InlineData("untrusted", $"{Line}, diffusivity: 1e-6, initial: exp(-1e4*(x - 0.41)^2)", "gamma=2")]
    [InlineData("untrusted", $"{Line}, exact: t*exp(-1e4*(x - 0.41)^2)", "N=2 M=8,16,32")]
    [InlineData(
        "below",
        $"{Line}, exact: (1 + t^0.7)*x*(1 - x), diffusivity: 0.01",
        "sigma=1.75 gamma=gamma_opt scheme=fraccn"
    )]
    [InlineData("approaching", $"{Line}, exact: t^2*x*(1 - x)", "sigma=2 alpha=0.3 N=4,8,16")]
    [InlineData(
        "unknown",
        $"{Line}, diffusivity: 2 + sign(x - 0.3), exact: 't*min(sin(x), sin(0.3) + (sin(x) - sin(0.3))/3)'",
        "N=2 M=16,32,64"
    )]
    public void Following_the_advice_cures_the_series(string verdict, string problem, string overrides)
    {
        Study study = Along(problem, overrides.Split(' '));
        Assert.True(study.Finding.Verdict == verdict, study.ToString());
        Study cured = study.Advised();

        // A steeper mesh raises the predicted order too, which may then be a little way off.
        bool settled = cured.Finding.Verdict is "sharp" or "above";
        Assert.True(
            settled || (verdict == "too-coarse" && cured.Finding.Verdict == "approaching"),
            $"{study}\n{cured}"
        );
    }

    [Theory]
    [InlineData(40, false)]
    [InlineData(15, true)]
    public void The_shorter_time_advised_for_fast_growth_cures_the_series(int reaction, bool offersMoreSteps)
    {
        string problem = $"{Line}, reaction: {reaction}, initial: sin(pi*x)";
        string[] overrides = ["gamma=3", "sigma=0.5", "N=32,64,128", "M=64"];
        string advice = Along(problem, overrides).Finding.Advice!;
        Assert.Equal(offersMoreSteps, advice.Contains("`N="));

        string shorter = advice.Split("a T of at most ")[1].Split(' ')[0].TrimEnd('.');
        Study cured = Along($"{problem}, T: {shorter}", overrides);
        Assert.True(cured.Finding.Verdict is "sharp" or "above" or "approaching", cured.ToString());
    }

    [Fact]
    public void Spectral_space_is_not_advised_for_a_jump()
    {
        var study = new Study(
            "{problem: {domain: [[0, 1], [0, 1]], initial: (x - 0.5)^2 + (y - 0.5)^2 < 0.04}, "
                + "alpha: 0.5, sigma: 0.5, gamma: 3, N: [32, 64, 128], M: 24}"
        );
        Assert.EndsWith("unless you smooth the jump.", study.Finding.Advice);
    }

    [Fact]
    public void The_grading_advised_for_a_rough_start_gives_the_best_order()
    {
        Study cured = Along($"{Line}, source: 1, diffusivity: 0.1", "N=64,128,256", "M=200").Advised();
        Assert.Equal(1.5, cured.Finest.Predicted);
        Near.Equal(1.5, cured.Finding.Observed!.Value, 0, 0.1);
    }

    [Fact]
    public void The_sigma_suggested_where_none_is_declared_gives_a_verdict()
    {
        var study = new Study(
            "{problem: {domain: [0, 1], exact: t^0.7*x*(1 - x), diffusivity: 0.01}, alpha: 0.5, N: [16, 32], M: 4}"
        );
        Check(study, "unknown", null, "`sigma=0.7`");
        Check(study.Advised(), "sharp", null);
    }
}
