using System.CommandLine;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Running;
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

        int jobs = command.JobCount(),
            solved = plan.Points.Count(point => stored.Contains(point.Item.Id));
        WorkItem[] open = [.. plan.Work.Where(item => !stored.Contains(item.Id))];
        double seconds =
            open.Length == 0 ? 0 : Math.Max(open.Sum(item => item.Seconds) / jobs, open.Max(item => item.Seconds));
        long bytes = open.OrderByDescending(item => item.Bytes).Take(jobs).Sum(item => item.Bytes);
        if (command.GetValue(Options.Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["name"] = plan.Definition.Source.Name,
                    ["points"] = plan.Points.Count,
                    ["solves"] = plan.Solves,
                    ["series"] = plan.Series.Count,
                    ["stored"] = solved,
                    ["jobs"] = jobs,
                    ["estimated_seconds"] = seconds,
                    ["estimated_bytes"] = bytes,
                    ["rows"] = new JsonArray([.. plan.Points.Select(point => new JsonObject(Fields(point)))]),
                }
            );
            return Exit.Done;
        }

        Terminal.Print(output =>
        {
            KeyValuePair<string, JsonNode?>[][] rows =
            [
                .. plan.Points.Take(MostListed).Select(point => Fields(point).ToArray()),
            ];
            int[] shown =
            [
                .. Enumerable.Range(0, rows[0].Length).Where(i => Array.Exists(rows, row => row[i].Value is not null)),
            ];
            TextReport.Grid(
                output,
                [
                    Array.ConvertAll(shown, i => rows[0][i].Key),
                    .. rows.Select(row => Array.ConvertAll(shown, i => Text(row[i].Value))),
                ]
            );
            output.WriteLine(
                plan.Points.Count > MostListed
                    ? $"… and {plan.Points.Count - MostListed} more; --json lists them all.{output.NewLine}"
                    : ""
            );
            output.WriteLine(
                $"{Report.Count(plan.Points.Count, "point")} in {plan.Series.Count} series, {solved} already solved."
                    + (
                        open.Length == 0
                            ? ""
                            : $" The rest takes about {Terminal.Duration(seconds)} and up to {Terminal.Bytes(bytes)} on {Report.Count(jobs, "core")}."
                    )
            );
        });
        return Exit.Done;

        IEnumerable<KeyValuePair<string, JsonNode?>> Fields(Point p) =>
            [
                new("label", p.Label),
                new("problem", p.Problem),
                new("scheme", p.SchemeName),
                new("mesh", p.MeshName),
                new("mesh_map", p.Mesh.Map?.Formula.ToString()),
                new("alpha", p.Alpha),
                new("sigma", p.Sigma),
                new("gamma", p.Gamma),
                .. plan.Definition.Parameters.Select(
                    (key, i) => new KeyValuePair<string, JsonNode?>($"param_{key.Text}", p.Parameters[i])
                ),
                new("T0", p.GradedUntil),
                new("seed", p.Seed),
                new("N", p.N),
                new("M", p.M),
                new("solve_id", p.Item.Id),
                new("stored", stored.Contains(p.Item.Id)),
            ];
    }

    private static string Text(JsonNode? value) =>
        value?.GetValue<object>() switch
        {
            bool flag => flag ? "yes" : "no",
            var other => $"{other}",
        };
}
