using System.Text;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Client;

public class ExpansionTests
{
    private const string Base = "problem: example1\nalpha: 0.5\nsigma: 0.5\nN: 8\n";
    private const string Clean =
        "problem:\n  domain: [0, pi]\n  exact: t^sigma * sin(x)\nscheme: fraccn\nalpha: 0.1\nsigma: 2 - alpha\ngamma: max(1, 2)\nN: [100, 1000, 1024]\n";

    [Theory]
    [InlineData("{from: 0.1, to: 0.3, step: 0.1}", 0.1, 0.2, 0.3)]
    [InlineData("{from: 0.9, to: 0.2, step: 0.3}", 0.9, 0.6, 0.3)]
    [InlineData("{from: 0.9, to: 0.3, step: -0.3}", 0.9, 0.6, 0.3)]
    [InlineData("{from: 0.1, to: 0.9, factor: 3}", 0.1, 0.3, 0.9)]
    [InlineData("{from: 0.8, to: 0.15, factor: 2}", 0.8, 0.4, 0.2)]
    [InlineData("{from: 0.1, to: 0.7, count: 4}", 0.1, 0.3, 0.5, 0.7)]
    [InlineData("{from: alpha, to: 1.5, step: 1/3}", 0.5, 0.8333333333333333, 1.1666666666666666, 1.5)]
    [InlineData("{from: 1e-30, to: 4e-30, factor: 2}", 1e-30, 2e-30, 4e-30)]
    [InlineData("[1e-1, .1, \"0.1\", 1/10, 1.2345678901234567]", 0.1, 1.2345678901234567)]
    public void Ranges_and_numbers_are_exact(string axis, params double[] expected) =>
        Assert.Equal(expected, Plan(Base, $"sigma={axis}").Points.Select(point => point.Sigma!.Value));

    [Theory]
    [InlineData("```yaml\n" + Clean + "```\n")]
    [InlineData("---\n" + Clean + "...\n")]
    [InlineData(
        "N: [1e2, 1e3, 2^10]\nGAMMA: 2.0\nΣ: 2 − α\nα: .1\nScheme: “Alikhanov”\nProblem: {Domain: [0, π], EXACT: (t**σ)*SIN(X)}"
    )]
    [InlineData(
        "{\n\t\"problem\": {\"domain\": [0, \"pi\"], \"exact\": \"t^sigma*sin(x)\"},\n\t\"scheme\":\"l2-1sigma\", \"alpha\": 0.1, \"sigma\": 1.9, \"gamma\": 2, \"N\": [100.0, 1000, 1024]\n}"
    )]
    [InlineData(
        "cases:\n- &a {problem: {domain: [0, pi], exact: pow(t, sigma)*sin(x)}, scheme: fraccn, alpha: 0.1, sigma: 1.9, gamma: 2, N: 100}\n- {<<: *a, N: [1000, max(3, 1024), 100]}"
    )]
    [InlineData(Clean + "name: other\nnorm: l2\nmeasure: final\nseed: [1, 2]\nT0: 0.5\n")]
    public void Other_spellings_give_the_same_solves(string text) => Assert.Equal(Ids(Clean), Ids(text));

    [Fact]
    public void Other_encodings_give_the_same_solves()
    {
        const string Text = "# größer\n" + Clean + "cases: [{label: café}]\n";
        Encoding[] encodings =
        [
            new UTF8Encoding(true),
            new UTF8Encoding(false),
            Encoding.Unicode,
            new UnicodeEncoding(false, false),
            Encoding.BigEndianUnicode,
            Encoding.UTF32,
            Encoding.Latin1,
        ];
        Assert.All(encodings, encoding =>
        {
            string decoded = SweepText.Decode(
                [
                    .. encoding.GetPreamble(),
                    .. encoding.GetBytes(Text.ReplaceLineEndings("\r\n").Replace("  ", "\u00A0\u00A0")),
                ],
                _ => { }
            );
            Assert.Equal(Ids(Clean), Ids(decoded));
            Assert.Equal("café", Plan(decoded).Points[0].Label);
        });
    }

    [Fact]
    public void A_guessed_code_page_is_told_unless_only_a_comment_needs_it()
    {
        var lines = new List<int>();
        Assert.Equal("# é\nname: α é", SweepText.Decode([.. "# "u8, 0xE9, .. "\nname: α "u8, 0xE9], lines.Add));
        Assert.Equal([2], lines);
    }

    [Fact]
    public void An_id_holds_all_that_affects_the_result_and_nothing_else()
    {
        const string Own =
            "problem: {domain: [0, pi], diffusivity: exp(x), reaction: 2*sin(x)+1, exact: omega(1+sigma, t)*sin(x)}\nalpha: 0.5\nsigma: 0.5\nN: 8";
        Assert.Equal(Ids(Base), Ids(Own));
        string[] changes =
        [
            "N=9",
            "M=9",
            "alpha=0.4",
            "sigma=0.4",
            "gamma=2",
            "scheme=fraccn",
            "problem=example2",
            "mesh=random",
            "mesh={map: s^2}",
            "history=direct",
            "keep=errors",
            "diagnostics=true",
        ];
        Assert.Distinct(changes.Select(change => Ids(Base, change)[0]).Append(Ids(Base)[0]));
        Assert.Equal(
            Ids(Base, "problem={domain: [0, 1], exact: t}"),
            Ids(Base, "problem={domain: [0, 1], exact: t}", "sigma=1.5")
        );
    }

    [Fact]
    public void Cases_exclusions_and_overrides_compose()
    {
        const string Text = """
            problem: example1
            scheme: [l1, fraccn]
            sigma: alpha
            gamma: [1, gamma_opt]
            N: 4
            cases: [{label: A, alpha: 0.5}, {label: B, alpha: [0.5, 0.25], N: 16}]
            exclude: [{scheme: fraccn, gamma: 1}, {label: B, alpha: {from: 0.05, to: 0.3, step: 0.1}, gamma: gamma_opt}]
            """;
        SweepPlan plan = Plan(Text, "N=8");
        Assert.Equal(
            ["A l1 0.5 1", "A l1 0.5 3", "A fraccn 0.5 4", "B l1 0.5 1", "B l1 0.5 3", "B l1 0.25 1", "B fraccn 0.5 4"],
            plan.Points.Select(p => $"{p.Label} {p.On(Axes.Scheme)!.Name} {p.Alpha} {p.Gamma}")
        );
        Assert.Equal((4, 7), (plan.Solves, plan.Points.Count(p => p.N == 8)));
    }

    [Theory]
    [InlineData("N: [8, 16]\nM: [4, 5]", 2, false, ErrorReference.FinerInTime)]
    [InlineData("N: 8\nM: [4, 5]", 1, true, ErrorReference.FinerInSpace)]
    [InlineData("N: [8, 16]\nM: [4, 5, 6]\nrefine: M", 2, true, ErrorReference.FinerInSpace)]
    [InlineData("N: [8, 16]\nM: N", 1, false, ErrorReference.FinerInBoth)]
    [InlineData("N: [8, 16]\nM: N\nrefine: M", 1, true, ErrorReference.FinerInBoth)]
    [InlineData("N: [8, 16]\nM: [N, 3*N]", 2, false, ErrorReference.FinerInBoth)]
    [InlineData("N: 2^k\nparameters: {k: [2, 3, 4]}", 1, false, ErrorReference.FinerInTime)]
    [InlineData("N: 2^k\nparameters: {k: [2, 3, 4]}\ngamma: log2(N)", 1, false, ErrorReference.FinerInTime)]
    [InlineData("N: b*2^k\nparameters: {b: [1, 5], k: [2, 3, 4]}", 2, false, ErrorReference.FinerInTime)]
    [InlineData("N: c*M\nM: [4, 8, 16]\nparameters: {c: [1, 4]}", 2, true, ErrorReference.FinerInBoth)]
    [InlineData("N: 8\ncases: [{M: 4}, {M: 8}]", 1, true, ErrorReference.FinerInSpace)]
    [InlineData("cases: [{N: 4}, {N: 8}, {N: 16, label: other}]", 2, false, ErrorReference.FinerInTime)]
    public void Series_follow_the_refined_axis(string axes, int count, bool inSpace, ErrorReference reference)
    {
        SweepPlan plan = Plan("problem: {domain: [0, 1], source: t}\nalpha: 0.5\n" + axes);
        Assert.Equal(
            (count, inSpace, reference),
            (plan.Series.Count, plan.Series[0].RefinesSpace, plan.Points[0].Item.Spec().Reference)
        );
    }

    [Fact]
    public void Problems_have_distinct_names_and_are_excluded_by_them() =>
        Assert.Equal(
            ["custom", "custom2"],
            Plan(
                """
                problem: [{name: custom, domain: [0, 1]}, {domain: [0, 2]}, {name: mine, domain: [0, 3]}]
                alpha: 0.5
                N: 4
                exclude: [{problem: mine}, {alpha: {from: 0.4, to: 0.4, count: 2}}]
                """
            )
                .Points.Select(point => point.Problem)
        );

    private static string[] Ids(string text, params string[] overrides) =>
        [.. Plan(text, overrides).Points.Select(point => point.Item.Id)];
}
