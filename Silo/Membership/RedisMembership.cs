using System.Text.Json;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Silo.Membership;

/// <summary>
/// One silo's use of the membership table. It stands in for Orleans's own table on Redis, which cannot be written
/// while Redis is full, and whose failures Orleans sits out for up to a minute, while the silo looks dead to others.
/// </summary>
internal sealed class RedisMembership(RedisLink link, PublicCredentials credentials, ILogger logger, TimeProvider time)
    : IMembershipTable,
        IFatalErrorHandler
{
    public static readonly TimeSpan SignOfLife = TimeSpan.FromSeconds(1);

    // ARGV holds the version that was read and the next one, whether the row must exist, its field and value, and
    // the field of its sign of life with whether to renew that.
    private const string WriteRow = $"""
        if (redis.call('HGET', KEYS[1], '{MemberRows.VersionField}') or '0') ~= ARGV[1] then return 0 end
        if redis.call('HEXISTS', KEYS[1], ARGV[4]) ~= tonumber(ARGV[3]) then return 0 end
        {RedisLink.EvenIfFull}
        redis.call('HSET', KEYS[1], '{MemberRows.VersionField}', ARGV[2], ARGV[4], ARGV[5])
        {RedisClock.Now}
        if ARGV[7] == '1' then redis.call('HSET', KEYS[1], ARGV[6], now) end
        return 1
        """;

    private const string WriteField = RedisLink.EvenIfFull + "redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])";

    private const string WriteSignOfLife =
        RedisClock.Now + RedisLink.EvenIfFull + "redis.call('HSET', KEYS[1], ARGV[1], now)";

    private static readonly RedisKey CredentialsKey = $"{RedisLink.Prefix}credentials:{MemberRows.ClusterId}";

    private readonly TaskCompletionSource<string> _expelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly RedisClock _clock = new(time);
    private readonly Retrier _retrier = new(logger, time);
    private volatile SiloAddress? _self;
    private volatile string? _brokenLinks;
    private volatile int _latestVersion;

    /// <summary>Completes, with the reason, once this silo is no member any more.</summary>
    public Task<string> Expelled => _expelled.Task;

    /// <summary>Whether the table cannot be used just now.</summary>
    public bool IsCutOff => _retrier.IsFailing;

    /// <summary>Fails at once on a replica, or for a user who may only read.</summary>
    public Task RequireWritableAsync() =>
        link.RunAsync(WriteSignOfLife + " redis.call('HDEL', KEYS[1], ARGV[1])", [MemberRows.Key], "trial");

    /// <summary>Declares a silo dead, unless the table has changed since it was read.</summary>
    public Task<bool> EvictAsync(MembershipEntry silo, Roll read)
    {
        silo.Status = SiloStatus.Dead;
        return WriteAsync(silo, read.Table.Version.Next(), exists: true);
    }

    /// <summary>Null if it has left none.</summary>
    public async Task<PublicCredentials?> CredentialsOfAsync(SiloAddress silo)
    {
        byte[]? json = await SteadilyAsync(() =>
            link.TryAsync(db => db.HashGetAsync(CredentialsKey, MemberRows.RowField(silo)))
        );
        return json is null ? null : StoredJson.Read(json, MemberJson.Default.PublicCredentials);
    }

    public Task InitializeMembershipTable(bool tryInitTableVersion) => Task.CompletedTask;

    /// <summary>The table with the times of Redis's clock.</summary>
    public async Task<Roll> RollAsync()
    {
        SiloAddress? self = _self;
        int latest = _latestVersion;
        Roll roll = await SteadilyAsync(async () =>
        {
            DateTime asked = _clock.LocalNow;
            Roll read = await MemberRows.ReadAsync(link);
            _clock.Compare(asked, read.Now);
            return read;
        });
        if (self is not null && (roll.Table.Version.Version < latest || roll.Find(self) is null))
        {
            string why = $"{link.Name} no longer knows this silo: it has lost data, or evicted keys.";
            _expelled.TrySetResult(why);
            throw new StoreException(why);
        }

        // Kept for the message, should this silo be the one that has to go.
        if (self is not null && roll.Find(self)!.Status == SiloStatus.Active)
        {
            string[] peers =
            [
                .. LinkReferee
                    .Suspicions(roll)
                    .Select(one => one.OtherEnd(self))
                    .OfType<SiloAddress>()
                    .Select(peer => $"{peer.Endpoint}")
                    .Distinct(),
            ];
            _brokenLinks = peers is [] ? null : string.Join(" and ", peers);
        }

        _latestVersion = roll.Table.Version.Version;
        return roll;
    }

    /// <summary>The table with the times of this machine's clock, for Orleans.</summary>
    public async Task<MembershipTableData> ReadAll()
    {
        MembershipTableData table = (await RollAsync()).Table;
        return new([.. table.Members.Select(row => Tuple.Create(_clock.ToLocal(row.Item1), row.Item2))], table.Version);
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
        bool inserted = await WriteAsync(_clock.ToRedis(entry), tableVersion, exists: false);
        _self = inserted ? entry.SiloAddress : null;
        return inserted;
    }

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        etag == tableVersion.VersionEtag
            ? WriteAsync(_clock.ToRedis(entry), tableVersion, exists: true)
            : Task.FromResult(false);

    public Task UpdateIAmAlive(MembershipEntry entry)
    {
        _self = entry.SiloAddress;
        return RunAsync(WriteSignOfLife, MemberRows.Key, MemberRows.AliveField(entry.SiloAddress));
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
                ? "The other silos have evicted this one, since "
                    + (
                        _brokenLinks is { } peers
                            ? $"its link to {peers} was broken."
                            : "it did not answer them for some seconds."
                    )
                : $"Orleans cannot go on: {exception.Message}"
        );

    private async Task<T> SteadilyAsync<T>(Func<Task<T>> command)
    {
        try
        {
            return await _retrier.RunAsync(command);
        }
        catch (StoreException e)
        {
            _expelled.TrySetResult(e.Message);
            throw;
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
                !exists || entry.SiloAddress.Equals(_self) ? 1 : 0
            );
}
