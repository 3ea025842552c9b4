using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Results;

namespace Subdiffusion.Tests.Judging;

/// <summary>A user's L1 solver in Python, sound and with three slips.</summary>
public class ProgramVerdictTests
{
    [Needs(OwnPrograms.Python)]
    public void A_sound_program_passes_and_has_our_errors()
    {
        ResultSet set = OwnPrograms.Study("none");
        Assert.DoesNotContain(set.Series.Get<string>("verdict"), Verdict.FailsCheck);
        double[] gaps = [.. set.Results.Get<double?>("gap_to_built_in").OfType<double>()];
        Assert.Equal(set.Results.Count / 2, gaps.Length);
        Assert.All(gaps, gap => Assert.InRange(gap, 0, 1e-4));
    }

    [Needs(OwnPrograms.Python)]
    public void Each_slip_fails_the_check_in_both_series() =>
        Assert.All(["old-source", "mesh-not-graded", "wrong-constant"], slip =>
            Assert.Equal(
                [true, true],
                OwnPrograms.Study(slip, "solver=mine").Series.Get<string>("verdict").Select(Verdict.FailsCheck)
            )
        );
}
