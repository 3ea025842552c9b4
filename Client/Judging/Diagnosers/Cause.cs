namespace Subdiffusion.Client.Judging;

/// <summary>The words of the `cause` column.</summary>
internal static class Cause
{
    public const string Space = "space";
    public const string Time = "time";
    public const string Rounding = "rounding";
    public const string LongSteps = "long-steps";
    public const string RoughData = "rough-data";
    public const string UnresolvedData = "unresolved-data";
    public const string InconsistentData = "inconsistent-data";
    public const string Corner = "corner";
    public const string Method = "method";
    public const string OverstatedSigma = "overstated-sigma";
}
