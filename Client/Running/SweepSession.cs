using System.Security.Cryptography;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Running;

/// <summary>
/// Submitting a sweep, following it and collecting its results, the same for an embedded silo and a cluster.
/// </summary>
internal sealed class SweepSession(Backend backend, CancellationToken cancellation)
{
    private const int MostUploads = 10;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    public static UsageException NoSuchSweep(string id) =>
        new($"There is no sweep `{id}` on this cluster. `subdiffusion status` lists the ids.");

    public async Task<SweepRecord> SubmitAsync(SweepPlan plan, bool fresh)
    {
        // Made here, so that a call repeated after a lost answer does not submit twice.
        string id = NewId(plan.Definition.Source.Name);
        Task started = backend.Start();
        if (backend.IsCluster)
        {
            // Nothing is left in the store of a cluster that does not answer.
            await started.WaitAsync(cancellation);
        }

        for (int upload = 0; upload < MostUploads; upload++)
        {
            int pages = await FromStoreAsync(async () =>
            {
                await Task.WhenAll(plan.Definition.Meshes.Select(mesh => backend.Sweeps.Meshes.WriteAsync(id, mesh)));
                return await backend.Sweeps.Pages.WriteAsync(id, plan.Work);
            });
            var submission = new Submission(
                id,
                plan.Definition.Source,
                SolveSpec.CurrentNumerics,
                pages,
                plan.Solves,
                fresh,
                Submission.CurrentProtocol
            );
            if (await backend.CallAsync(grain => grain.Submit(submission), cancellation) is { } sweep)
            {
                return sweep;
            }
        }

        throw new StoreException(
            "The store keeps losing this sweep before it is submitted: "
                + "it evicts keys, or `delete` runs without a pause."
        );
    }

    /// <summary>Shows progress until the sweep ends, and returns its last status.</summary>
    public Task<SweepStatus> FollowAsync(string id) =>
        ProgressDisplay.ShowAsync(async show =>
        {
            string? told = null;
            HashSet<MissingProgram> missed = [];
            while (true)
            {
                ClusterStatus cluster = await backend.CallAsync(
                    grain => PollAsync(grain, id),
                    cancellation,
                    patient: true
                );
                SweepStatus sweep = cluster.Sweeps.FirstOrDefault() ?? throw Gone(id);
                show(sweep);
                if (sweep.State != SweepState.Running)
                {
                    return sweep;
                }

                foreach (MissingProgram missing in cluster.MissingPrograms.Where(missed.Add))
                {
                    Terminal.Say($"{missing.Describe()} Its points wait a minute for one, and then fail.");
                }

                // A cluster's store may come back. The embedded one will not mend itself.
                if (cluster.StoreTrouble is { } trouble && trouble != told)
                {
                    told = backend.IsCluster ? trouble : throw new StoreException(trouble);
                    Terminal.Say(trouble);
                }
            }
        });

    /// <summary>The plan of a stored sweep, with its meshes from the store.</summary>
    public async Task<SweepPlan> PlanAsync(SweepRecord sweep)
    {
        Submission sent = sweep.Submission;
        List<Triangulation> meshes = [];
        foreach (NamedMesh mesh in sent.Source.Meshes ?? [])
        {
            meshes.Add(await FromStoreAsync(() => backend.Sweeps.Meshes.ReadAsync(new(sweep.Id, mesh.Digest))));
        }

        SweepPlan plan = Expander.Expand(sent.Source, sweep.Id, sent.Numerics, sent.Protocol);
        GC.KeepAlive(meshes);
        return plan;
    }

    /// <summary>Waits for the end of a sweep without asking a silo.</summary>
    public async Task<SweepRecord> WatchStoreAsync(string id)
    {
        Terminal.Say($"No silo of this release runs. Waiting for those of the release that submitted {id} to end it…");
        while (true)
        {
            SweepRecord sweep = await FromStoreAsync(() => backend.Sweeps.ReadAsync(id)) ?? throw Gone(id);
            if (sweep.Ending is not null)
            {
                return sweep;
            }

            await Task.Delay(Poll, cancellation);
        }
    }

    /// <summary>The results of a plan that needs no solving; otherwise null.</summary>
    public async Task<ResultSet?> CollectIfAllStoredAsync(SweepPlan plan)
    {
        // Mostly the last solve tells already, and the silo starts the sooner.
        if ((await backend.Solves.StoredAsync([plan.Work[^1].Id])).Count == 0)
        {
            return null;
        }

        Dictionary<string, Outcome> stored = await OutcomesAsync(plan, SubmittedIds.Same, notBefore: 0);
        bool whole = stored.Count == plan.Work.Count && stored.Values.All(outcome => outcome.IsLasting());
        return whole ? ResultColumns.Of(new Analysis(plan, stored), "pending", submitted: long.MaxValue) : null;
    }

    /// <summary>The results of a sweep that this run has submitted.</summary>
    public Task<ResultSet> CollectAsync(SweepPlan plan, SweepRecord sweep) =>
        CollectAsync(plan, sweep, SubmittedIds.Same);

    /// <summary>The results, as far as they go, of a sweep that any machine or release may have submitted.</summary>
    public async Task<ResultSet> FetchAsync(SweepPlan plan, SweepRecord sweep)
    {
        if (sweep.Submission.Protocol == 1)
        {
            Probes.AddReleasedTo(plan);
        }

        List<WorkItem> submitted = plan.Work;
        try
        {
            submitted = await FromStoreAsync(() => backend.Sweeps.Pages.ItemsAsync(sweep));
        }
        catch (StoreException e) when (e.IsDamage)
        {
            Terminal.Say(
                $"warning: the list of {sweep.Id}'s solves is lost or damaged, so their ids are computed again."
            );
        }

        return await CollectAsync(plan, sweep, new SubmittedIds(plan.Work, submitted));
    }

    private static string NewId(string name)
    {
        string slug = string.Concat(
                name.Take(24).Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-')
            )
            .Trim('-');
        return $"{(slug.Length == 0 ? "sweep" : slug)}-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
    }

    private static StoreException Gone(string id) =>
        new($"Sweep {id} is no longer in the store: it was deleted, or Redis has lost its data. Submit it again.")
        {
            IsDamage = true,
        };

    private async Task<ClusterStatus> PollAsync(ISweepGrain grain, string id)
    {
        try
        {
            return await grain.Status(id, Poll);
        }
        catch (Exception e) when (e is not StoreException)
        {
            // Silos leave a Redis that has lost its data, and then there is nothing to wait for.
            _ = await backend.Sweeps.ReadAsync(id) ?? throw Gone(id);
            throw;
        }
    }

    private Task<T> FromStoreAsync<T>(Func<Task<T>> action) => backend.RetryAsync(action, patient: false, cancellation);

    private async Task<ResultSet> CollectAsync(SweepPlan plan, SweepRecord sweep, SubmittedIds ids)
    {
        bool finished = sweep.Ending?.State == SweepState.Finished;
        Dictionary<string, Outcome> outcomes = await OutcomesAsync(plan, ids, finished ? 0 : sweep.NotBefore);
        if (!finished)
        {
            // Such a failure of an earlier release has yet to be tried again.
            outcomes = outcomes.Where(pair => pair.Value.IsLasting() || pair.Value.Stamp >= sweep.Stamp).ToDictionary();
        }

        Dictionary<string, string> setbacks = await SetbacksAsync(sweep);
        foreach (WorkItem item in plan.Work)
        {
            bool solvedSince = outcomes.GetValueOrDefault(item.Id)?.Stamp >= sweep.Stamp;
            if (!solvedSince && setbacks.TryGetValue(ids.Of(item.Id), out string? reason))
            {
                outcomes[item.Id] = new Outcome
                {
                    Failure = reason,
                    Silo = "none",
                    Stamp = sweep.Stamp,
                };
            }
        }

        string unsolved = sweep.Ending?.State switch
        {
            SweepState.Finished => "missing",
            SweepState.Cancelled => "cancelled",
            _ => "pending",
        };
        ResultSet results = ResultColumns.Of(new Analysis(plan, outcomes), unsolved, sweep.Stamp);
        ids.WriteInto(results);
        return results;
    }

    /// <summary>By the ids of the plan.</summary>
    private async Task<Dictionary<string, Outcome>> OutcomesAsync(SweepPlan plan, SubmittedIds ids, long notBefore)
    {
        Outcome?[] outcomes = await FromStoreAsync(() =>
            backend.Solves.OutcomesAsync(plan.Work.Select(item => ids.Of(item.Id)), notBefore, mending: notBefore > 0)
        );
        return plan
            .Work.Zip(outcomes)
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First.Id, pair => pair.Second!);
    }

    /// <summary>The reasons of the failures that have no stored outcome, by submitted id.</summary>
    private async Task<Dictionary<string, string>> SetbacksAsync(SweepRecord sweep)
    {
        SolveFailure[] setbacks = await FromStoreAsync(() => backend.Sweeps.Pages.SetbacksAsync(sweep.Id));

        // Release 1.0.0 kept only the first few, among the other failures.
        IEnumerable<SolveFailure> released = (sweep.Ending?.Failures ?? []).Where(failure =>
            failure.Reason.StartsWith("No silo has", StringComparison.Ordinal)
            || failure.Reason.StartsWith("The silo refused", StringComparison.Ordinal)
        );
        return setbacks.UnionBy(released, one => one.SolveId).ToDictionary(one => one.SolveId, one => one.Reason);
    }
}
