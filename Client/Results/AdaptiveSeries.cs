using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Judging;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Results;

/// <summary>Judges a series of adaptive solves by what they promise: an l2 error under the tolerance at every level.</summary>
internal static class AdaptiveSeries
{
    /// <summary>Against N, chosen steps should give the scheme's best order for any σ.</summary>
    public static double? Predicted(Series series, Point point) =>
        point.Spec.Reference == ErrorReference.None
            ? null
            : point.ExpectedOrder ?? (series.RefinesSpace ? null : point.Scheme.BestOrder(point.Spec.HighestOrder()));

    public static Judgement Judge(Row[] rows)
    {
        Row[] solved = [.. rows.Where(row => row.Outcome?.Result is not null)];
        if (solved is [])
        {
            return Judging.Judge.Unsolved;
        }

        if (solved.FirstOrDefault(row => row.Outcome!.Result!.Worst.L2 > row.Point.Spec.Tolerance) is not { } over)
        {
            return solved.Length == rows.Length
                ? new(Verdict.WithinTolerance)
                : new(
                    Verdict.Unknown,
                    Advice: "The solved points keep their tolerances; the message of each other one says why it has no error."
                );
        }

        string finding =
            $"At `tolerance={Wording.Number(over.Point.Spec.Tolerance!.Value)}` the l2 error reaches {Wording.Number(over.Outcome!.Result!.Worst.L2)}.";
        string why = (over.Outcome.Simulation?.IsBound, over.Point.Spec.Reference) switch
        {
            (true, not ErrorReference.FinerInTime) =>
                "The tolerance bounds the error in time, so the rest is from space, or from data that do not fit `exact`; raise M.",
            (_, ErrorReference.FinerInTime) => "The criterion is only a guide here; lower `tolerance`.",
            _ =>
                "The criterion is only a guide here, and the error has a part from space too; `reference=two-mesh` shows the part in time.",
        };
        return new(Verdict.Unknown, Advice: $"{finding} {why}");
    }
}
