using Subdiffusion.Client.Judging;
using Xunit.Abstractions;

namespace Subdiffusion.Tests.Judging;

/// <summary>The two error rates of docs/results.md. The truth of each study is known from how it is made.</summary>
public class ErrorRateTests(ITestOutputHelper output)
{
    private const int Studies = 300;

    [Fact]
    public void No_sound_study_fails_the_check()
    {
        Study[] studies = Family(seed: 1, overstated: false);
        Assert.Empty(studies.Where(study => study.FailsCheck).Select(study => study.ToString()));

        // Passing everything as undecided would be no judgement.
        Assert.InRange(
            studies.Count(study => study.Finding.Verdict is Verdict.Sharp or Verdict.Above),
            Studies / 3,
            Studies
        );
    }

    [Fact]
    public void At_most_one_in_fifty_with_an_overstated_sigma_passes()
    {
        Study[] passing = [.. Family(seed: 2, overstated: true).Where(study => !study.FailsCheck)];
        Assert.True(passing.Length <= Studies / 50, string.Join<Study>('\n', passing));
    }

    private Study[] Family(int seed, bool overstated)
    {
        var random = new Random(seed);
        Study[] studies =
        [
            .. Enumerable.Range(0, Studies).Select(_ => new Study(StudyFamily.Draw(random, overstated))),
        ];
        output.WriteLine(string.Join(", ", studies.CountBy(study => study.Finding.Verdict)));
        Assert.All(studies, study => Assert.All(study.Finding.Rows, row => Assert.Null(row.Outcome!.Failure)));
        return studies;
    }
}
