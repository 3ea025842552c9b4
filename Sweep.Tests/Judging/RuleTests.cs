using System.Globalization;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Xunit.Abstractions;

namespace Subdiffusion.Tests.Judging;

/// <summary>The rule of docs/verdicts.md, on made-up errors with given orders. The predicted order is 1.5.</summary>
public class RuleTests(ITestOutputHelper output)
{
    // The exact solution bears σ out.
    private const string BorneOut = "exact: t^2*x*(1 - x)";

    // The predicted order is 1.5.
    [Theory]
    [InlineData("sharp", 1.40, 1.46)]
    [InlineData("above", 1.70, 1.60)]
    [InlineData("approaching", 1.30, 1.36)]
    [InlineData("approaching", 0.5, 1.1)]
    [InlineData("below", 1.165, 1.17)]
    [InlineData("below", 0.1, 0.22)]
    [InlineData("below", 0.4, 0.4)]
    [InlineData("below", 1.45, 1.42)]
    [InlineData("below", 1.9, 1.66, 1.49)]
    [InlineData("sharp", 1.7, 1.6, 1.54)]
    [InlineData("diverging", 1.0, -0.1)]
    [InlineData("unknown", 1.4)]
    [InlineData("below", 1.2)]
    [InlineData("unknown")]
    public void The_verdict_follows_its_rule(string verdict, params double[] orders)
    {
        Sample[] samples =
        [
            .. Enumerable
                .Range(0, orders.Length + 1)
                .Select(i => new Sample(100 << i, Math.Pow(2, -orders.Take(i).Sum()))),
        ];
        Assert.Equal(verdict, Rule.Of(new ErrorSeries(samples, 1.5)));
    }

    // The control of this study has order 1.5, so nothing bears out that these orders are only late.
    [Theory]
    [InlineData("below", 0.4, 0.4)]
    [InlineData("below", 1.0, 1.0, 1.0)]
    [InlineData("diverging", 0.3, -0.1)]
    [InlineData("sharp", 1.4, 1.46)]
    public void A_wrong_order_fails_though_the_formulas_bear_sigma_out(string verdict, params double[] orders) =>
        Assert.Equal(verdict, Judged(BorneOut, share: 0, orders).Verdict);

    [Theory]
    [InlineData("N=32,64,128 M=4", 1.9)]
    [InlineData("N=2000 M=8,16,32", 3)]
    public void A_built_in_scheme_fails_an_order_that_it_does_not_have(string sizes, double order) =>
        CauseTests.Check(
            CauseTests.Along(
                $"domain: [0, 1], exact: t^2*{(order == 3 ? "sin(pi*x)" : "x*(1 - x)")}",
                [.. sizes.Split(' '), $"order={order}"]
            ),
            "below",
            "method"
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void At_most_one_in_fifty_tables_is_misjudged(bool isShort)
    {
        // e = N^−p (1 + c·N^−d), printed to four digits.
        var random = new Random(20);
        int wrong = Enumerable
            .Range(0, 2000)
            .Count(_ =>
            {
                double expected = random.Between(0.8, 3);
                double p = expected - (isShort ? random.Between(0.3, 0.7) : 0);
                double d = random.Between(0.2, 1.5);
                int first = 8 << random.Next(3);
                double c = random.Between(-0.8, 2) * Math.Pow(first, d * random.NextDouble());
                Sample[] samples =
                [
                    .. Enumerable
                        .Range(0, random.Next(4, 7))
                        .Select(i => first << i)
                        .Select(n => new Sample(
                            n,
                            double.Parse(
                                $"{Math.Pow(n, -p) * (1 + c * Math.Pow(n, -d)):e3}",
                                CultureInfo.InvariantCulture
                            )
                        )),
                ];
                return Verdict.FailsCheck(Rule.Of(new ErrorSeries(samples, expected))) != isShort;
            });
        output.WriteLine($"{wrong} of 2000");
        Assert.InRange(wrong, 0, 40);
    }

    [Theory]
    [InlineData("space-limited", 0.2, 1.54, 1.51, 1.1)]
    [InlineData("space-limited", 0.09, 1.54, 1.51, 1.42)]
    [InlineData("below", 0.09, 1.54, 1.51, 1.2)]
    [InlineData("below", 0.11, 0.3, 0.3, 0.3)]
    public void A_spatial_error_excuses_only_what_it_can_explain(
        string verdict,
        double share,
        params double[] orders
    ) => Assert.Equal(verdict, Judged(BorneOut, share, orders).Verdict);

    /// <summary><paramref name="share"/> is the spatial error as a share of the finest error.</summary>
    private static Finding Judged(string data, double share, double[] orders)
    {
        SweepPlan plan = Samples.Plan(
            $"{{problem: {{domain: [0, 1], diffusivity: 1e-4, {data}}}, alpha: 0.5, sigma: 2, M: 100}}",
            $"N={string.Join(',', Enumerable.Range(0, orders.Length + 1).Select(i => 100 << i))}"
        );
        double[] errors = [.. plan.Points.Select((_, i) => Math.Pow(2, -orders.Take(i).Sum()))];
        Dictionary<string, Outcome> outcomes = plan
            .Points.Zip(errors)
            .ToDictionary(pair => pair.First.Item.Id, pair => With(pair.Second));
        foreach (WorkItem probe in plan.Work.Where(item => !item.IsPoint))
        {
            outcomes[probe.Id] = With(3 * share * errors[^1]);
        }

        return Assert.Single(new Analysis(plan, outcomes).Findings);
    }

    private static Outcome With(double error) =>
        new()
        {
            Silo = "test",
            Result = new SolveResult
            {
                Worst = new(error, error, error, error),
                Final = default,
                SolutionSize = 1,
                Warnings = [],
                Errors = [],
                Snapshots = [],
            },
        };
}
