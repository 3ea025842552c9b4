using System.Text.Json;
using StackExchange.Redis;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Silo.Membership;

/// <summary>
/// One silo's use of the membership table. It stands in for Orleans's own table on Redis, which cannot be written
/// while Redis is full, and whose failures Orleans sits out for up to a minute, while the silo looks dead to others.
/// </summary>
internal sealed class RedisMembership(RedisLink link, PublicCredentials credentials)
    : IMembershipTable,
        IFatalErrorHandler
{
    public static readonly TimeSpan SignOfLife = TimeSpan.FromSeconds(1);

    // ARGV holds the version that was read and the next one, whether the row must exist, and two fields with values.
    private const string WriteRow = $"""
        if (redis.call('HGET', KEYS[1], '{MemberRows.VersionField}') or '0') ~= ARGV[1] then return 0 end
        if redis.call('HEXISTS', KEYS[1], ARGV[4]) ~= tonumber(ARGV[3]) then return 0 end
        {RedisLink.EvenIfFull}
        redis.call('HSET', KEYS[1], '{MemberRows.VersionField}', ARGV[2], ARGV[4], ARGV[5])
        if tonumber(ARGV[7]) > tonumber(redis.call('HGET', KEYS[1], ARGV[6]) or 0) then
            redis.call('HSET', KEYS[1], ARGV[6], ARGV[7])
        end
        return 1
        """;

    private const string WriteField = RedisLink.EvenIfFull + "redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])";

    private static readonly RedisKey CredentialsKey = $"{RedisLink.Prefix}credentials:{MemberRows.ClusterId}";
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(250);

    private readonly TaskCompletionSource<string> _expelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile SiloAddress? _self;
    private volatile int _latestVersion;

    /// <summary>Completes, with the reason, once this silo is no member any more.</summary>
    public Task<string> Expelled => _expelled.Task;

    /// <summary>Null if it has left none.</summary>
    public async Task<PublicCredentials?> CredentialsOfAsync(SiloAddress silo)
    {
        byte[]? json = await SteadilyAsync(() =>
            link.TryAsync(db => db.HashGetAsync(CredentialsKey, MemberRows.RowField(silo)))
        );
        return json is null ? null : StoredJson.Read(json, MemberJson.Default.PublicCredentials);
    }

    public Task InitializeMembershipTable(bool tryInitTableVersion) => Task.CompletedTask;

    public async Task<MembershipTableData> ReadAll()
    {
        SiloAddress? self = _self;
        int latest = _latestVersion;
        MembershipTableData table = await SteadilyAsync(() => MemberRows.ReadAsync(link));
        if (self is not null && (table.Version.Version < latest || table.TryGet(self) is null))
        {
            string why = $"{link.Name} no longer knows this silo: it has lost data, or evicted keys.";
            _expelled.TrySetResult(why);
            throw new StoreException(why);
        }

        _latestVersion = table.Version.Version;
        return table;
    }

    public async Task<MembershipTableData> ReadRow(SiloAddress key)
    {
        MembershipTableData table = await ReadAll();
        return table.TryGet(key) is { } row ? new(row, table.Version) : new(table.Version);
    }

    /// <summary>A silo inserts only its own row.</summary>
    public async Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion)
    {
        string json = JsonSerializer.Serialize(credentials, MemberJson.Default.PublicCredentials);
        await RunAsync(WriteField, CredentialsKey, MemberRows.RowField(entry.SiloAddress), json);
        bool inserted = await WriteAsync(entry, tableVersion, exists: false);
        _self = inserted ? entry.SiloAddress : null;
        return inserted;
    }

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        etag == tableVersion.VersionEtag ? WriteAsync(entry, tableVersion, exists: true) : Task.FromResult(false);

    public Task UpdateIAmAlive(MembershipEntry entry)
    {
        _self = entry.SiloAddress;
        return SteadilyAsync(() =>
            link.RunAsync(WriteField, [MemberRows.Key], MemberRows.AliveField(entry.SiloAddress), DateTime.UtcNow.Ticks)
        );
    }

    public async Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate)
    {
        foreach ((MembershipEntry silo, _) in (await ReadAll()).Members)
        {
            DateTime last = silo.SuspectTimes!.Select(vote => vote.Item2).Append(silo.IAmAliveTime).Max();
            if (silo.Status == SiloStatus.Dead && last < beforeDate.UtcDateTime)
            {
                RedisValue[] fields = [MemberRows.RowField(silo.SiloAddress), MemberRows.AliveField(silo.SiloAddress)];
                await link.TryAsync(db => db.HashDeleteAsync(CredentialsKey, fields[0]));
                await link.TryAsync(db => db.HashDeleteAsync(MemberRows.Key, fields));
            }
        }
    }

    public Task DeleteMembershipTableEntries(string clusterId) =>
        link.TryAsync(db => db.KeyDeleteAsync([MemberRows.Key, CredentialsKey]));

    public bool IsUnexpected(Exception exception) => true;

    /// <summary>
    /// Orleans's own handler aborts with a stack trace, and the first process of a container outlives that.
    /// </summary>
    public void OnFatalException(object? sender, string? context, Exception? exception) =>
        _expelled.TrySetResult(
            exception is null
                ? "The other silos have evicted this one, since it did not answer them for some seconds."
                : $"Orleans cannot go on: {exception.Message}"
        );

    private static async Task<T> SteadilyAsync<T>(Func<Task<T>> command)
    {
        while (true)
        {
            try
            {
                return await command();
            }
            catch (StoreException)
            {
                await Task.Delay(Retry);
            }
        }
    }

    private Task<RedisResult> RunAsync(string script, RedisKey key, params RedisValue[] values) =>
        SteadilyAsync(() => link.RunAsync(script, [key], values));

    private async Task<bool> WriteAsync(MembershipEntry entry, TableVersion next, bool exists) =>
        (bool)
            await RunAsync(
                WriteRow,
                MemberRows.Key,
                next.VersionEtag,
                next.Version,
                exists ? 1 : 0,
                MemberRows.RowField(entry.SiloAddress),
                MemberRows.Encode(entry),
                MemberRows.AliveField(entry.SiloAddress),
                entry.IAmAliveTime.Ticks
            );
}
