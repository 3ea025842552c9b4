namespace Subdiffusion.Tests.Judging;

public class UnitsTests
{
    // X and S are x and t in units of the domain and of T. U scales the solution, and F = U/T^α a source.
    [Theory]
    [InlineData("exact: U*(300 + S^0.2*X*(1 - X))", "below")]
    [InlineData("exact: U*S^0.5*X*(1 - X)", "sharp")]
    [InlineData("exact: U*S*X^2", "rounding-limited")]
    [InlineData("exact: U*S^2*sin(3*pi*X)", "space-limited")]
    [InlineData("exact: U*S*X, source: F*1.1284*S^0.5*X", "untrusted")]
    [InlineData("exact: U*S*X, source: F*S^0.5/gamma(1.5)*X", "rounding-limited")]
    [InlineData("exact: U*S^0.5*X, initial: 0.01*U", "untrusted")]
    [InlineData("exact: U*S^0.5*X*(1 - X), initial: 1e-6*U", "sharp")]
    [InlineData("initial: U*exp(-1e6*(X - 0.3)^2)", "untrusted")]
    [InlineData("initial: U*sin(9*pi*X)", "too-coarse")]
    [InlineData("initial: U*sin(pi*X), reaction: 5*F/U", "too-coarse")]
    [InlineData("initial: U*X*(1 - X)", null)]
    [InlineData("initial: U", null)]
    [InlineData("source: F*sin(pi*X)*(S < 0.3)", "unknown")]
    public void No_verdict_changes_when_x_t_or_u_is_rescaled(string data, string? verdict)
    {
        var random = new Random(data.Length);
        foreach (string norm in new[] { "h1", "energy", "l2", "max" })
        {
            Study plain = Scaled(data, norm, 1, 1, 1);
            Assert.True(verdict is null || verdict == plain.Finding.Verdict, plain.ToString());
            for (int trial = 0; trial < 3; trial++)
            {
                Study scaled = Scaled(data, norm, Unit(), Unit(), Unit());
                Assert.True(Summary(plain) == Summary(scaled), $"{plain}\n{scaled}");
            }
        }

        double Unit() => Math.Pow(10, random.Between(-15, 15));

        static string Summary(Study study) =>
            $"{study.Finding.Verdict} {study.Finding.Cause} {study.Finest.Predicted:F2}";
    }

    private static Study Scaled(string data, string norm, double length, double time, double size)
    {
        string formulas = data.Replace("X", $"(x/{length:e16})")
            .Replace("S", "(t/T)")
            .Replace("F", "(U/T^alpha)")
            .Replace("U", $"{size:e16}");
        return CauseTests.Along(
            $"domain: [0, {length:e16}], T: {time:e16}, diffusivity: {0.02 * length * length:e16}/T^alpha, {formulas}",
            $"norm={norm}"
        );
    }
}
