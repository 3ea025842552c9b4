namespace Subdiffusion.Grains.Storage;

/// <summary>
/// Durable bytes by table and key: the state of the grains. Unlike Orleans's grain storage it reads many keys at once,
/// which planning, resuming and fetching need, and holds a format of ours rather than the serializer's.
/// Every method throws <see cref="StoreException"/> if the store cannot be used. A change is on disk when it completes.
/// </summary>
internal interface IStore : IAsyncDisposable
{
    /// <summary>The version of everything stored. A store of a later one is refused.</summary>
    const int Format = 1;

    Task<byte[]?[]> ReadAsync(string table, IReadOnlyList<string> keys);

    /// <summary>
    /// Reads, but may leave out all of a value except its first and last <paramref name="edge"/> bytes.
    /// </summary>
    Task<byte[]?[]> SkimAsync(string table, IReadOnlyList<string> keys, int edge) => ReadAsync(table, keys);

    Task<string[]> KeysAsync(string table);

    Task WriteAsync(string table, string key, byte[] value);

    /// <summary>For the small records without which a full store could not be emptied.</summary>
    Task WriteEvenIfFullAsync(string table, string key, byte[] value) => WriteAsync(table, key, value);

    /// <summary>Writes only if the key has no value yet, and tells whether it did.</summary>
    Task<bool> AddAsync(string table, string key, byte[] value);

    Task DeleteAsync(string table, IReadOnlyList<string> keys);
}
