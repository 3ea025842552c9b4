namespace Subdiffusion.Client.Judging;

/// <summary>The errors are measured against a function that does not solve the problem.</summary>
internal static class InconsistentData
{
    public static Judgement? Find(Evidence evidence) =>
        evidence.Problem.Inconsistency is { } misfit
            ? new(Verdict.Untrusted, Cause.InconsistentData, $"{misfit.Finding} {misfit.Mend}")
            : null;
}
