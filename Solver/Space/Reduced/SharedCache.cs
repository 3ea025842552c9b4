using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// What the solves of one process share, within a bound on its memory; the least recently used goes first. Each value
/// is a function of its key alone, so a result never depends on what is here.
/// </summary>
internal sealed class SharedCache(long mostBytes)
{
    private const int MostEntries = 256;

    private readonly Dictionary<object, Entry> _entries = [];
    private long _clock;

    /// <summary>512 MB, or a tenth of the memory where that is less.</summary>
    public static long ProcessBytes { get; } =
        Math.Min(512_000_000, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 10);

    public static SharedCache OfProcess { get; } = new(ProcessBytes);

    public long Bytes
    {
        get
        {
            lock (_entries)
            {
                return _entries.Values.Sum(entry => entry.Bytes);
            }
        }
    }

    /// <summary>
    /// The value, and how long it took to build. Of two solves that want it at once, one builds and the other waits.
    /// </summary>
    public (T Value, double Seconds) Get<T>(
        object key,
        Func<(T Value, long Bytes)> build,
        CancellationToken cancellation
    )
        where T : class
    {
        Entry entry = Use(key);
        while (!entry.Building.TryEnter(millisecondsTimeout: 50))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            if (entry.Value is null)
            {
                double started = WorkClock.Seconds;
                (entry.Value, entry.Bytes) = build();
                entry.Seconds = WorkClock.Seconds - started;
            }

            return ((T)entry.Value, entry.Seconds);
        }
        finally
        {
            entry.Building.Exit();
            Trim();
        }
    }

    private Entry Use(object key)
    {
        lock (_entries)
        {
            if (!_entries.TryGetValue(key, out Entry? entry))
            {
                entry = new Entry();
                _entries[key] = entry;
            }

            entry.LastUse = ++_clock;
            return entry;
        }
    }

    private void Trim()
    {
        lock (_entries)
        {
            while (Bytes > mostBytes || _entries.Count > MostEntries)
            {
                // What is too large to keep goes before it can push out the rest.
                _entries.Remove(_entries.MinBy(pair => pair.Value.Bytes > mostBytes ? 0 : pair.Value.LastUse).Key);
            }
        }
    }

    private sealed class Entry
    {
        public Lock Building { get; } = new();

        public object? Value { get; set; }

        public long Bytes { get; set; }

        public double Seconds { get; set; }

        public long LastUse { get; set; }
    }
}
