using System.Text.RegularExpressions;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Judging;

/// <summary>A sweep, solved and judged in this process.</summary>
internal sealed partial class Study
{
    private readonly string _text;
    private readonly string[] _overrides;

    public Study(string text, params string[] overrides)
    {
        _text = text;
        _overrides = overrides;
        Plan = Samples.Plan(text, overrides);
        Outcomes = Plan.Work.ToDictionary(item => item.Id, item => SolveRunner.Solve(item.ReadSpec(), "test", default));
        Analysis = new Analysis(Plan, Outcomes);
    }

    public SweepPlan Plan { get; }

    public Dictionary<string, Outcome> Outcomes { get; }

    public Analysis Analysis { get; }

    /// <summary>Of a sweep of one series.</summary>
    public Finding Finding => Assert.Single(Analysis.Findings);

    public Row Finest => Finding.Rows[^1];

    public bool FailsCheck => Analysis.Findings.Any(finding => Verdict.FailsCheck(finding.Verdict));

    /// <summary>The same sweep with the first override that its advice offers, and any joined to it by "and".</summary>
    public Study Advised()
    {
        Assert.True(Offered.Length > 0, $"No override is offered: {this}");
        return new(_text, [.. Offered.Concat(_overrides).DistinctBy(text => text.Split('=')[0])]);
    }

    /// <summary>Those overrides.</summary>
    public string[] Offered => Offers(Finding.Advice);

    public static string[] Offers(string? advice) =>
        [.. Overrides().Match(advice ?? "").Groups["override"].Captures.Select(capture => capture.Value)];

    public override string ToString() =>
        $"{_text} {string.Join(' ', _overrides)}\n" + string.Join('\n', Analysis.Findings.Select(Describe));

    private string Describe(Finding finding)
    {
        IEnumerable<string> errors = finding.Rows.Select(row =>
            $"{Analysis.Error(row.Outcome):G3}{row.Outcome?.Failure}"
        );
        return $"  {finding.Verdict} ({finding.Cause}), order {finding.Observed:F2} "
            + $"for {finding.Rows[^1].Predicted:F2}, errors {string.Join(' ', errors)}: {finding.Advice}";
    }

    [GeneratedRegex(@"`(?<override>\w+=[^`]+)`( and `(?<override>\w+=[^`]+)`)*")]
    private static partial Regex Overrides();
}
