using StackExchange.Redis;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Stores;

/// <summary>The cluster's store: one Redis hash a table. With `appendfsync always`, a write is on disk when Redis answers.</summary>
internal sealed class RedisStore : IStore
{
    private const string Prefix = "subdiffusion:";

    private readonly ConnectionMultiplexer _redis;
    private readonly string _name;

    private RedisStore(ConnectionMultiplexer redis, string name) => (_redis, _name) = (redis, name);

    public IConnectionMultiplexer Connection => _redis;

    /// <summary>"Redis at host:port", without the password.</summary>
    public string Name => _name;

    public static async Task<RedisStore> OpenAsync(ConfigurationOptions options)
    {
        string name = "Redis at " + string.Join(", ", options.EndPoints.Select(EndPointCollection.ToString));
        RedisStore store;

        // Only the library's log tells a wrong password from a server that is not there.
        var log = new StringWriter();
        try
        {
            store = new RedisStore(
                await ConnectionMultiplexer.ConnectAsync(options, TextWriter.Synchronized(log)),
                name
            );
        }
        catch (RedisException e)
        {
            throw Explain(name, e, log.ToString());
        }

        RedisValue format = await store.Try(async db =>
        {
            await db.StringSetAsync(Prefix + "format", IStore.Format, when: When.NotExists);
            return await db.StringGetAsync(Prefix + "format");
        });
        return !format.TryParse(out long version) ? throw StoredJson.Damaged("its format number")
            : version > IStore.Format ? throw StoreException.NewerFormat(name, version)
            : store;
    }

    /// <summary>Whether Redis syncs each write to disk before it answers; null if it does not say.</summary>
    public async Task<bool?> IsDurableAsync()
    {
        try
        {
            Dictionary<string, RedisResult> settings = (
                await _redis.GetDatabase().ExecuteAsync("CONFIG", "GET", "append*")
            ).ToDictionary();
            return settings.GetValueOrDefault("appendonly")?.ToString() == "yes"
                && settings.GetValueOrDefault("appendfsync")?.ToString() == "always";
        }
        catch (Exception e) when (e is RedisException or RedisCommandException or RedisTimeoutException)
        {
            return null;
        }
    }

    public Task<byte[]?[]> ReadAsync(string table, IReadOnlyList<string> keys) =>
        Try(async db => Array.ConvertAll(await db.HashGetAsync(Prefix + table, Fields(keys)), value => (byte[]?)value));

    public Task<IReadOnlyList<byte[]>> ReadAllAsync(string table) =>
        Try<IReadOnlyList<byte[]>>(async db =>
            Array.ConvertAll(await db.HashValuesAsync(Prefix + table), value => (byte[])value!)
        );

    public Task WriteAsync(string table, string key, byte[] value) =>
        Try(db => db.HashSetAsync(Prefix + table, key, value));

    public Task DeleteAsync(string table, IReadOnlyList<string> keys) =>
        Try(db => db.HashDeleteAsync(Prefix + table, Fields(keys)));

    public ValueTask DisposeAsync() => _redis.DisposeAsync();

    private static RedisValue[] Fields(IReadOnlyList<string> keys) => [.. keys.Select(key => (RedisValue)key)];

    // The library's own messages are long, and some repeat the configuration.
    private static StoreException Explain(string name, Exception e, string log = "") =>
        new(
            e switch
            {
                _ when Array.Exists(["NOAUTH", "WRONGPASS", "AuthenticationFailure"], sign =>
                        $"{e}{log}".Contains(sign, StringComparison.Ordinal)
                    ) => $"{name} refused the password. Give it in the connection string, as `HOST:PORT,password=…`.",
                RedisServerException => $"{name} refused a command: {e.Message}",
                _ =>
                    $"{name} does not answer. Check that it runs, and the address in --cluster or SUBDIFFUSION_CLUSTER.",
            }
        );

    private async Task<T> Try<T>(Func<IDatabase, Task<T>> command)
    {
        try
        {
            return await command(_redis.GetDatabase());
        }
        catch (Exception e) when (e is RedisException or RedisTimeoutException)
        {
            throw Explain(_name, e);
        }
    }
}
