using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;

namespace Subdiffusion.Client.Running;

/// <summary>
/// Where solves are run and stored: a silo inside this program, or a cluster.
/// Orleans is started only when a grain is first needed.
/// </summary>
internal abstract class Backend(IStore store, IStore sweeps, bool verbose) : IAsyncDisposable
{
    private Task<IHost>? _host;

    public SolveTable Solves { get; } = new(store);

    public SweepTable Sweeps { get; } = new(sweeps);

    public abstract bool IsCluster { get; }

    /// <summary>One call to the sweep grain. A <paramref name="patient"/> one sits out a cluster's restart.</summary>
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

    /// <summary>
    /// Does something with the store or the grains, and again if it may have failed only for the moment.
    /// </summary>
    public abstract Task<T> RetryAsync<T>(Func<Task<T>> action, bool patient, CancellationToken cancellation);

    /// <summary>
    /// Orleans is not stopped: it holds nothing that is not in the store, and the process is about to end.
    /// </summary>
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
