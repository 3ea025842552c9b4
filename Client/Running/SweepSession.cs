using System.Security.Cryptography;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Running;

/// <summary>Submitting a sweep, following it and collecting its results: the same steps for an embedded silo and for a cluster.</summary>
internal sealed class SweepSession(Backend backend, CancellationToken cancellation)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    public static UsageException NoSuchSweep(string id) =>
        new($"There is no sweep `{id}` on this cluster. `subdiffusion status` lists the ids.");

    public async Task<SweepRecord> SubmitAsync(SweepPlan plan, bool fresh)
    {
        // Made here, so that a call repeated after a lost answer does not submit twice.
        string slug = string.Concat(
                plan.Definition.Source.Name.Take(24)
                    .Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-')
            )
            .Trim('-');
        string id = $"{(slug.Length == 0 ? "sweep" : slug)}-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
        int pages = 0;
        foreach (WorkItem[] page in plan.Work.Chunk(SweepTable.PageSize))
        {
            await backend.CallAsync(grain => grain.Upload(id, pages, page), cancellation);
            pages++;
        }

        return await backend.CallAsync(
            grain =>
                grain.Submit(new(id, plan.Definition.Source, SolveSpec.CurrentNumerics, pages, plan.Solves, fresh)),
            cancellation
        );
    }

    /// <summary>Shows progress until the sweep ends, and returns its last status.</summary>
    public Task<SweepStatus> FollowAsync(string id) =>
        ProgressDisplay.ShowAsync(async show =>
        {
            string? told = null;
            while (true)
            {
                ClusterStatus cluster = await backend.CallAsync(
                    grain => grain.Status(id, Poll),
                    cancellation,
                    patient: true
                );
                SweepStatus sweep = cluster.Sweeps.FirstOrDefault() ?? throw NoSuchSweep(id);
                show(sweep);
                if (sweep.State != SweepState.Running)
                {
                    return sweep;
                }

                // A cluster's store may come back. The embedded one will not mend itself.
                if (cluster.StoreTrouble is { } trouble && trouble != told)
                {
                    Terminal.Say(told = backend.IsCluster ? trouble : throw new StoreException(trouble));
                }
            }
        });

    /// <summary>The stored outcomes of a plan, by solve id.</summary>
    public async Task<Dictionary<string, Outcome>> StoredAsync(SweepPlan plan, long notBefore = 0)
    {
        Outcome?[] outcomes = await backend.RetryAsync(
            () =>
                backend.Solves.OutcomesAsync(
                    plan.Work.Select(item => item.Id),
                    notBefore,
                    mending: notBefore > 0,
                    outcome => outcome
                ),
            patient: false,
            cancellation
        );
        return plan
            .Work.Zip(outcomes)
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First.Id, pair => pair.Second!);
    }

    /// <summary>The results of a submitted sweep, as far as they go.</summary>
    public async Task<ResultSet> CollectAsync(SweepPlan plan, SweepRecord sweep)
    {
        Dictionary<string, Outcome> outcomes = await StoredAsync(
            plan,
            sweep.Ending?.State == SweepState.Finished ? 0 : sweep.NotBefore
        );

        // A solve that no silo would take has no stored outcome, so that a later sweep tries it again.
        foreach (
            WorkItem item in plan.Work.Where(item =>
                sweep.Ending?.State == SweepState.Finished && !outcomes.ContainsKey(item.Id)
            )
        )
        {
            string reason = Array.Find(sweep.Ending!.Failures, failure => failure.SolveId == item.Id)?.Reason
                ?? "No silo took this solve, or its outcome has been deleted.";
            outcomes[item.Id] = new Outcome
            {
                Failure = reason,
                Silo = "none",
                Stamp = sweep.Stamp,
            };
        }

        return ResultColumns.Of(
            new Analysis(plan, outcomes),
            sweep.Ending is null ? "pending" : "cancelled",
            sweep.Stamp
        );
    }
}
