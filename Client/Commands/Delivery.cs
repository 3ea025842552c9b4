using System.CommandLine;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client.Commands;

/// <summary>How `run` and `fetch` end: the files written, the tables printed, and the exit status.</summary>
internal static class Delivery
{
    public static async Task<int> DeliverAsync(ParseResult command, ResultFolder folder, ResultSet results)
    {
        var report = new Report(results);
        await folder.WriteAsync(results, Task.Run(() => HtmlReport.Files(report)));
        string?[] status = results.Results.Get<string?>("status");
        int cached = results.Results.Get<bool?>("cached").Count(flag => flag == true);
        if (command.GetValue(Options.Json))
        {
            var summary = new JsonObject
            {
                ["name"] = report.Name,
                ["out"] = folder.Path,
                ["points"] = status.Length,
                ["cached"] = cached,
            };
            foreach (string word in new[] { "ok", "failed", "cancelled", "pending", "missing" })
            {
                summary[word] = status.Count(one => one == word);
            }

            summary["series"] = Rows(results.Series);
            Terminal.Print(summary);
        }
        else
        {
            Terminal.Print(output => TextReport.Write(output, report, brief: true));
        }

        string reused = cached > 0 ? $"; {Report.Count(cached, "point")} came from the store" : "";
        Terminal.Say($"Wrote results.parquet, series.parquet and report.html to {folder.Path}{reused}.");
        int missing = status.Count(one => one == "missing");
        if (missing > 0)
        {
            Terminal.Say(
                $"warning: the store has lost the solves of {Report.Count(missing, "point")}, which are written as missing. "
                    + "They were evicted or deleted; running the sweep again solves only those."
            );
        }

        return Check(command, report) ?? (missing > 0 || status.Contains("failed") ? Exit.SolvesFailed : Exit.Done);
    }

    /// <summary>The exit status, if `--check` is given and fails.</summary>
    public static int? Check(ParseResult command, Report report)
    {
        ReportSeries[] failing = command.GetValue(Options.Check)
            ? Array.FindAll(report.Series, series => Verdict.FailsCheck(series.Verdict))
            : [];
        foreach (ReportSeries series in failing.Take(10))
        {
            Terminal.Say(
                $"check failed: {Escape.Line(series.Describe())} is {series.Verdict}: order {Report.Order(series.Observed)}"
                    + (series.Predicted is null ? "" : $", predicted {Report.Order(series.Predicted)}")
            );
        }

        if (
            command.GetValue(Options.Check)
            && report.Series.Count(series => series.Verdict == Verdict.Unknown) is > 0 and var unknown
        )
        {
            Terminal.Say(
                $"warning: {unknown} of {report.Series.Length} series were not checked, for want of a predicted order or of two solved points."
            );
        }

        if (failing.Length > 10)
        {
            Terminal.Say($"… and {failing.Length - 10} more series.");
        }

        return failing.Length > 0 ? Exit.CheckFailed : null;
    }

    private static JsonArray Rows(Frame frame) =>
        [
            .. Enumerable
                .Range(0, frame.Count)
                .Select(row => new JsonObject(
                    frame.Columns.Select(column =>
                        KeyValuePair.Create<string, JsonNode?>(
                            column.Key,
                            column.Value.GetValue(row) switch
                            {
                                double number => number,
                                int number => number,
                                long number => number,
                                var other => (string?)other,
                            }
                        )
                    )
                )),
        ];
}
