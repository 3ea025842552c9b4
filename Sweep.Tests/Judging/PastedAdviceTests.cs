using System.Globalization;
using Subdiffusion.Client.Judging;
using Xunit.Abstractions;

namespace Subdiffusion.Tests.Judging;

public class PastedAdviceTests(ITestOutputHelper output)
{
    private static readonly string[] Variations =
    [
        "",
        "",
        "",
        "reference={N: 1024}",
        "N=32 M=4,8,16",
        "N=8 M=4,6,8 space=spectral",
        "relative=true",
        "M=6 space=spectral",
    ];

    [Fact]
    public void Advice_is_never_refused_nor_idle_and_two_rounds_settle_nine_studies_in_ten()
    {
        var random = new Random(19);
        int count = int.Parse(
            Environment.GetEnvironmentVariable("ADVICE_STUDIES") ?? "40",
            CultureInfo.InvariantCulture
        );
        List<Study> unsettled = [];
        int advised = 0;
        int hopeless = 0;
        while (advised < count)
        {
            var study = new Study(
                StudyFamily.Draw(random, overstated: false),
                Overrides(Variations[random.Next(Variations.Length)])
            );
            advised += IsSharp(study) ? 0 : 1;
            for (int round = 0; round < 2 && !IsSharp(study) && !IsHopeless(study) && study.Offered is not []; round++)
            {
                // A refusal throws.
                Study next = study.Advised();
                Assert.False(
                    next.Plan.Work.Select(item => item.Id).SequenceEqual(study.Plan.Work.Select(item => item.Id))
                        && next.Finest.Predicted == study.Finest.Predicted,
                    $"Nothing changed: {study}"
                );
                study = next;
            }

            hopeless += IsHopeless(study) ? 1 : 0;
            if (!IsSharp(study) && !IsHopeless(study))
            {
                unsettled.Add(study);
            }
        }

        output.WriteLine(
            $"Of {count}, {hopeless} cannot be improved and {unsettled.Count} are unsettled.\n{string.Join('\n', unsettled)}"
        );
        Assert.InRange(unsettled.Count, 0, count / 10);

        // Giving up is no way to settle them.
        Assert.InRange(hopeless, 0, count / 3);
    }

    [Theory]
    [InlineData("parameters: {k: [2, 3, 4]}, N: 2^k, M: 4")]
    [InlineData("N: [4, 8, 16], M: 4, reference: {N: 32}")]
    [InlineData("N: [16, 32], M: 4, space: [differences, spectral]")]
    [InlineData("N: [4, 8, 16], M: 100, scheme: [l1, cq-bdf2]")]
    public void Advice_for_one_series_is_taken_by_its_whole_sweep(string axes)
    {
        string text =
            $"{{problem: {{domain: [0, 1], exact: 'mittag_leffler(alpha, -t^alpha)*sin(5*x)'}}, alpha: 0.3, sigma: alpha, {axes}}}";
        string[][] offers =
        [
            .. new Study(text)
                .Analysis.Findings.Select(finding => Study.Offers(finding.Advice))
                .Where(offer => offer is not []),
        ];
        Assert.NotEmpty(offers);
        Assert.All(offers, offer => Assert.NotEmpty(Samples.Plan(text, offer).Points));
    }

    private static string[] Overrides(string variation) =>
        variation.Contains('{', StringComparison.Ordinal)
            ? [variation]
            : variation.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool IsSharp(Study study) => study.Finding.Verdict is Verdict.Sharp or Verdict.Above;

    private static bool IsHopeless(Study study) =>
        !IsSharp(study) && study.Finding.Advice!.Contains(Wording.NoRemedy, StringComparison.Ordinal);
}
