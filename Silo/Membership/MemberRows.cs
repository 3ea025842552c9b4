using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using StackExchange.Redis;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Silo.Membership;

/// <summary>
/// The stored form of Orleans's membership table: one hash with a version, a row for each silo, and beside each row
/// its last sign of life, which changes without the version.
/// </summary>
internal static class MemberRows
{
    public const string VersionField = "version";

    /// <summary>Silos of other versions form a cluster of their own, even on the same Redis.</summary>
    public static readonly string ClusterId =
        $"numerics-{SolveSpec.CurrentNumerics}-protocol-{Submission.CurrentProtocol}";

    public static readonly RedisKey Key = $"{RedisLink.Prefix}members:{ClusterId}";

    public static string RowField(SiloAddress silo) => silo.ToParsableString();

    public static string AliveField(SiloAddress silo) => $"alive {RowField(silo)}";

    public static async Task<Roll> ReadAsync(RedisLink link)
    {
        RedisResult read = await link.RunAsync(RedisClock.Now + "return {now, redis.call('HGETALL', KEYS[1])}", [Key]);
        Dictionary<string, string> fields = ((string[])read[1]!)
            .Chunk(2)
            .ToDictionary(pair => pair[0], pair => pair[1]);
        string version = fields.GetValueOrDefault(VersionField, "0");
        List<Tuple<MembershipEntry, string>> members =
        [
            .. fields.Values.Where(value => value.StartsWith('{')).Select(row => Tuple.Create(Decode(row), version)),
        ];

        // The vote of a silo that was evicted for a broken link must not help to evict the other end too.
        HashSet<SiloAddress> dead =
        [
            .. members
                .Select(member => member.Item1)
                .Where(silo => silo.Status == SiloStatus.Dead)
                .Select(silo => silo.SiloAddress),
        ];
        foreach ((MembershipEntry silo, _) in members.Where(member => member.Item1.Status != SiloStatus.Dead))
        {
            silo.SuspectTimes!.RemoveAll(vote => dead.Contains(vote.Item1));
        }

        var table = new MembershipTableData(
            members,
            new TableVersion(int.Parse(version, CultureInfo.InvariantCulture), version)
        );
        return new(table, new DateTime((long)read[0], DateTimeKind.Utc));

        MembershipEntry Decode(string json)
        {
            MemberRow row = JsonSerializer.Deserialize(json, MemberJson.Default.MemberRow)!;
            var address = SiloAddress.FromParsableString(row.Address);
            long alive = long.Parse(fields.GetValueOrDefault(AliveField(address), "0"), CultureInfo.InvariantCulture);
            return new()
            {
                SiloAddress = address,
                Status = row.Status,
                ProxyPort = row.GatewayPort,
                HostName = row.Host,
                SiloName = row.Name,
                StartTime = row.Started,
                IAmAliveTime = new DateTime(alive, DateTimeKind.Utc),
                SuspectTimes =
                [
                    .. row.Votes.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.At)),
                ],
            };
        }
    }

    public static string Encode(MembershipEntry entry)
    {
        DeathVote[] votes =
        [
            .. (entry.SuspectTimes ?? []).Select(vote => new DeathVote(RowField(vote.Item1), vote.Item2)),
        ];
        var row = new MemberRow(
            RowField(entry.SiloAddress),
            entry.Status,
            entry.ProxyPort,
            entry.HostName,
            entry.SiloName,
            entry.StartTime,
            votes
        );
        return JsonSerializer.Serialize(row, MemberJson.Default.MemberRow);
    }
}

/// <summary>The membership table as it was at the time <paramref name="Now"/>. All times are by Redis's clock.</summary>
internal sealed record Roll(MembershipTableData Table, DateTime Now)
{
    public IEnumerable<MembershipEntry> Silos => Table.Members.Select(member => member.Item1);

    public MembershipEntry? Find(SiloAddress silo) => Table.TryGet(silo)?.Item1;
}

internal sealed record DeathVote(string By, DateTime At);

internal sealed record MemberRow(
    string Address,
    SiloStatus Status,
    int GatewayPort,
    string Host,
    string Name,
    DateTime Started,
    DeathVote[] Votes
);

[JsonSerializable(typeof(MemberRow))]
[JsonSerializable(typeof(PublicCredentials))]
internal sealed partial class MemberJson : JsonSerializerContext;
