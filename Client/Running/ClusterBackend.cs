using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Membership;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Client.Running;

/// <summary>A cluster, reached through its Redis.</summary>
internal sealed class ClusterBackend(RedisStore store, Credentials credentials, bool verbose)
    : Backend(store, store, verbose)
{
    private static readonly TimeSpan ToConnect = TimeSpan.FromSeconds(9);
    private static readonly TimeSpan Briefly = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Patiently = TimeSpan.FromMinutes(10);

    public RedisStore Store { get; } = store;

    public override bool IsCluster => true;

    public static async Task<ClusterBackend> OpenAsync(ClusterAccess access, bool verbose)
    {
        var cluster = new ClusterBackend(await RedisStore.OpenAsync(access.Redis), access.Credentials, verbose);
        foreach (string warning in (await cluster.HealthAsync()).Warnings)
        {
            Terminal.Say($"warning: {warning}");
        }

        return cluster;
    }

    public Task<RedisHealth> HealthAsync() => RedisHealth.OfAsync(Store.Link);

    /// <summary>Whether the sweep is an earlier release's, and no silo of this one is there to ask about it.</summary>
    public async Task<bool> RunsOnEarlierReleaseAsync(SweepRecord sweep) =>
        sweep.Submission.Protocol < Submission.CurrentProtocol
        && (await new RedisGateways(Store.Link).GetGateways()).Count == 0;

    public override async Task<T> RetryAsync<T>(Func<Task<T>> action, bool patient, CancellationToken cancellation)
    {
        Stopwatch? failing = null;
        while (true)
        {
            try
            {
                return await action().WaitAsync(cancellation);
            }
            catch (Exception e) when (MayPass(e) && !cancellation.IsCancellationRequested)
            {
                if (failing is null)
                {
                    failing = Stopwatch.StartNew();
                    Terminal.Say("Waiting for the cluster…");
                }

                if (failing.Elapsed > (patient ? Patiently : Briefly))
                {
                    throw e as StoreException
                        ?? new StoreException(
                            $"The silos of {Store.Link.Name} have stopped answering. "
                                + "Submitted sweeps go on when they are back; see `subdiffusion status`."
                        );
                }

                await Task.Delay(500, cancellation);
            }
        }
    }

    protected override async Task<IHost> StartAsync()
    {
        IHost host = SiloHost.Client(Store, credentials, Log);
        try
        {
            await host.StartAsync().WaitAsync(ToConnect);
            return host;
        }
        catch (Exception e) when (e is not StoreException)
        {
            string refusal = credentials.UsesTls
                ? "they do not accept this certificate"
                : "they need --tls-certificate and --tls-authority";
            throw new StoreException(
                $"{Store.Link.Name} answers, but no silo of this release does. Start one with subdiffusion-silo, "
                    + "or try again: one that replaces killed silos takes about 10 s to be ready. "
                    + $"If silos are ready, {refusal}, are of another release, or cannot be reached from here."
            );
        }
    }

    private static bool MayPass(Exception e) =>
        e is StoreException store ? !(store.IsDamage || store.IsFull || store.IsRefusal()) : e is not UsageException;
}
