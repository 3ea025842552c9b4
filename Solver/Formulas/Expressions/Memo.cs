using System.Collections.Concurrent;

namespace Subdiffusion.Solver.Formulas;

/// <summary>Remembers the last few thousand answers: the problems of a sweep share most of their parts.</summary>
internal sealed class Memo<TKey, TValue>
    where TKey : notnull
{
    private const int Capacity = 8192;

    private readonly ConcurrentDictionary<TKey, TValue> _known = new();
    private int _added;

    public TValue Of(TKey key, Func<TValue> find)
    {
        if (_known.TryGetValue(key, out TValue? found))
        {
            return found;
        }

        if (Interlocked.Increment(ref _added) % Capacity == 0)
        {
            _known.Clear();
        }

        return _known[key] = find();
    }
}
