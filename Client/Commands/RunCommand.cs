using System.CommandLine;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Programs;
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
        ProgramSet programs = command.Programs();

        // Where Orleans is sure to be needed, it starts on another core while the file is read.
        bool needsOrleans = fresh || command.Text(SharedOptions.Cluster) is not null || !command.HasStore();
        Task<Backend>? early = needsOrleans ? Task.Run(() => StartAsync(command, programs)) : null;
        SweepPlan plan = command.Plan(programs);
        await using Backend backend = await (early ?? command.BackendAsync(programs));
        ResultFolder folder = command.Folder(plan.Definition.Source.Name);
        await folder.PrepareAsync();
        var session = new SweepSession(backend, cancellation);

        // With everything stored, waiting for the silo would be most of the run.
        // A cluster is told all the same, so that it keeps these solves.
        if (!needsOrleans && await session.CollectIfAllStoredAsync(plan) is { } stored)
        {
            return await Delivery.DeliverAsync(command, folder, stored);
        }

        if (!backend.IsCluster)
        {
            Task started = backend.Start();
            _ = Task.Run(() => WarmUp.Run(plan, until: started, cancellation), cancellation);
        }

        _ = Task.Run(ResultFolder.RehearseAsync, cancellation);
        SweepRecord? sweep = null;
        try
        {
            sweep = await session.SubmitAsync(plan, fresh);
            Terminal.Say(
                backend.IsCluster
                    ? $"Submitted {sweep.Id}: {Report.Count(plan.Solves, "solve")}."
                    : $"Solving {Report.Count(plan.Points.Count, "point")}."
            );
            sweep = sweep with { Ending = await session.FollowAsync(sweep.Id) };
            int status = await Delivery.DeliverAsync(command, folder, await session.CollectAsync(plan, sweep));
            return sweep.Ending.State == SweepState.Cancelled ? Exit.Interrupted : status;
        }
        catch (OperationCanceledException) when (sweep is not null)
        {
            string onCluster =
                $"The sweep goes on. Get it with `subdiffusion fetch {sweep.Id} --wait`, "
                + $"or stop it with `subdiffusion cancel {sweep.Id}`.";
            string again = fresh ? "the same command without --fresh" : "the same command";
            Terminal.Say(backend.IsCluster ? onCluster : $"Finished solves are stored; {again} goes on from here.");
            throw;
        }
    }

    private static async Task<Backend> StartAsync(ParseResult command, ProgramSet programs)
    {
        Backend backend = await command.BackendAsync(programs);
        _ = backend.Start();
        return backend;
    }
}
