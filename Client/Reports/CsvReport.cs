using System.Globalization;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Reports;

/// <summary>
/// The results as one rectangle with one header, a row a point and every digit kept, so that any program can read it.
/// </summary>
internal static class CsvReport
{
    public static void Write(TextWriter output, Report report)
    {
        KeyValuePair<string, Array>[] columns = [.. report.Set.Results.Columns];
        Line([.. columns.Select(column => column.Key), "verdict", "cause", "advice"]);
        foreach (ReportSeries series in report.Series)
        {
            foreach (ReportRow row in series.Rows)
            {
                IEnumerable<object?> cells = columns.Select(column =>
                    IsObservedOrder(column.Key) ? report.OrderBeside(row, column.Key) : column.Value.GetValue(row.Index)
                );
                Line([.. cells, series.Verdict, series.Cause, series.Advice]);
            }
        }

        void Line(object?[] cells) => output.WriteLine(string.Join(',', cells.Select(Text)));
    }

    private static bool IsObservedOrder(string column) =>
        column == "observed_order" || column.StartsWith("order_", StringComparison.Ordinal);

    private static string? Text(object? value) =>
        value switch
        {
            string text => Escape.Csv(text),
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
