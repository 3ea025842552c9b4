using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Client.Running;

/// <summary>Where solves are run and stored: a silo inside this program, or a cluster. Orleans is started only when a grain is first needed.</summary>
internal abstract class Backend(IStore store, bool verbose) : IAsyncDisposable
{
    private Task<IHost>? _host;

    public SolveTable Solves { get; } = new(store);

    public abstract bool IsCluster { get; }

    /// <summary>One call to the sweep grain. <paramref name="patient"/> callers sit out a restart of the whole cluster.</summary>
    public async Task<T> CallAsync<T>(
        Func<ISweepGrain, Task<T>> call,
        CancellationToken cancellation,
        bool patient = false
    )
    {
        IHost host = await Start().WaitAsync(cancellation);
        return await RetryAsync(
            () => call(host.Services.GetRequiredService<IGrainFactory>().Sweeps()),
            patient,
            cancellation
        );
    }

    /// <summary>Starts Orleans in the background, if it is not started yet.</summary>
    public Task<IHost> Start() => _host ??= Task.Run(StartAsync);

    /// <summary>Does something with the store or the grains, and again if it may have failed only for the moment.</summary>
    public abstract Task<T> RetryAsync<T>(Func<Task<T>> action, bool patient, CancellationToken cancellation);

    /// <summary>Orleans is not stopped: it holds nothing that is not in the store, and the process is about to end.</summary>
    public ValueTask DisposeAsync()
    {
        if (_host is { IsCompletedSuccessfully: true })
        {
            _host.Result.Services.GetService<ComputePool>()?.Dispose();
        }

        return store.DisposeAsync();
    }

    protected abstract Task<IHost> StartAsync();

    protected void Log(ILoggingBuilder logging)
    {
        if (verbose)
        {
            logging
                .AddSimpleConsole(console => console.SingleLine = true)
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        }
    }
}

internal sealed class EmbeddedBackend(IStore store, int jobs, bool verbose) : Backend(store, verbose)
{
    private readonly IStore _store = store;

    public override bool IsCluster => false;

    public override async Task<T> RetryAsync<T>(Func<Task<T>> action, bool patient, CancellationToken cancellation)
    {
        try
        {
            return await action().WaitAsync(cancellation);
        }
        catch (TimeoutException)
        {
            // The process was suspended, or the laptop asleep, with the call under way.
            return await action().WaitAsync(cancellation);
        }
    }

    protected override async Task<IHost> StartAsync()
    {
        IHost host = SiloHost.Embedded(_store, new SiloSettings(jobs, Embedded: true), Log);
        await host.StartAsync();
        return host;
    }
}

internal sealed class ClusterBackend(RedisStore store, ClusterAccess access, bool verbose) : Backend(store, verbose)
{
    private static readonly TimeSpan ToConnect = TimeSpan.FromSeconds(9),
        Briefly = TimeSpan.FromSeconds(30),
        Patiently = TimeSpan.FromMinutes(10);

    private readonly RedisStore _store = store;

    public override bool IsCluster => true;

    public SweepTable Sweeps { get; } = new(store);

    public static async Task<ClusterBackend> OpenAsync(ClusterAccess access, bool verbose) =>
        new(await RedisStore.OpenAsync(access.Redis), access, verbose);

    public override async Task<T> RetryAsync<T>(Func<Task<T>> action, bool patient, CancellationToken cancellation)
    {
        long started = TimeProvider.System.GetTimestamp();
        for (bool told = false; ; told = true)
        {
            try
            {
                return await action().WaitAsync(cancellation);
            }
            catch (Exception e)
                when (e is not (UsageException or StoreException { IsDamage: true })
                    && !cancellation.IsCancellationRequested
                )
            {
                if (TimeProvider.System.GetElapsedTime(started) > (patient ? Patiently : Briefly))
                {
                    throw e as StoreException
                        ?? new StoreException(
                            $"The silos of {_store.Name} have stopped answering. Submitted sweeps go on when they are back; see `subdiffusion status`."
                        );
                }

                if (!told)
                {
                    Terminal.Say("Waiting for the cluster…");
                }

                await Task.Delay(500, cancellation);
            }
        }
    }

    protected override async Task<IHost> StartAsync()
    {
        IHost host = SiloHost.Client(_store, access, Log);
        try
        {
            await host.StartAsync().WaitAsync(ToConnect);
            return host;
        }
        catch (Exception e) when (e is not StoreException)
        {
            throw new StoreException(
                $"{_store.Name} answers, but no silo of numerics version {SolveSpec.CurrentNumerics} does. Start one with subdiffusion-silo, "
                    + "or try again: one that replaces killed silos takes about 15 s to be ready. If silos are ready, "
                    + (
                        access.UsesTls
                            ? "they do not accept this certificate, or cannot be reached from here."
                            : "they need --tls-certificate and --tls-authority, or cannot be reached from here."
                    )
            );
        }
    }
}
