using StackExchange.Redis;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Stores;

/// <summary>
/// The cluster's store: one Redis hash a table. With `appendfsync always`, a write is on disk when Redis answers.
/// Only a few megabytes are on their way at a time, so that a time-out means a broken link and not a large sweep.
/// </summary>
internal sealed class RedisStore(RedisLink link) : IStore
{
    private const int KeysAtOnce = 1000;
    private const int LargeValueBytes = 4096;
    private const int LargeWritesAtOnce = 4;

    // Gives the values of the first few keys: until 1 MB is to be sent, or 16 MB have been looked at.
    private const string ReadSome = """
        local edge, values, sent, seen = tonumber(ARGV[1]), {}, 0, 0
        for i = 2, #ARGV do
            local value = redis.call('HGET', KEYS[1], ARGV[i])
            if value then
                seen = seen + #value
                if edge > 0 and #value > 2 * edge then value = value:sub(1, edge) .. value:sub(-edge) end
                sent = sent + #value
            end
            values[i - 1] = value
            if sent > 1e6 or seen > 16e6 then break end
        end
        return values
        """;

    // ARGV holds the number of known sweeps, their ids, and the keys to delete from KEYS[1].
    private const string DeleteIfAllKnown = """
        local count, known = tonumber(ARGV[1]), {}
        for i = 2, count + 1 do known[ARGV[i]] = true end
        for k = 2, #KEYS do
            for _, id in ipairs(redis.call('HKEYS', KEYS[k])) do
                if not known[id] then return 0 end
            end
        end
        redis.call('HDEL', KEYS[1], unpack(ARGV, count + 2))
        return 1
        """;

    private readonly SemaphoreSlim _largeWrites = new(LargeWritesAtOnce);

    public RedisLink Link => link;

    /// <summary>A full store opens too.</summary>
    public static async Task<RedisStore> OpenAsync(ConfigurationOptions options)
    {
        const string GetOrSet = $"""
            if redis.call('EXISTS', KEYS[1]) == 0 then {RedisLink.EvenIfFull} redis.call('SET', KEYS[1], ARGV[1]) end
            return redis.call('GET', KEYS[1])
            """;
        RedisLink link = await RedisLink.OpenAsync(options);
        string? stored = (string?)await link.RunAsync(GetOrSet, [KeyOf("format")], IStore.Format);
        if (!long.TryParse(stored, out long format))
        {
            throw StoreException.Damaged("its format number");
        }

        return format <= IStore.Format ? new(link) : throw StoreException.NewerFormat(link.Name, format);
    }

    public async Task<byte[]?[]> ReadAsync(string table, IReadOnlyList<string> keys) =>
        keys.Count == 1
            ? [await link.TryAsync(db => db.HashGetAsync(KeyOf(table), keys[0]))]
            : await SkimAsync(table, keys, edge: 0);

    public async Task<byte[]?[]> SkimAsync(string table, IReadOnlyList<string> keys, int edge)
    {
        var values = new List<byte[]?>(keys.Count);
        while (values.Count < keys.Count)
        {
            RedisValue[] arguments = [edge, .. Fields(keys.Skip(values.Count).Take(KeysAtOnce))];
            RedisResult some = await link.RunAsync(ReadSome, [KeyOf(table)], arguments);
            values.AddRange(((RedisResult[])some!).Select(value => (byte[]?)value));
        }

        return [.. values];
    }

    public async Task<string[]> KeysAsync(string table)
    {
        const string Scan = """
            local page, keys = redis.call('HSCAN', KEYS[1], ARGV[1], 'COUNT', 100), {}
            for i = 1, #page[2], 2 do keys[#keys + 1] = page[2][i] end
            return {page[1], keys}
            """;
        var keys = new HashSet<string>();
        string cursor = "0";
        do
        {
            RedisResult page = await link.RunAsync(Scan, [KeyOf(table)], cursor);
            cursor = (string)page[0]!;
            keys.UnionWith((string[])page[1]!);
        } while (cursor != "0");

        return [.. keys];
    }

    public Task WriteAsync(string table, string key, byte[] value) => WriteAsync(table, key, value, When.Always);

    public Task<bool> AddAsync(string table, string key, byte[] value) => WriteAsync(table, key, value, When.NotExists);

    public Task WriteEvenIfFullAsync(string table, string key, byte[] value) =>
        link.RunAsync(
            RedisLink.EvenIfFull + "redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])",
            [KeyOf(table)],
            key,
            value
        );

    public Task DeleteAsync(string table, IReadOnlyList<string> keys) =>
        link.TryAsync(db => db.HashDeleteAsync(KeyOf(table), [.. Fields(keys)]));

    /// <summary>
    /// Deletes up to a few thousand keys, unless there is a sweep other than the <paramref name="known"/> ones, which
    /// may count on them. Nothing can be submitted between the look and the deletion.
    /// </summary>
    public async Task<bool> DeleteUnlessSubmittedAsync(
        string table,
        string[] keys,
        IReadOnlyCollection<string> known
    ) =>
        (bool)
            await link.RunAsync(
                DeleteIfAllKnown,
                [KeyOf(table), .. SweepTable.Names.Select(KeyOf)],
                [known.Count, .. Fields(known), .. Fields(keys)]
            );

    public ValueTask DisposeAsync() => link.DisposeAsync();

    private static RedisKey KeyOf(string table) => RedisLink.Prefix + table;

    private static IEnumerable<RedisValue> Fields(IEnumerable<string> keys) => keys.Select(key => (RedisValue)key);

    private async Task<bool> WriteAsync(string table, string key, byte[] value, When when)
    {
        if (value.Length < LargeValueBytes)
        {
            return await Write();
        }

        await _largeWrites.WaitAsync();
        try
        {
            return await Write();
        }
        finally
        {
            _largeWrites.Release();
        }

        Task<bool> Write() => link.TryAsync(db => db.HashSetAsync(KeyOf(table), key, value, when));
    }
}
