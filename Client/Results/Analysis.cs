using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Results;

/// <summary>A point with its outcome, if it has one, and what its series says of it.</summary>
internal sealed class Row(Point point, Outcome? outcome)
{
    public Point Point => point;

    public Outcome? Outcome => outcome;

    public int Series { get; set; }

    public double? Predicted { get; set; }

    public double? SpatialError { get; set; }

    public bool? SpaceLimited { get; set; }
}

/// <summary>What one series shows. <paramref name="AdvisedM"/> would make its spatial error negligible, where it is not.</summary>
internal sealed record Finding(
    Series Series,
    Row[] Rows,
    double? Observed,
    double? Fitted,
    string Verdict,
    int? AdvisedM
)
{
    /// <summary>Why the series is not simply sharp, where that is known.</summary>
    public string? Cause { get; init; }

    /// <summary>What was found, and what to do about it.</summary>
    public string? Advice { get; init; }
}

/// <summary>From outcomes to errors, orders and verdicts.</summary>
internal sealed class Analysis
{
    public Analysis(SweepPlan plan, IReadOnlyDictionary<string, Outcome> outcomes)
    {
        Plan = plan;
        Rows = [.. plan.Points.Select(point => new Row(point, outcomes.GetValueOrDefault(point.Item.Id)))];
        Findings = [.. plan.Series.Select((series, number) => Examine(series, number, outcomes))];
    }

    public SweepPlan Plan { get; }

    public Row[] Rows { get; }

    public Finding[] Findings { get; }

    /// <summary>An error in the sweep's norm and measure.</summary>
    public double? Error(Outcome? outcome) =>
        outcome?.Result is { } result ? Plan.Definition.Measure.Error(result, Plan.Definition.Measure.Norm) : null;

    /// <summary>For each row, the order of any quantity along its series.</summary>
    public double?[] OrdersOf(Func<Row, double?> quantity)
    {
        var all = new double?[Rows.Length];
        foreach ((Series series, Row[] rows, _, _, _, _) in Findings.Where(finding => finding.Rows.Length > 1))
        {
            foreach (
                (int row, double? order) in series.Rows.Zip(
                    Orders.Pairwise(Sizes(series, rows), Array.ConvertAll(rows, r => quantity(r)))
                )
            )
            {
                all[row] = order;
            }
        }

        return all;
    }

    private static int[] Sizes(Series series, Row[] rows) => Array.ConvertAll(rows, row => series.SizeOf(row.Point));

    private Finding Examine(Series series, int number, IReadOnlyDictionary<string, Outcome> outcomes)
    {
        Row[] rows = [.. series.Rows.Select(i => Rows[i])];

        // Richardson: with m intervals the error is C/m², and the probe measured C/m² − C/(2m)².
        double? constant = series.SpatialProbe is var (probe, m)
            ? Error(outcomes.GetValueOrDefault(probe.Id)) * 4 / 3 * m * m
            : null;
        foreach (Row row in rows)
        {
            Point p = row.Point;
            row.Series = number;
            row.Predicted =
                series.RefinesSpace ? 2
                : p.IsPredictable ? Theory.PredictedOrder(p.Scheme, p.Spec.HighestOrder(), p.Sigma!.Value, p.Gamma)
                : null;
            row.SpatialError = constant / p.M / p.M;
            row.SpaceLimited =
                row.SpatialError is null || row.Outcome?.Result is null ? null : EvidenceOf(series, row).SpaceLimited;
        }

        Row[] solved = Array.FindAll(rows, row => row.Outcome?.Result is not null);
        int[] sizes = Sizes(series, solved);
        double?[] errors = Array.ConvertAll(solved, row => Error(row.Outcome));
        Evidence[] evidence = Array.ConvertAll(solved, row => EvidenceOf(series, row));
        string verdict = Verdict.Of(evidence, rows[^1].Predicted);
        return new(
            series,
            rows,
            solved.Length < 2 ? null : Orders.Pairwise(sizes, errors)[^2],
            Orders.Fitted(sizes, errors),
            verdict,
            verdict == Verdict.SpaceLimited || Array.Exists(evidence, point => point.SpaceLimited)
                ? AdvisedM(evidence, constant, rows[^1].Predicted)
                : null
        );
    }

    private Evidence EvidenceOf(Series series, Row solved)
    {
        // The history is good to 5e-13 of the solution, and a difference quotient magnifies each value's own rounding by M.
        double error = Error(solved.Outcome)!.Value;
        bool rounding =
            error
            <= solved.Outcome!.Result!.SolutionSize
                * (5e-12 + (Plan.Definition.Measure.Norm is Norm.H1 or Norm.Energy ? 1e-15 * solved.Point.M : 0));

        // A two-mesh estimate in time alone compares solves with the same spatial error, which therefore cancels.
        bool spatial = !rounding && (solved.Point.HasExactSolution || series.RefinesBoth);
        return new(series.SizeOf(solved.Point), error, spatial ? solved.SpatialError / error ?? 0 : 0, rounding);
    }

    /// <summary>An M, rounded up to two digits, at which the spatial error is a fifth of what would mark the finest row.</summary>
    private static int? AdvisedM(Evidence[] points, double? constant, double? predicted)
    {
        // The marked errors are no guide to the time error, so it is carried on from the last clean row, or else from the first.
        Evidence anchor = points.TakeWhile(point => !point.SpaceLimited).LastOrDefault(points[0]);
        double temporal = Math.Min(
            points[^1].Error,
            anchor.Error * Math.Pow((double)anchor.Size / points[^1].Size, predicted ?? 2)
        );
        double needed = Math.Sqrt(constant!.Value / (Evidence.Negligible / 5 * temporal)),
            unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(needed)) - 1));
        return needed < Limits.MaxIntervals ? (int)(Math.Ceiling(needed / unit) * unit) : null;
    }
}
