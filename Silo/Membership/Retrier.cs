using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Silo.Membership;

/// <summary>
/// Repeats commands while Redis is away, and logs why. It gives up on a command that Redis keeps refusing.
/// </summary>
internal sealed partial class Retrier(ILogger logger, TimeProvider time)
{
    /// <summary>Long enough for sentinels to name a new primary once the old one has become a replica.</summary>
    public static readonly TimeSpan LongestRefusal = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private int _failing;

    /// <summary>Whether some command is being repeated just now.</summary>
    public bool IsFailing => Volatile.Read(ref _failing) > 0;

    public async Task<T> RunAsync<T>(Func<Task<T>> command)
    {
        bool failed = false;
        long? refused = null;
        try
        {
            while (true)
            {
                try
                {
                    return await command();
                }
                catch (StoreException e)
                {
                    // One line an outage, however many commands wait.
                    if (!failed && Interlocked.Increment(ref _failing) == 1)
                    {
                        LogTrouble(e.Message);
                    }

                    failed = true;
                    refused = e.IsRefusal() ? refused ?? time.GetTimestamp() : null;
                    if (refused is { } since && time.GetElapsedTime(since) > LongestRefusal)
                    {
                        throw;
                    }
                }

                await Task.Delay(Pause);
            }
        }
        finally
        {
            if (failed)
            {
                Interlocked.Decrement(ref _failing);
            }
        }
    }

    [LoggerMessage(
        EventName = "MembershipTrouble",
        Level = LogLevel.Warning,
        Message = "Cannot use the list of silos, and keeps trying: {Reason}"
    )]
    private partial void LogTrouble(string reason);
}
