using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Judging;

/// <summary>The rule of docs/verdicts.md, on made-up errors with given orders. The predicted order is 1.5.</summary>
public class RuleTests
{
    // The exact solution bears σ out. The other solution starts like t, which hides its σ.
    private const string BorneOut = "exact: t^2*x*(1 - x)";
    private const string Hidden = "source: t^0.5*sin(pi*x)";

    [Theory]
    [InlineData("sharp", Hidden, 1.40, 1.46)]
    [InlineData("above", Hidden, 1.70, 1.60)]
    [InlineData("approaching", Hidden, 1.375, 1.39)]
    [InlineData("below", Hidden, 1.165, 1.17)]
    [InlineData("below", Hidden, 0.1, 0.22)]
    [InlineData("below", Hidden, 1.45, 1.42)]
    [InlineData("diverging", Hidden, 1.0, -0.1)]
    [InlineData("unknown", Hidden)]
    [InlineData("approaching", BorneOut, 3.0, -0.1)]
    [InlineData("below", BorneOut, 0.3, 0.3)]
    [InlineData("diverging", BorneOut, 0.3, -0.1)]
    [InlineData("unknown", BorneOut, 0.1)]
    public void The_verdict_follows_its_rule(string verdict, string data, params double[] orders)
    {
        Finding finding = Judged(data, share: 0, orders);
        Assert.Equal(verdict, finding.Verdict);
        Assert.Equal(verdict is "sharp" or "above", finding.Advice is null);
    }

    [Theory]
    [InlineData("space-limited", 0.2, 1.54, 1.51, 1.1)]
    [InlineData("space-limited", 0.09, 1.54, 1.51, 1.42)]
    [InlineData("approaching", 0.09, 1.54, 1.51, 1.2)]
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
