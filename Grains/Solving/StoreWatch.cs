using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Grains.Solving;

/// <summary>Knows whether this silo can use the store. While it cannot, it takes no work.</summary>
internal sealed partial class StoreWatch(
    IStore store,
    SolveRunner runner,
    TimeProvider time,
    ILogger<StoreWatch> logger
) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    // Longer than the pause between the tries of an outcome that the store refuses, though it takes a probe.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(750);

    private volatile string? _trouble;
    private long _noted;

    /// <summary>Why the store cannot be used just now; null if it can.</summary>
    public string? Trouble => _trouble;

    public void Note(StoreException trouble)
    {
        Volatile.Write(ref _noted, time.GetTimestamp());
        if (Interlocked.Exchange(ref _trouble, trouble.Message) is null)
        {
            LogTrouble(trouble.Message);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await (_trouble is null ? store.ReadAsync(StartTable.Name, [runner.Name]) : TryWritingAsync());
            }
            catch (StoreException e)
            {
                Note(e);
            }
        }
    }

    private async Task TryWritingAsync()
    {
        await store.WriteAsync(StartTable.Name, runner.Name, [.. "0"u8]);
        await store.DeleteAsync(StartTable.Name, [runner.Name]);
        if (time.GetElapsedTime(Volatile.Read(ref _noted)) > Quiet)
        {
            _trouble = null;
            LogMended();
        }
    }

    [LoggerMessage(EventName = "StoreTrouble", Level = LogLevel.Warning, Message = "Taking no work for now: {Reason}")]
    private partial void LogTrouble(string reason);

    [LoggerMessage(EventName = "StoreMended", Level = LogLevel.Information, Message = "The store can be used again")]
    private partial void LogMended();
}
