using System.Globalization;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Tables;

/// <summary>The tables of errors and orders.</summary>
internal static class ErrorTables
{
    /// <summary>As many columns as fit a page or a terminal side by side: four errors with their orders.</summary>
    private const int MostColumns = 9;

    /// <summary>Of series with one label and one refined axis.</summary>
    public static IEnumerable<Table> Of(Report report, ReportSeries[] series)
    {
        int columnsEach = Columns(report, series[^1]).Count();

        // One more, so that two schemes with two norms and their times still stand side by side.
        int columns = MostColumns + (report.ShowsSeconds ? 1 : 0);
        return Split(series, Math.Max(1, columns / columnsEach)).Select(part => Build(report, part));
    }

    /// <summary>
    /// Too many series part by the first axis on which they differ, so that each table compares along the last; and
    /// evenly if that is the only one.
    /// </summary>
    private static IEnumerable<ReportSeries[]> Split(ReportSeries[] series, int most)
    {
        if (series.Length <= most)
        {
            return [series];
        }

        foreach (string axis in Report.Varying(series).SkipLast(1))
        {
            ReportSeries[][] parts = [.. series.GroupBy(one => one[axis]).Select(group => group.ToArray())];
            if (parts.Length < series.Length)
            {
                return parts.SelectMany(part => Split(part, most));
            }
        }

        int tables = (int)Math.Ceiling((double)series.Length / most);
        int Start(int table) => (int)Math.Ceiling((double)table * series.Length / tables);
        return Enumerable.Range(0, tables).Select(table => series[Start(table)..Start(table + 1)]);
    }

    private static Table Build(Report report, ReportSeries[] series)
    {
        string[] varying = Report.Varying(series);
        string common = series[0].Besides(varying) is { Length: > 0 } settings ? $": {settings}" : "";
        string caption = report.HasErrors
            ? $"{report.Quantities}{report.Measure}{Against(report, series)}{common}"
            : $"Values at the final time{common}";
        ColumnGroup[] groups =
        [
            .. series.Select(one => new ColumnGroup(one.On(varying), [.. Columns(report, one)], one.Verdict)),
        ];
        return new(series[0].Label, caption, series[0].Refined, groups)
        {
            Series = series,
            Note = Legend(report, series) ?? Criterion(report, series),
        };
    }

    private static string Against(Report report, ReportSeries[] series)
    {
        int twoMesh = series.Count(one => one.ErrorKind == "two-mesh");
        return twoMesh switch
        {
            0 when series[0].ErrorKind == "reference" => $" (against a solve with {report.FineSolve})",
            0 => "",
            _ when twoMesh == series.Length => " (two-mesh estimate)",
            _ => " (two-mesh estimate where no exact solution is given)",
        };
    }

    /// <summary>Trailing zeros stay, since they are as significant as any other digit.</summary>
    private static string SevenDigits(double value)
    {
        string scientific = value.ToString("0.000000e0", CultureInfo.InvariantCulture);
        return
            scientific.Split('e') is [_, var power]
            && int.Parse(power, CultureInfo.InvariantCulture) is > -5 and < 7 and var exponent
            ? value.ToString($"F{6 - exponent}", CultureInfo.InvariantCulture)
            : scientific;
    }

    // The marks and the prediction are those of the first norm.
    private static IEnumerable<TableColumn> Columns(Report report, ReportSeries series)
    {
        if (series.IsAdaptive)
        {
            yield return TableColumn.Of(ColumnKind.Value, Axes.N.Title, series, row =>
                new(row.ChosenSteps is { } steps ? $"{steps}" : row.Status)
            );
        }

        foreach (string name in report.Observed.Where(name => !report.HasErrors || report.Norms.Contains(name)))
        {
            yield return TableColumn.Of(ColumnKind.Value, name, series, row =>
                new(
                    report.Set.Results.Cell<double?>(SimulationColumns.Value + name, row.Index) is { } value
                        ? SevenDigits(value)
                        : row.Status
                )
            );
        }

        if (!report.HasErrors && report.Observed is [] && !series.IsAdaptive)
        {
            yield return TableColumn.Of(ColumnKind.Value, "status", series, row => new(row.Status));
        }

        foreach (string norm in report.HasErrors ? report.Norms : [])
        {
            bool first = norm == report.Norms[0];
            string errors = report.ErrorColumn(norm);
            string title = report.Norms.Length == 1 || report.Observed.Contains(norm) ? "error" : report.Head(norm);
            yield return TableColumn.Of(ColumnKind.Error, title, series, row =>
                row.Status == "ok"
                    ? new(Report.Error(report.Set.Results.Cell<double?>(errors, row.Index)), first && row.SpaceLimited)
                    : new(row.Status)
            );

            TableColumn orders = TableColumn.Of(ColumnKind.Order, "order", series, row =>
                new(Report.Order(report.OrderBeside(row, $"order_{norm}")))
            );
            yield return first ? orders with { Predicted = Report.Order(series.Predicted) } : orders;
        }

        if (report.ShowsSeconds)
        {
            yield return TableColumn.Of(ColumnKind.Seconds, "seconds", series, row => new(Report.Seconds(row.Seconds)));
        }
    }

    private static string? Criterion(Report report, ReportSeries[] series)
    {
        string[] kinds =
        [
            .. series
                .SelectMany(one => one.Rows)
                .Select(row => report.Set.Results.Cell<string>(SimulationColumns.Criterion, row.Index))
                .OfType<string>()
                .Distinct(),
        ];
        return kinds switch
        {
            [] => null,
            ["bound"] => "The tolerance is a proved bound on the error in time, in l2.",
            [_] => "The tolerance guides the steps here, and is no bound on the error.",
            _ =>
                "The tolerance is a proved bound on the error in time for some rows, and a guide for others; see the column `criterion`.",
        };
    }

    private static string? Legend(Report report, ReportSeries[] series)
    {
        ReportSeries[] marked = [.. series.Where(one => one.Rows.Any(row => row.SpaceLimited))];
        if (marked is [])
        {
            return null;
        }

        // Results of release 1.0.0 have no advice, but do have an M that would do.
        bool lacksAdvice = !report.Set.Series.Has("advice") && marked.All(one => one.AdvisedM is not null);
        string mend = lacksAdvice ? $"; M = {marked.Max(one => one.AdvisedM)} would do" : "";
        string size = Report.Error(marked.Max(one => one.SpatialError));
        return $"* The spatial error, up to {size}, is over a tenth of this error{mend}.";
    }
}
