using System.Collections.Concurrent;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Stores;

/// <summary>
/// Holds an embedded run's sweep, which ends with the process: the next run must not take it up unasked.
/// </summary>
internal sealed class MemoryStore : IStore
{
    private readonly ConcurrentDictionary<(string Table, string Key), byte[]> _values = new();

    public Task<byte[]?[]> ReadAsync(string table, IReadOnlyList<string> keys) =>
        Task.FromResult(keys.Select(key => _values.GetValueOrDefault((table, key))).ToArray());

    public Task<string[]> KeysAsync(string table) =>
        Task.FromResult(_values.Keys.Where(place => place.Table == table).Select(place => place.Key).ToArray());

    public Task<bool> AddAsync(string table, string key, byte[] value) =>
        Task.FromResult(_values.TryAdd((table, key), value));

    public Task WriteAsync(string table, string key, byte[] value) => Task.FromResult(_values[(table, key)] = value);

    public Task DeleteAsync(string table, IReadOnlyList<string> keys) =>
        Task.FromResult(keys.Count(key => _values.TryRemove((table, key), out _)));

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
