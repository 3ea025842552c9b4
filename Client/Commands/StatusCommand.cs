using System.CommandLine;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client.Commands;

internal static class StatusCommand
{
    private static readonly Argument<string> Id = new("ID")
    {
        Description = "One sweep; default all",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<bool> Watch = new("--watch")
    {
        Description = "Show it again every two seconds, until nothing is running",
    };

    public static Command Create() =>
        Options.Command(
            "status",
            "Show a cluster's sweeps and silos.",
            "--watch",
            [Id, Watch, .. Options.ForCluster],
            RunAsync
        );

    public static string Word(SweepState state) => state.ToString().ToLowerInvariant();

    public static JsonObject Json(SweepStatus sweep) =>
        new()
        {
            ["id"] = sweep.Id,
            ["name"] = sweep.Name,
            ["submitted"] = Submitted(sweep),
            ["state"] = Word(sweep.State),
            ["solves"] = sweep.Total,
            ["ok"] = sweep.Ok,
            ["failed"] = sweep.Failed,
            ["running"] = sweep.Running,
            ["seconds_left"] = sweep.SecondsLeft,
            ["failures"] = new JsonArray([
                .. sweep.Failures.Select(failure => new JsonObject
                {
                    ["solve_id"] = failure.SolveId,
                    ["reason"] = failure.Reason,
                }),
            ]),
        };

    private static DateTime Submitted(SweepStatus sweep) => new(sweep.Stamp, DateTimeKind.Utc);

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        string? id = command.GetValue(Id);
        await using ClusterBackend cluster = await command.ClusterAsync();
        for (bool again = false; ; again = true)
        {
            ClusterStatus status = await cluster.CallAsync(
                grain => grain.Status(id, TimeSpan.Zero),
                cancellation,
                patient: again
            );
            status = status with { StoreTrouble = status.StoreTrouble ?? (await cluster.HealthAsync()).Full };
            if (id is not null && status.Sweeps.Length == 0)
            {
                throw SweepSession.NoSuchSweep(id);
            }

            if (command.GetValue(Options.Json))
            {
                Terminal.Print(Json(status));
            }
            else
            {
                Terminal.Print(output => Write(output, status, again));
            }

            if (!command.GetValue(Watch) || status.Sweeps.All(sweep => sweep.State != SweepState.Running))
            {
                return Exit.Done;
            }

            await Task.Delay(TimeSpan.FromSeconds(2), cancellation);
        }
    }

    private static JsonObject Json(ClusterStatus status) =>
        new()
        {
            ["sweeps"] = new JsonArray([.. status.Sweeps.Select(Json)]),
            ["silos"] = new JsonArray([
                .. status.Silos.Select(silo => new JsonObject
                {
                    ["name"] = silo.Name,
                    ["jobs"] = silo.Cores,
                    ["busy"] = silo.Busy,
                    ["memory"] = silo.Memory,
                    ["booked_memory"] = silo.BookedMemory,
                    ["dispatches"] = silo.HoldsSweepGrain,
                    ["programs"] = new JsonArray([
                        .. silo.Programs.Select(program => new JsonObject
                        {
                            ["name"] = program.Name,
                            ["digest"] = program.Digest,
                        }),
                    ]),
                }),
            ]),
            ["store_trouble"] = status.StoreTrouble,
            ["missing_programs"] = new JsonArray([
                .. status.MissingPrograms.Select(missing => new JsonObject
                {
                    ["sweep"] = missing.Sweep,
                    ["name"] = missing.Name,
                    ["digest"] = missing.Digest,
                }),
            ]),
        };

    private static void Write(TextWriter output, ClusterStatus status, bool again)
    {
        if (again)
        {
            // On a terminal each view replaces the last.
            output.Write(Console.IsOutputRedirected ? output.NewLine : "\e[H\e[2J");
        }

        TextReport.Grid(
            output,
            [
                ["sweep", "submitted (UTC)", "state", "solves", "ok", "failed", "running", "time left"],
                .. status.Sweeps.Select(sweep =>
                    (string[])
                        [
                            sweep.Id,
                            $"{Submitted(sweep):yyyy-MM-dd HH:mm}",
                            Word(sweep.State),
                            $"{sweep.Total}",
                            $"{sweep.Ok}",
                            $"{sweep.Failed}",
                            $"{sweep.Running}",
                            sweep.SecondsLeft is { } left ? Terminal.Duration(left) : "",
                        ]
                ),
            ]
        );
        foreach (SweepStatus sweep in status.Sweeps)
        {
            foreach ((string reason, int count) in sweep.Failures.CountBy(failure => failure.Reason))
            {
                output.WriteLine(
                    Escape.Line($"failed in {sweep.Id}{(count > 1 ? $" ({count} solves)" : "")}: {reason}")
                );
            }
        }

        foreach (MissingProgram missing in status.MissingPrograms)
        {
            output.WriteLine(Escape.Line($"waiting in {missing.Sweep}: {missing.Describe()}"));
        }

        output.WriteLine();
        TextReport.Grid(
            output,
            [
                ["silo", "busy", "memory", ""],
                .. status.Silos.Select(silo =>
                    (string[])
                        [
                            silo.Name,
                            $"{silo.Busy} of {silo.Cores}",
                            $"{Terminal.Bytes(silo.BookedMemory)} of {Terminal.Bytes(silo.Memory)}",
                            silo.HoldsSweepGrain ? "dispatches" : "",
                        ]
                ),
            ]
        );
        foreach (
            (string silo, NamedSolver program) in status.Silos.SelectMany(
                silo => silo.Programs,
                (silo, one) => (silo.Name, one)
            )
        )
        {
            output.WriteLine(Escape.Line($"{silo} has the program `{program.Name}` with the digest {program.Digest}."));
        }

        output.Write(status.StoreTrouble is null ? "" : Escape.Line(status.StoreTrouble) + output.NewLine);
    }
}
