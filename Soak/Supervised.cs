using System.Diagnostics;

namespace Subdiffusion.Soak;

/// <summary>A server that is started again half a second after it ends, as a service manager would.</summary>
internal sealed class Supervised : IAsyncDisposable
{
    private static readonly TimeSpan RestartDelay = TimeSpan.FromMilliseconds(500);

    private readonly Lock _gate = new();
    private readonly Task _supervising;
    private Process? _process;
    private bool _stopped;

    /// <summary><paramref name="heard"/> gets each line of its standard error.</summary>
    public Supervised(ProcessStartInfo start, Action<string> heard)
    {
        start.RedirectStandardError = true;
        _supervising = SuperviseAsync(start, heard);
    }

    /// <summary>How often it was started.</summary>
    public int Lives { get; private set; }

    public void Signal(string name)
    {
        lock (_gate)
        {
            if (_process is { HasExited: false })
            {
                using Process kill = Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]);
                kill.WaitForExit();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            _stopped = true;
            _process?.Kill();
        }

        await _supervising;
    }

    private async Task SuperviseAsync(ProcessStartInfo start, Action<string> heard)
    {
        while (Start(start) is { } process)
        {
            // A thread of its own, so that a silo's log never waits for the pool.
            await Task.Factory.StartNew(
                () =>
                {
                    while (process.StandardError.ReadLine() is { } line)
                    {
                        heard(line);
                    }
                },
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            await process.WaitForExitAsync();
            await Task.Delay(RestartDelay);
        }
    }

    private Process? Start(ProcessStartInfo start)
    {
        lock (_gate)
        {
            _process?.Dispose();
            _process = _stopped ? null : Process.Start(start);
            Lives++;
            return _process;
        }
    }
}
