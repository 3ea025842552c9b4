using System.Globalization;
using Subdiffusion.Client.Results;

namespace Subdiffusion.Client.Reports;

/// <summary>The results as one rectangle with one header, a row a point and every digit kept, so that any program can read it.</summary>
internal static class CsvReport
{
    public static void Write(TextWriter output, Report report)
    {
        Frame rows = report.Set.Results;
        output.WriteLine(string.Join(',', rows.Columns.Select(column => Escape.Csv(column.Key)).Append("verdict")));
        foreach (ReportSeries series in report.Series)
        {
            foreach (ReportRow row in series.Rows)
            {
                output.WriteLine(
                    string.Join(
                        ',',
                        rows.Columns.Select(column => column.Value.GetValue(row.Index))
                            .Append(series.Verdict)
                            .Select(Cell)
                    )
                );
            }
        }
    }

    private static string? Cell(object? value) =>
        value switch
        {
            string text => Escape.Csv(text),
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
