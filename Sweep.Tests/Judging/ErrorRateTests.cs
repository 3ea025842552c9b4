using Subdiffusion.Client.Judging;
using Xunit.Abstractions;

namespace Subdiffusion.Tests.Judging;

/// <summary>The error rates of docs/results.md. The truth of each study is known from how it is made.</summary>
public class ErrorRateTests(ITestOutputHelper output)
{
    private const int Studies = 300;

    private static string Manual => File.ReadAllText(Repository.At("docs/results.md"));

    [Fact]
    public void No_sound_study_fails_the_check()
    {
        Study[] studies = Family(seed: 1, overstated: false);
        Assert.Empty(studies.Where(study => study.FailsCheck).Select(study => study.ToString()));

        // Passing everything as undecided would be no judgement.
        int decided = studies.Count(study => study.Finding.Verdict is Verdict.Sharp or Verdict.Above);
        Assert.InRange(decided, Studies / 3, Studies);
        Assert.Contains($"Of the sound studies, {decided} are `sharp` or `above`", Manual);
    }

    [Fact]
    public void At_most_one_in_fifty_with_an_overstated_sigma_passes()
    {
        Study[] passing = [.. Family(seed: 2, overstated: true).Where(study => !study.FailsCheck)];
        Assert.True(passing.Length <= Studies / 50, string.Join<Study>('\n', passing));
        Assert.Contains($"| an overstated σ | {Studies} | {passing.Length} |", Manual);
    }

    [Fact]
    public void At_most_one_in_fifty_with_a_spoilt_scheme_passes()
    {
        const int Spoilt = 150;
        var random = new Random(3);
        Study[] passing =
        [
            .. Enumerable
                .Range(0, Spoilt)
                .Select(_ => new Study(StudyFamily.DrawSpoilt(random)))
                .Where(study => !study.FailsCheck),
        ];
        Assert.True(passing.Length <= Spoilt / 50, string.Join<Study>('\n', passing));
        Assert.Contains($"| a spoilt scheme | {Spoilt} | {passing.Length} |", Manual);
    }

    [Theory]
    [InlineData("wave")]
    [InlineData("distributed")]
    [InlineData("memory")]
    public void With_each_term_in_time_the_check_fails_just_where_sigma_is_overstated(string kind)
    {
        var random = new Random(4);
        Assert.All(Enumerable.Range(0, 40), i =>
        {
            bool overstated = i % 2 == 1;
            var study = new Study(StudyFamily.DrawWithTerm(random, kind, overstated));
            Assert.True(study.FailsCheck == overstated && study.Finest.Outcome!.Failure is null, study.ToString());
        });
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
