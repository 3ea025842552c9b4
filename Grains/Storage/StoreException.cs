namespace Subdiffusion.Grains.Storage;

/// <summary>The store cannot be reached, read or written. The message is fit for users, and holds no secret.</summary>
[GenerateSerializer]
internal sealed class StoreException(string message) : Exception(message)
{
    /// <summary>Whether what is stored cannot be read, so that trying again is of no use.</summary>
    [Id(0)]
    public bool IsDamage { get; init; }

    /// <summary>Whether someone must free space first.</summary>
    [Id(1)]
    public bool IsFull { get; init; }

    public static StoreException NewerFormat(string store, long format) =>
        new(
            $"{store} has format {format}, from a newer Subdiffusion; this one reads format {IStore.Format}. "
                + "Upgrade, or use another store."
        );

    public static StoreException Damaged(string what) =>
        new($"The store is damaged: {what} cannot be read. Use another store, or solve again with --fresh.")
        {
            IsDamage = true,
        };

    public static StoreException DamagedSweep(string id) =>
        new($"The store is damaged: sweep {id} cannot be read. Submit it again, and `subdiffusion delete {id}`.")
        {
            IsDamage = true,
        };
}
