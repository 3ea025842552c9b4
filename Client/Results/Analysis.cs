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

    /// <summary>N; null for adaptive steps that have not been taken.</summary>
    public int? Steps => point.Spec.Tolerance is null ? point.N : outcome?.Simulation?.Times?.Length - 1;

    public int Series { get; set; }

    public double? Predicted { get; set; }

    public double? SpatialError { get; set; }

    public bool? SpaceLimited { get; set; }

    /// <summary>In a series along M, the estimate of the error in time.</summary>
    public double? TimeError { get; set; }

    /// <summary>|error/built-in error − 1|, for a program's point that the sweep also has for our solver.</summary>
    public double? GapToBuiltIn { get; set; }
}

/// <summary>What one series shows. <paramref name="AdvisedM"/> would make a large spatial error negligible.</summary>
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
    private readonly BuiltInTwins? _twins;

    public Analysis(SweepPlan plan, IReadOnlyDictionary<string, Outcome> outcomes)
    {
        Plan = plan;
        Rows = [.. plan.Points.Select(point => new Row(point, outcomes.GetValueOrDefault(point.Item.Id)))];
        _twins = plan.Definition.RunsPrograms ? new BuiltInTwins(this) : null;
        if (plan.Definition.Measure.Quantity is { } quantity)
        {
            outcomes = outcomes.ToDictionary(pair => pair.Key, pair => ErrorMeasure.InTermsOf(quantity, pair.Value)!);
        }

        Findings = new Finding[plan.Series.Count];
        Parallel.For(0, Findings.Length, number => Findings[number] = Examine(number, outcomes));
    }

    public SweepPlan Plan { get; }

    public Row[] Rows { get; }

    public Finding[] Findings { get; }

    /// <summary>An error in the sweep's norm and measure.</summary>
    public double? Error(Outcome? outcome) =>
        ErrorMeasure.InTermsOf(Plan.Definition.Measure.Quantity, outcome)?.Result is { } result
            ? Plan.Definition.Measure.Error(result, Plan.Definition.Measure.Norm)
            : null;

    /// <summary>For each row, the order of any quantity along its series.</summary>
    public double?[] OrdersOf(Func<Row, double?> quantity)
    {
        var all = new double?[Rows.Length];
        foreach (Finding finding in Findings.Where(finding => finding.Rows.Length > 1))
        {
            double?[] orders = Orders.Pairwise(Sizes(finding.Series, finding.Rows), [.. finding.Rows.Select(quantity)]);
            foreach ((int row, double? order) in finding.Series.Rows.Zip(orders))
            {
                all[row] = order;
            }
        }

        return all;
    }

    private static int[] Sizes(Series series, Row[] rows) =>
        [.. rows.Select(row => series.RefinesSpace ? row.Point.M : row.Steps ?? 0)];

    private Finding Examine(int number, IReadOnlyDictionary<string, Outcome> outcomes)
    {
        Series series = Plan.Series[number];
        Row[] rows = [.. series.Rows.Select(i => Rows[i])];

        if (!rows[0].Point.HasOrders)
        {
            Array.ForEach(rows, row =>
                (row.Series, row.Predicted) = (number, AdaptiveSeries.Predicted(series, row.Point))
            );
            return FindingOf(
                series,
                rows,
                rows[0].Point.Spec.Reference == ErrorReference.None
                    ? new(Verdict.NotJudged)
                    : AdaptiveSeries.Judge(rows),
                advisedM: null
            );
        }

        // A program with our solver's errors has its spatial error too, and earns its verdict.
        Series? twin = _twins?.AgreeingWith(rows);
        var inquiry = new Inquiry(twin ?? series, Plan, outcomes);
        foreach (Row row in rows)
        {
            row.Series = number;
            Point point = twin is null ? row.Point : _twins!.Of(row)!.Point;
            row.Predicted = inquiry.Predicted(point);
            if (series.RefinesSpace)
            {
                row.TimeError = inquiry.CrossErrorOf(point);
            }
            else
            {
                row.SpatialError = inquiry.CrossErrorOf(point);
                row.SpaceLimited = inquiry.IsCrossLimited(point);
            }
        }

        return FindingOf(series, rows, inquiry.Judgement.Noting(BuiltInTwins.Note(series, rows)), inquiry.AdvisedM);
    }

    private Finding FindingOf(Series series, Row[] rows, Judgement judgement, int? advisedM)
    {
        Row[] solved = [.. rows.Where(row => row.Outcome?.Result is not null)];
        int[] sizes = Sizes(series, solved);
        double?[] errors = [.. solved.Select(row => Error(row.Outcome))];
        double? observed = solved.Length < 2 ? null : Orders.Pairwise(sizes, errors)[^2];

        return new(series, rows, observed, Orders.Fitted(sizes, errors), judgement.Verdict, advisedM)
        {
            Cause = judgement.Cause,
            Advice = judgement.Advice,
        };
    }
}
