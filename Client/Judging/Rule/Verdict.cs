namespace Subdiffusion.Client.Judging;

/// <summary>The words of the `verdict` column.</summary>
internal static class Verdict
{
    public const string Sharp = "sharp";
    public const string Above = "above";
    public const string Approaching = "approaching";
    public const string Below = "below";
    public const string Diverging = "diverging";
    public const string SpaceLimited = "space-limited";
    public const string TimeLimited = "time-limited";
    public const string RoundingLimited = "rounding-limited";
    public const string TooCoarse = "too-coarse";
    public const string Untrusted = "untrusted";
    public const string Unknown = "unknown";
    public const string WithinTolerance = "within-tolerance";
    public const string NotJudged = "not-judged";

    public static bool FailsCheck(string? verdict) => verdict is Below or Diverging or Untrusted;
}
