using System.Diagnostics;
using static System.FormattableString;

namespace Subdiffusion.Grains.Programs;

/// <summary>
/// One run of a program, within limits on its time and its output. Nothing that it starts outlives it.
/// </summary>
internal sealed class ProgramRun
{
    private const int LongestResult = 1 << 16;
    private const int ErrorBytesShown = 600;
    private const int StatusOfSignals = 128;

    // For a helper such as `tee` to pass on the last line, once the program has ended.
    private static readonly TimeSpan ToFlush = TimeSpan.FromMilliseconds(250);

    // Only a process that has left the tree can hold the pipes open this long.
    private static readonly TimeSpan ToDrain = TimeSpan.FromSeconds(5);

    private readonly OutputTail _output = new(LongestResult);
    private readonly OutputTail _error = new(ErrorBytesShown);

    /// <summary>The end of its standard error, on one line.</summary>
    public string ErrorText => string.Join(" | ", _error.Lines());

    /// <summary>Runs the program, and returns the last line of its standard output that is not empty.</summary>
    /// <exception cref="ProgramException">It failed, passed a limit, or printed nothing.</exception>
    public string LastLine(Func<Process> start, double seconds, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        int status = Run(start, seconds, stop);
        cancellation.ThrowIfCancellationRequested();
        if (_output.IsEndless || _error.IsEndless)
        {
            throw new ProgramException($"printed more than the limit of {OutputTail.MostBytes / 1_000_000} MB");
        }

        if (status != 0)
        {
            throw new ProgramException(
                stop.IsCancellationRequested
                    ? Invariant($"was stopped after {seconds} s, the limit of --solver-timeout")
                : status is > StatusOfSignals and <= StatusOfSignals + 64
                    ? $"ended with exit status {status}, as after signal {status - StatusOfSignals}"
                : $"ended with exit status {status}"
            );
        }

        return _output.Lines().LastOrDefault() ?? throw new ProgramException("printed no result on standard output");
    }

    private int Run(Func<Process> start, double seconds, CancellationTokenSource stop)
    {
        using Process process = Watchdog.Watch(start);
        using Stream output = process.StandardOutput.BaseStream;
        using Stream error = process.StandardError.BaseStream;
        using var abandon = new CancellationTokenSource();
        Task reading = Task.CompletedTask;
        try
        {
            process.StandardInput.Close();
            stop.CancelAfter(TimeSpan.FromSeconds(seconds));

            // On the pool, since reading a program that never pauses would not return to this thread.
            reading = Task.WhenAll(
                Task.Run(() => _output.ReadAsync(output, stop.Cancel, abandon.Token)),
                Task.Run(() => _error.ReadAsync(error, stop.Cancel, abandon.Token))
            );

            // On the thread that cancels, so that the program has ended before a command that was interrupted does.
            using (stop.Token.Register(() => ProcessTree.End(process)))
            {
                process.WaitForExit();
            }

            stop.CancelAfter(Timeout.InfiniteTimeSpan);
            Task.WaitAny([reading], ToFlush);
            return process.ExitCode;
        }
        finally
        {
            ProcessTree.End(process);
            Watchdog.Forget(process);
            Task.WaitAny([reading], ToDrain);
            abandon.Cancel();
        }
    }
}
