using Microsoft.Extensions.Hosting;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Client.Running;

/// <summary>A silo inside this program.</summary>
internal sealed class EmbeddedBackend(IStore store, SiloSettings settings, bool verbose)
    : Backend(store, new MemoryStore(), verbose)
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
        IHost host = SiloHost.Embedded(_store, Sweeps, settings, Log);
        await host.StartAsync();
        return host;
    }
}
