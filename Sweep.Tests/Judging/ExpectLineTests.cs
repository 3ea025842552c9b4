using System.Text.Json.Nodes;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Judging;

/// <summary>Each file of Data/judgement says on its `expect` line what `run --check` must make of it.</summary>
public class ExpectLineTests
{
    private const string Marker = "# expect:";

    private static readonly string Folder = Repository.At("Sweep.Tests/Data/judgement");

    public static TheoryData<string> Files => [.. Directory.GetFiles(Folder).Select(Path.GetFileName).OfType<string>()];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task A_study_that_once_misled_gets_what_its_expect_line_says(string name)
    {
        string text = File.ReadAllText(Path.Combine(Folder, name));
        string line = text.Split('\n').Single(one => one.StartsWith(Marker, StringComparison.Ordinal));
        JsonObject expected = JsonNode.Parse(line[Marker.Length..])!.AsObject();

        // Only what is said needs the real program.
        bool spoken =
            expected.ContainsKey("says") || expected.ContainsKey("not_says") || expected.ContainsKey("exit_or_says");
        Study? study = spoken ? null : new Study(text);
        Ended ended = study is null ? await Run(text) : new(Status(study), study.ToString(), "");
        string said = ended.Output + ended.Error;
        foreach ((string key, JsonNode? value) in expected)
        {
            bool holds = key switch
            {
                "exit" => ended.Status == (int)value!,
                "says" => said.Contains((string)value!, StringComparison.Ordinal),
                "not_says" => !said.Contains((string)value!, StringComparison.OrdinalIgnoreCase),
                "error" => value!.AsArray().Count == study!.Analysis.Rows.Length
                    && study
                        .Analysis.Rows.Select((row, i) => study.Analysis.Error(row.Outcome) / (double)value[i]!)
                        .All(ratio => ratio is > 1 - 1e-4 and < 1 + 1e-4),
                "exit_or_says" => ended.Status == (int)value![0]!
                    || said.Contains((string)value[1]!, StringComparison.Ordinal),
                "cause" => Each(value, (finding, cause) => finding.Cause == (string?)cause),
                "verdict" => Each(value, (finding, verdict) => finding.Verdict == (string?)verdict),
                "predicted" => Each(value, (finding, order) =>
                    Math.Abs(finding.Rows[^1].Predicted - (double)order ?? 1) < 1e-9
                ),
                _ => false,
            };
            Assert.True(holds, $"`{key}` is not {value!.ToJsonString()}: exit status {ended.Status}\n{said}");
        }

        bool Each(JsonNode? values, Func<Finding, JsonNode, bool> fits) =>
            study!.Analysis.Findings.Length == values!.AsArray().Count
            && study.Analysis.Findings.Select((finding, i) => fits(finding, values[i]!)).All(fit => fit);
    }

    [Theory]
    [InlineData("wrong-source-passes-check.yaml", "inconsistent-data")]
    [InlineData("narrow-initial-peak.yaml", "unresolved-data")]
    [InlineData("growth-blamed-on-space.yaml", "long-steps")]
    [InlineData("parabola-initial-value.yaml", "rough-data")]
    public void The_cause_is_found_from_the_errors_alone_as_an_older_store_has_them(string name, string cause)
    {
        var study = new Study(File.ReadAllText(Path.Combine(Folder, name)));
        Dictionary<string, Outcome> bare = study
            .Plan.Work.Where(item => item.IsPoint)
            .ToDictionary(item => item.Id, item => WithoutWarnings(study.Outcomes[item.Id]));
        Assert.Equal(cause, Assert.Single(new Analysis(study.Plan, bare).Findings).Cause);

        static Outcome WithoutWarnings(Outcome outcome) =>
            outcome with
            {
                Result = outcome.Result! with { Warnings = [] },
            };
    }

    [Fact]
    public async Task The_terminal_the_report_and_the_series_file_give_the_same_advice_and_the_same_check()
    {
        using var sandbox = new Sandbox();
        string file = Path.Combine(Folder, "wrong-source-passes-check.yaml");
        Ended run = (await sandbox.Run("run", file, "--check", "--out", "out")).Expect(4);
        Ended report = (await sandbox.Run("report", "out", "--check")).Expect(4);
        Assert.Equal(["inconsistent-data"], sandbox.Column("out/series.parquet", "cause"));
        string advice = (string)sandbox.Column("out/series.parquet", "advice").Single()!;
        Assert.All([advice, run.Output, report.Output, File.ReadAllText(sandbox.At("out/report.html"))], text =>
            Assert.Contains("Correct the source, or leave it out", text)
        );
    }

    private static int Status(Study study)
    {
        bool failed = study.Analysis.Rows.Any(row => row.Outcome?.Result is null);
        return study.FailsCheck ? 4 : Convert.ToInt32(failed);
    }

    private static async Task<Ended> Run(string text)
    {
        using var sandbox = new Sandbox();
        return await sandbox.Run("run", sandbox.Write("study.yaml", text), "--check");
    }
}
