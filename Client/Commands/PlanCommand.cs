using System.CommandLine;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Client.Commands;

internal static class PlanCommand
{
    private const int MostListed = 200;

    public static Command Create() =>
        Options.Command(
            "plan",
            "Check a sweep file, list its points, and estimate its time and memory.",
            "sweep.yaml alpha=0.3",
            [Options.Sweep, Options.Overrides, Options.Store, SharedOptions.Jobs, Options.Fresh, .. Options.ForCluster],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        SweepPlan plan = command.Plan();
        HashSet<string> stored = [];

        // Planning creates no store.
        if (
            !command.GetValue(Options.Fresh)
            && (
                command.Text(SharedOptions.Cluster) is not null
                || File.Exists(Path.Combine(command.StoreFolder(), SqliteStore.FileName))
            )
        )
        {
            await using Backend backend = await command.BackendAsync();
            stored = await backend.Solves.StoredAsync(plan.Work.Select(item => item.Id)).WaitAsync(cancellation);
        }

        Frame rows = new FrameBuilder<Point>(plan.Points)
            .Text("label", point => point.Label)
            .AddAxes(plan.Definition, point => point)
            .Text("solve_id", point => point.Item.Id)
            .Add<bool>("stored", point => stored.Contains(point.Item.Id))
            .Frame;
        var estimate = Estimate.Of(plan, stored, command.JobCount());
        if (command.GetValue(Options.Json))
        {
            Terminal.Print(Json(plan, rows, estimate));
        }
        else
        {
            Terminal.Print(output => Write(output, plan, rows, estimate));
        }

        return Exit.Done;
    }

    private static JsonObject Json(SweepPlan plan, Frame rows, Estimate estimate) =>
        new()
        {
            ["name"] = plan.Definition.Source.Name,
            ["points"] = plan.Points.Count,
            ["solves"] = plan.Solves,
            ["series"] = plan.Series.Count,
            ["stored"] = estimate.Stored,
            ["jobs"] = estimate.Jobs,
            ["estimated_seconds"] = estimate.Seconds,
            ["estimated_bytes"] = estimate.Bytes,
            ["needs_quadrature"] = NeedsQuadrature(plan),
            ["rows"] = new JsonArray([.. Enumerable.Range(0, rows.Count).Select(rows.Json)]),
        };

    private static void Write(TextWriter output, SweepPlan plan, Frame rows, Estimate estimate)
    {
        int[] listed = [.. Enumerable.Range(0, Math.Min(rows.Count, MostListed))];
        KeyValuePair<string, Array>[] columns =
        [
            .. rows.Columns.Where(column => listed.Any(row => IsWorthShowing(column.Key, column.Value.GetValue(row)))),
        ];
        string[] Cells(int row) => [.. columns.Select(column => Text(column.Value.GetValue(row)))];
        TextReport.Grid(
            output,
            [
                [.. columns.Select(column => column.Key)],
                .. listed.Select(Cells),
            ]
        );
        if (rows.Count > MostListed)
        {
            output.WriteLine($"… and {rows.Count - MostListed} more; --json lists them all.");
        }

        output.WriteLine();
        output.Write($"{Report.Count(rows.Count, "point")} in {plan.Series.Count} series, ");
        output.Write($"{estimate.Stored} already solved.");
        if (estimate.Seconds > 0)
        {
            output.Write($" The rest takes about {Terminal.Duration(estimate.Seconds)}");
            output.Write($" and up to {Terminal.Bytes(estimate.Bytes)} on {Report.Count(estimate.Jobs, "core")}.");
        }

        output.WriteLine();
        if (NeedsQuadrature(plan))
        {
            output.WriteLine(
                "The source takes a quadrature at every node and step, which is most of that time. "
                    + "An `exact` that is a sum of products g(x)·φ(t), or a given `source`, needs none."
            );
        }
    }

    private static bool NeedsQuadrature(SweepPlan plan) =>
        plan
            .Points.DistinctBy(point => point.Spec.Problem)
            .Any(point =>
                point.Spec.Program is null && Examinations.Of(point.Spec) is { } problem && problem.NeedsQuadrature
            );

    private static bool IsWorthShowing(string column, object? cell) =>
        (column, cell) is not ((_, null) or (AxisColumns.Dimension, 1))
        && !(Axes.OfColumn(column) is WordAxis axis && axis.GoesUnsaid(cell as string));

    private static string Text(object? cell) =>
        cell switch
        {
            true => "yes",
            false => "no",
            _ => $"{cell}",
        };

    /// <summary>What the solves that are not yet stored will take, on so many cores.</summary>
    private sealed record Estimate(int Stored, int Jobs, double Seconds, long Bytes)
    {
        public static Estimate Of(SweepPlan plan, HashSet<string> stored, int jobs)
        {
            WorkItem[] open = [.. plan.Work.Where(item => !stored.Contains(item.Id))];
            double longest = open.Select(item => item.Seconds).DefaultIfEmpty().Max();
            return new(
                plan.Points.Count(point => stored.Contains(point.Item.Id)),
                jobs,
                Math.Max(open.Sum(item => item.Seconds) / jobs, longest),
                open.OrderByDescending(item => item.Bytes).Take(jobs).Sum(item => item.Bytes)
            );
        }
    }
}
