using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Solving;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>
/// Offers this silo to the sweep grain twice a second. Each call also activates that grain if it has died,
/// which is how sweeps go on with no client, and sooner than a reminder could wake them.
/// </summary>
internal sealed partial class Heartbeat(
    IGrainFactory grains,
    ComputePool pool,
    SolveRunner runner,
    SiloSettings settings,
    IHostApplicationLifetime lifetime,
    ILogger<Heartbeat> logger
) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500),
        Patience = TimeSpan.FromSeconds(2);

    /// <summary>Hands all work back while Orleans still runs.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        pool.Dispose();
        await base.StopAsync(cancellationToken);
        await BeatAsync();
        for (int wait = 0; pool.Held.Count > 0 && wait < 250; wait++)
        {
            await Task.Delay(20, cancellationToken);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lifetime.ApplicationStarted.Register(started.SetResult);
        await started.Task.WaitAsync(stoppingToken);
        using var timer = new PeriodicTimer(Period);
        do
        {
            await BeatAsync();
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task BeatAsync()
    {
        try
        {
            var offer = new SiloOffer(
                runner.Address,
                runner.Name,
                settings.Jobs,
                settings.Memory,
                pool.Busy,
                [.. pool.Held],
                pool.IsClosed
            );
            Array.ForEach(await grains.Sweeps().Offer(offer).WaitAsync(Patience), pool.Cancel);
        }
        catch (Exception e)
        {
            // The sweep grain's silo or the store is away. The solves here go on, and the next beat tries again.
            LogMissed(e);
        }
    }

    [LoggerMessage(Level = LogLevel.Debug, Message = "The sweep grain did not answer")]
    private partial void LogMissed(Exception reason);
}
