using System.CommandLine;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.Tables;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client.Commands;

/// <summary>How `run`, `fetch` and `judge` end: the files written, the tables printed, and the exit status.</summary>
internal static class Delivery
{
    private const int MostFailuresTold = 10;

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

            summary["series"] = new JsonArray([
                .. Enumerable.Range(0, results.Series.Count).Select(results.Series.Json),
            ]);
            Terminal.Print(summary);
        }
        else
        {
            Terminal.Print(output => TextReport.Write(output, report, brief: true));
        }

        string reused = cached > 0 ? $"; {Report.Count(cached, "point")} came from the store" : "";
        string recorded =
            (results.Observations is null ? "" : ", observations.parquet")
            + (results.Snapshots is null ? "" : ", snapshots.parquet, fields/");
        Terminal.Say($"Wrote results.parquet, series.parquet{recorded} and report.html to {folder.Path}{reused}.");
        int missing = status.Count(one => one == "missing");
        if (missing > 0)
        {
            Terminal.Say(
                $"warning: the store has lost the solves of {Report.Count(missing, "point")}, "
                    + "which are written as missing. "
                    + "They were evicted or deleted; running the sweep again solves only those."
            );
        }

        return Check(command, report) ?? (missing > 0 || status.Contains("failed") ? Exit.SolvesFailed : Exit.Done);
    }

    /// <summary>The exit status, if `--check` is given and fails.</summary>
    public static int? Check(ParseResult command, Report report)
    {
        if (!command.GetValue(Options.Check))
        {
            return null;
        }

        ReportSeries[] failing = [.. report.Series.Where(series => Verdict.FailsCheck(series.Verdict))];
        foreach (ReportSeries series in failing.Take(MostFailuresTold))
        {
            string order = series.Observed is null ? "" : $": order {Report.Order(series.Observed)}";
            string predicted = series.Predicted is null ? "" : $", predicted {Report.Order(series.Predicted)}";
            string advice = series.Advice is null ? "" : $". {series.Advice}";
            Terminal.Say(
                Escape.Line($"check failed: {series.Describe()} is {series.Verdict}{order}{predicted}{advice}")
            );
        }

        if (failing.Length > MostFailuresTold)
        {
            Terminal.Say($"… and {failing.Length - MostFailuresTold} more series.");
        }

        string wanting = report.Given is null
            ? "a predicted order or of two solved points"
            : "--order or of enough points";
        WarnOf(Verdict.Unknown, $"were not checked, for want of {wanting}.");
        WarnOf(Verdict.TooCoarse, "are too-coarse: their steps are too long for an order to show. Raise N.");
        return failing.Length > 0 ? Exit.CheckFailed : null;

        void WarnOf(string verdict, string what)
        {
            if (report.Series.Count(series => series.Verdict == verdict) is > 0 and var count)
            {
                Terminal.Say($"warning: {count} of {report.Series.Length} series {what}");
            }
        }
    }
}
