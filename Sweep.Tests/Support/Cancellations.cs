namespace Subdiffusion.Tests.Support;

internal static class Cancellations
{
    /// <summary>Cancelled after 50 ms, by a thread of its own: a timer's can wait seconds on a busy pool.</summary>
    public static CancellationToken Soon()
    {
        var source = new CancellationTokenSource();
        new Thread(() =>
        {
            Thread.Sleep(50);
            source.Cancel();
        }).Start();
        return source.Token;
    }
}
