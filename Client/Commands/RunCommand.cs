using System.CommandLine;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client.Commands;

internal static class RunCommand
{
    public static Command Create() =>
        Options.Command(
            "run",
            "Solve a sweep, print its tables and write its results.",
            "sweep.yaml N=100,200,400",
            [
                Options.Sweep,
                Options.Overrides,
                Options.Out,
                Options.Store,
                SharedOptions.Jobs,
                Options.Fresh,
                Options.Check,
                .. Options.ForCluster,
            ],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        bool fresh = command.GetValue(Options.Fresh);

        // Where Orleans is sure to be needed, it starts on another core while the file is read.
        Task<Backend>? early =
            fresh || command.Text(SharedOptions.Cluster) is not null
                ? Task.Run(async () =>
                {
                    Backend opened = await command.BackendAsync();
                    _ = opened.Start();
                    return opened;
                })
                : null;
        SweepPlan plan = command.Plan();
        await using Backend backend = await (early ?? command.BackendAsync());
        ResultFolder folder = command.Folder(plan.Definition.Source.Name);
        await folder.PrepareAsync();
        var session = new SweepSession(backend, cancellation);

        // With everything stored, waiting for the silo would be most of the run. A cluster is told all the same, so that it keeps these solves.
        if (
            !fresh
            && !backend.IsCluster
            && await session.StoredAsync(plan) is { } stored
            && stored.Count == plan.Work.Count
        )
        {
            return await Delivery.DeliverAsync(
                command,
                folder,
                ResultColumns.Of(new Analysis(plan, stored), "pending", submitted: long.MaxValue)
            );
        }

        SweepRecord? sweep = null;
        try
        {
            sweep = await session.SubmitAsync(plan, fresh);
            Terminal.Say(
                backend.IsCluster
                    ? $"Submitted {sweep.Id}: {Reports.Report.Count(plan.Solves, "solve")}."
                    : $"Solving {Reports.Report.Count(plan.Points.Count, "point")}."
            );
            sweep = sweep with { Ending = await session.FollowAsync(sweep.Id) };
            int status = await Delivery.DeliverAsync(command, folder, await session.CollectAsync(plan, sweep));
            return sweep.Ending.State == SweepState.Cancelled ? Exit.Interrupted : status;
        }
        catch (OperationCanceledException) when (sweep is not null)
        {
            Terminal.Say(
                backend.IsCluster
                    ? $"The sweep goes on. Get it with `subdiffusion fetch {sweep.Id} --wait`, or stop it with `subdiffusion cancel {sweep.Id}`."
                    : $"Finished solves are stored; the same command{(fresh ? " without --fresh" : "")} goes on from here."
            );
            throw;
        }
    }
}
