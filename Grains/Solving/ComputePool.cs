using System.Collections.Concurrent;
using System.Diagnostics;

namespace Subdiffusion.Grains.Solving;

/// <summary>
/// The threads on which solves run. They are not the thread pool's, so that Orleans answers its probes under any load.
/// A solve waits here until a thread and its memory are free.
/// </summary>
internal sealed class ComputePool(SiloSettings settings) : IDisposable
{
    // Formulas are differentiated and compiled by recursion.
    private const int StackBytes = 16 << 20;

    private readonly ConcurrentDictionary<string, Ticket> _tickets = new();
    private readonly Queue<(Ticket Ticket, long Bytes, Action Work)> _queue = new();
    private long _usedBytes;
    private int _threads,
        _busy;
    private volatile bool _closed;

    public int Busy => _busy;

    private bool IsEmbedded => settings.Embedded;

    /// <summary>The solves that this silo holds: waiting, running or being stored.</summary>
    public ICollection<string> Held => _tickets.Keys;

    public Ticket Open(string id)
    {
        Ticket ticket = _tickets[id] = new Ticket(this, id);
        if (_closed)
        {
            ticket.Cancel();
        }

        return ticket;
    }

    public void Cancel(string id) => _tickets.GetValueOrDefault(id)?.Cancel();

    /// <summary>Cancels every solve, and all that come later.</summary>
    public void Dispose()
    {
        _closed = true;
        foreach (Ticket ticket in _tickets.Values)
        {
            ticket.Cancel();
        }

        lock (_queue)
        {
            Monitor.PulseAll(_queue);
        }
    }

    private void Enqueue(Ticket ticket, long bytes, Action work)
    {
        lock (_queue)
        {
            _queue.Enqueue((ticket, bytes, work));
            if (_threads < settings.Jobs && _threads < _busy + _queue.Count)
            {
                new Thread(Serve, StackBytes) { IsBackground = true, Name = $"solve {_threads++}" }.Start();
            }

            Monitor.Pulse(_queue);
        }
    }

    private void Serve()
    {
        while (Take() is var (bytes, work))
        {
            work();
            lock (_queue)
            {
                _usedBytes -= bytes;
                _busy--;
                if (_queue.Count > 1 && _busy + 1 < _threads)
                {
                    Monitor.PulseAll(_queue);
                }
            }
        }
    }

    private (long Bytes, Action Work)? Take()
    {
        lock (_queue)
        {
            while (!_closed)
            {
                if (
                    _queue.TryPeek(out var next)
                    && (_busy == 0 || _usedBytes + next.Bytes <= settings.Memory || next.Ticket.IsCancelled)
                )
                {
                    _queue.Dequeue();
                    _usedBytes += next.Bytes;
                    _busy++;
                    return (next.Bytes, next.Work);
                }

                Monitor.Wait(_queue);
            }

            return null;
        }
    }

    /// <summary>One solve's place on this silo.</summary>
    internal sealed class Ticket(ComputePool pool, string id) : IDisposable
    {
        private const int Waiting = 0,
            Started = 1,
            Withdrawn = 2;

        private static readonly TimeSpan Stale = TimeSpan.FromSeconds(5);

        private readonly long _opened = Stopwatch.GetTimestamp();

        // Never disposed: it has no timer, and may be cancelled from another thread at any time.
        private readonly CancellationTokenSource _cancellation = new();
        private int _state;
        private volatile bool _queued;

        public bool IsCancelled => _cancellation.IsCancellationRequested;

        public void Cancel() => _cancellation.Cancel();

        /// <summary>
        /// Cancels the solve if it is still waiting for a thread, and there may be other silos to take it.
        /// </summary>
        public void WithdrawIfWaiting()
        {
            if (_queued && !pool.IsEmbedded && Interlocked.CompareExchange(ref _state, Withdrawn, Waiting) == Waiting)
            {
                Cancel();
            }
        }

        /// <summary>The result of <paramref name="work"/>; null if it was cancelled before it started.</summary>
        public async Task<T?> RunAsync<T>(long bytes, Func<CancellationToken, T?> work)
            where T : class
        {
            var done = new TaskCompletionSource<T?>(TaskCreationOptions.RunContinuationsAsynchronously);
            using CancellationTokenRegistration withdrawal = _cancellation.Token.Register(() =>
            {
                if (Interlocked.CompareExchange(ref _state, Withdrawn, Waiting) != Started)
                {
                    done.TrySetResult(null);
                }
            });
            _queued = true;
            pool.Enqueue(this, bytes, () =>
            {
                // A silo that was frozen this long may have been evicted, and the solve finished elsewhere.
                if (Stopwatch.GetElapsedTime(_opened) > Stale)
                {
                    WithdrawIfWaiting();
                }

                if (Interlocked.CompareExchange(ref _state, Started, Waiting) == Waiting)
                {
                    try
                    {
                        done.SetResult(work(_cancellation.Token));
                    }
                    catch (Exception e)
                    {
                        done.SetException(e);
                    }
                }
            });
            return await done.Task;
        }

        public void Dispose() => pool._tickets.TryRemove(KeyValuePair.Create(id, this));
    }
}
