namespace Subdiffusion.Client.Judging;

/// <summary>The errors are measured against a function that does not solve the problem.</summary>
internal static class InconsistentData
{
    public static Judgement? Find(Evidence evidence) =>
        evidence.Problem.Inconsistencies.FirstOrDefault(one => evidence.Scale.Shows(one.Effect)) is { } found
            ? new(Verdict.Untrusted, Cause.InconsistentData, $"{found.Finding} {found.Mend}")
            : null;
}
