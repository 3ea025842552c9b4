namespace Subdiffusion.Grains.Storage;

/// <summary>
/// Durable bytes by table and key: the state of the grains. Unlike Orleans's grain storage it reads many keys at once,
/// which planning, resuming and fetching need, and holds a format of ours rather than the serializer's.
/// Every method throws <see cref="StoreException"/> if the store cannot be used.
/// </summary>
internal interface IStore : IAsyncDisposable
{
    /// <summary>The version of everything stored. A store of a later one is refused.</summary>
    const int Format = 1;

    Task<byte[]?[]> ReadAsync(string table, IReadOnlyList<string> keys);

    Task<IReadOnlyList<byte[]>> ReadAllAsync(string table);

    /// <summary>Completes when the value is on disk.</summary>
    Task WriteAsync(string table, string key, byte[] value);

    Task DeleteAsync(string table, IReadOnlyList<string> keys);
}

/// <summary>The store cannot be reached, read or written. The message is fit for users, and holds no secret.</summary>
[GenerateSerializer]
internal sealed class StoreException(string message) : Exception(message)
{
    /// <summary>Whether trying again is of no use.</summary>
    [Id(0)]
    public bool IsDamage { get; init; }

    public static StoreException NewerFormat(string store, long format) =>
        new(
            $"{store} has format {format}, from a newer Subdiffusion; this one reads format {IStore.Format}. Upgrade, or use another store."
        );
}
