using StackExchange.Redis;

namespace Subdiffusion.Silo.Stores;

/// <summary>The connection to Redis. It mends itself, and says what is wrong in words that hold no secret.</summary>
internal sealed class RedisLink : IAsyncDisposable
{
    public const string Prefix = "subdiffusion:";

    /// <summary>
    /// Begins a script that a full Redis runs all the same: once a script has deleted anything, even nothing,
    /// Redis lets it finish.
    /// </summary>
    public const string EvenIfFull = "redis.call('HDEL', KEYS[1], '') ";

    private readonly ConfigurationOptions _options;
    private volatile ConnectionMultiplexer _redis;
    private volatile bool _disposed;
    private int _replacing;

    private RedisLink(ConfigurationOptions options, ConnectionMultiplexer redis)
    {
        _options = options;
        _redis = redis;
    }

    /// <summary>"Redis at host:port", without the password.</summary>
    public string Name => RedisDiagnosis.NameOf(_options);

    public static async Task<RedisLink> OpenAsync(ConfigurationOptions options)
    {
        // Only the library's log tells a wrong password from a server that is not there.
        var log = new StringWriter();
        ConnectionMultiplexer redis;
        try
        {
            redis = await ConnectionMultiplexer.ConnectAsync(options, TextWriter.Synchronized(log));
        }
        catch (RedisException e)
        {
            throw await RedisDiagnosis.OfFailureToConnectAsync(options, $"{e}{log}");
        }

        var link = new RedisLink(options, redis);
        foreach (IServer server in redis.GetServers())
        {
            if (RedisDiagnosis.OfKind(options, server.ServerType) is { } refusal)
            {
                await link.DisposeAsync();
                throw refusal;
            }
        }

        return link;
    }

    /// <summary>The script's text is always sent, since a Redis that restarts forgets it.</summary>
    public Task<RedisResult> RunAsync(string script, RedisKey[] keys, params RedisValue[] values) =>
        TryAsync(db => db.ScriptEvaluateAsync(script, keys, values, CommandFlags.NoScriptCache));

    public async Task<T> TryAsync<T>(Func<IDatabase, Task<T>> command)
    {
        ConnectionMultiplexer redis = _redis;
        try
        {
            return await command(redis.GetDatabase());
        }
        catch (Exception e)
            when (e is not (OutOfMemoryException or RedisCommandException) || RedisDiagnosis.MeansReplica(e))
        {
            // The library has its own exceptions, but a connection that closes under a command may throw any other.
            if (e is not RedisServerException && redis == _redis && Interlocked.Exchange(ref _replacing, 1) == 0)
            {
                _ = ReplaceAsync(redis);
            }

            throw RedisDiagnosis.OfFailedCommand(_options, e);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _disposed = true;
        try
        {
            await _redis.DisposeAsync();
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // A broken connection may fail to close, which must not hide how or why the program ends.
        }
    }

    // The library waits for several time-outs before it gives up a half-open connection, on which nothing arrives.
    private async Task ReplaceAsync(ConnectionMultiplexer old)
    {
        while (!_disposed)
        {
            try
            {
                _redis = await ConnectionMultiplexer.ConnectAsync(_options);
                break;
            }
            catch (Exception)
            {
                await Task.Delay(250);
            }
        }

        Volatile.Write(ref _replacing, 0);
        await old.CloseAsync(allowCommandsToComplete: false);
        await old.DisposeAsync();
    }
}
