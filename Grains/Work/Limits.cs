using Subdiffusion.Solver;
using static System.FormattableString;

namespace Subdiffusion.Grains.Work;

/// <summary>What a solve may ask for. The client checks a sweep file against this, and each silo checks its work again.</summary>
internal static class Limits
{
    public const int MaxSteps = 100_000_000,
        MaxIntervals = 10_000_000,
        MaxPoints = 1_000_000;
    public const long MaxBytes = 8_000_000_000;

    /// <summary>Why a value cannot stand on an axis, or null if it can. Other names, such as parameters, need only be finite.</summary>
    public static string? Fault(string axis, double value) =>
        axis switch
        {
            _ when !double.IsFinite(value) => "must be a finite number",
            "alpha" when value is <= 0 or >= 1 => "must lie strictly between 0 and 1, such as 0.5",
            "sigma" or "T0" when value <= 0 => "must be greater than 0",
            "T" when value is < 1e-100 or > 1e100 => "must be positive, from 1e-100 to 1e100",
            "gamma" when value < 1 => "must be at least 1, which is the uniform mesh",
            "N" or "M" or "seed" when !double.IsInteger(value) => "must be a whole number; round(…) makes one",
            "N" when value is < 1 or > MaxSteps => Invariant($"must be from 1 to the limit of {MaxSteps:N0}"),
            "M" when value is < 2 or > MaxIntervals => Invariant($"must be from 2 to the limit of {MaxIntervals:N0}"),
            "seed" when Math.Abs(value) > 1e15 => "must have at most 15 digits",
            _ => null,
        };

    /// <summary>The first thing wrong with a solve, and the key of the sweep file that it goes back to.</summary>
    public static (string Key, string Cause)? Fault(SolveSpec spec)
    {
        bool graded = spec.Mesh != MeshKind.Map,
            gradedStart = spec.Mesh is MeshKind.InitiallyGraded or MeshKind.Random;
        ReadOnlySpan<(string, double)> axes =
        [
            ("alpha", spec.Alpha),
            ("N", spec.Steps),
            ("M", spec.Intervals),
            ("T", spec.FinalTime),
            ("gamma", graded ? spec.Gamma : 1),
        ];
        foreach ((string axis, double value) in axes)
        {
            if (Fault(axis, value) is { } cause)
            {
                return (axis, Invariant($"{axis} is {value}, but {cause}"));
            }
        }

        if (!(spec.Left < spec.Right && double.IsFinite(spec.Right - spec.Left)))
        {
            return (
                "domain",
                Invariant($"the domain is [{spec.Left}, {spec.Right}], but must be finite, with its left end first")
            );
        }

        if (gradedStart && !(spec.GradedUntil >= 0 && spec.GradedUntil <= spec.FinalTime))
        {
            return ("T0", Invariant($"T0 is {spec.GradedUntil}, but must be at most T = {spec.FinalTime}"));
        }

        double halved = spec.Reference is ErrorReference.FinerInTime or ErrorReference.FinerInBoth
            ? Math.Pow(2, -spec.Gamma)
            : 1;
        if (graded && !(SolveCost.FirstStep(spec) * halved >= TimeMesh.ShortestStep))
        {
            return (
                "gamma",
                Invariant(
                    $"with gamma = {spec.Gamma} and N = {spec.Steps} the first step t₁ underflows (the limit is {TimeMesh.ShortestStep:0e0}); lower gamma or N"
                )
            );
        }

        long bytes = SolveCost.Of(spec).Bytes;
        return bytes <= MaxBytes
            ? null
            : (
                "M",
                Invariant(
                    $"N = {spec.Steps} and M = {spec.Intervals} need {bytes / 1e9:F1} GB, past the limit of {MaxBytes / 1e9} GB for one solve; lower M{(spec.History == HistoryMethod.Direct ? ", or use `history: fast`" : "")}"
                )
            );
    }
}
