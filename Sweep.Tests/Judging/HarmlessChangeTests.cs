using System.Text.RegularExpressions;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Time;
using Subdiffusion.Tests.Solver;

namespace Subdiffusion.Tests.Judging;

public class HarmlessChangeTests
{
    // Each datum with a tail that is rough, narrow, or at odds with the rest.
    private static readonly string[] Tails =
    [
        "1",
        "(x > 0.37*L)",
        "abs(x/L - 0.61)",
        "exp(-1e8*(x/L - 0.43)^2)",
        "sqrt(x/L)",
        "(t > 0.29*T)",
        "(t/T)^0.11",
        "abs(t/T - 0.7)",
        "t/T",
    ];

    [Fact]
    public void A_tail_of_1e_8_on_any_datum_changes_no_verdict()
    {
        var random = new Random(8);
        int compared = 0;
        while (compared < 150)
        {
            string text = StudyFamily.Draw(random, overstated: false);
            var plain = new Study(text);
            SolveResult finest = plain.Finest.Outcome!.Result!;

            // Beside an error under 1e-5 of the solution, such a tail need not be harmless.
            if (Math.Min(finest.Worst.Max, finest.Final.Max) < 1e-5 * finest.SolutionSize)
            {
                continue;
            }

            for (int trial = 0; trial < 3; trial++, compared++)
            {
                var changed = new Study(WithTail(text, plain, random));
                Assert.True(Summary(plain) == Summary(changed), $"{plain}\n{changed}");
            }
        }

        static string Summary(Study study) =>
            $"{study.Finding.Verdict} {study.Finding.Cause} {study.Finest.Predicted:F2}";
    }

    [Theory]
    [InlineData("domain: [-4, 4], initial: exp(-x^2)", "gamma=3 N=256,512,1024 M=200", 1.5)]
    [InlineData(
        "domain: [1e-6, 1], velocity: -1/x, boundary: {left: neumann}, exact: t^2*(1 - x^2)",
        "N=64,128,256",
        1.5
    )]
    [InlineData(
        "domain: [1e-6, 1], velocity: -1/x, boundary: {left: neumann}, source: t^2*cos(pi*x/2)^3",
        "sigma=2.5 N=64,128,256",
        1.5
    )]
    [InlineData(
        "domain: [[-1, 1], [-1, 1]], reaction: -x^2/(x^2 + y^2), source: t^2*cos(pi*x/2)*cos(pi*y/2)",
        "sigma=2.5 N=64,128,256 M=13",
        1.5
    )]
    [InlineData(
        "domain: [[-1, 1], [-1, 1]], initial: x*y/(x^2 + y^2)*(1 - x^2)*(1 - y^2)",
        "gamma=3 N=64,128,256 M=13 measure=final",
        1.5
    )]
    [InlineData(
        "domain: [-3, 3], exact: exp(-x^2/(4*(t + 0.1)))/sqrt(t + 0.1), derivatives: [{order: 1}]",
        "scheme=fraccn sigma=1 N=64,128,256 space=spectral M=60",
        2
    )]
    [InlineData(
        "domain: [0, pi], T: 30, initial: sin(x), derivatives: [{order: 1}]",
        "scheme=fraccn sigma=1 N=256,512,1024 measure=final",
        2
    )]
    public void What_the_errors_do_not_bear_out_changes_nothing(string problem, string overrides, double order)
    {
        Study study = CauseTests.Along(problem, overrides.Split(' '));
        Assert.True(
            study.Finding is { Verdict: "sharp" or "above" or "approaching", Cause: null }
                && study.Finest.Predicted == order,
            study.ToString()
        );
        Assert.DoesNotContain(study.Finest.Outcome!.Result!.Warnings, warning =>
            warning.Contains("will not fall", StringComparison.Ordinal)
        );
    }

    [Theory]
    [MemberData(nameof(SchemeTests.Schemes), MemberType = typeof(SchemeTests))]
    public void At_an_order_of_1_each_scheme_has_the_order_that_is_predicted(Scheme scheme)
    {
        string[] problems =
        [
            "initial: sin(x)",
            "exact: exp(-t)*x*(pi - x)",
            "exact: (1 + t^1.5)*x*(pi - x)",
            "source: t^0.3*sin(x)",
        ];
        foreach ((string data, string sigma) in problems.Zip(["1", "1", "1.5", "1.3"]))
        {
            foreach (string measure in new[] { "max", "final" })
            {
                Study study = CauseTests.Along(
                    $"domain: [0, pi], derivatives: [{{order: 1}}], {data}",
                    $"scheme={SchemeList.Of(scheme).Name}",
                    $"sigma={sigma}",
                    $"measure={measure}",
                    "N=512,1024,2048",
                    "M=8"
                );
                Near.Equal(study.Finding.Observed!.Value, study.Finest.Predicted ?? 0, 0, 0.12, study.ToString());
            }
        }
    }

    private static string WithTail(string text, Study plain, Random random)
    {
        SolveSpec spec = plain.Finest.Point.Spec;
        Problem problem = spec.ToProblem();
        double size = plain.Finest.Outcome!.Result!.SolutionSize;
        (string key, string given, double unit) = random.Next(5) switch
        {
            0 => ("diffusivity", $"{problem.Diffusivity}", problem.Diffusivity.Evaluate()),
            1 => ("reaction", $"{problem.Reaction}", 1),
            2 when problem.Exact is { } exact => ("exact", $"{exact}", size),
            3 when problem.Exact is null => ("source", $"{problem.Source?.ToString() ?? "0"}", size),
            _ => ("initial", $"{problem.Initial ?? problem.Exact ?? Formula.Parse("0")}", size),
        };

        // A source is derived only where the flux is smooth enough.
        string[] tails =
            key is "exact" or "diffusivity" && problem.Exact is not null
                ? ["sqrt(x/L + 1e-3)", "(t/T)^0.11", "abs(t/T - 0.7)", "t/T", "abs(x/L - 0.61)"]
                : Tails;
        string tail = tails[random.Next(tails.Length)].Replace("L", $"{spec.Right}");
        string without = Regex.Replace(text, $@", {key}: ('[^']*'|[^,}}]*)", "");
        return without.Replace("{problem: {", $"{{problem: {{{key}: '{given} + {1e-8 * unit:e3}*{tail}', ");
    }
}
