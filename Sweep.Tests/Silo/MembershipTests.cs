using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Membership;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Tests.Silo;

public class MembershipTests
{
    [Needs("redis-server")]
    public async Task Each_silo_sees_the_others_times_by_its_own_clock_however_wrong_that_is()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        await using RedisLink link = await OpenAsync(cluster);
        Clock[] clocks = [new() { Lead = TimeSpan.FromHours(-1) }, new(), new() { Lead = TimeSpan.FromHours(2) }];
        RedisMembership[] silos = [.. clocks.Select(clock => Member(link, clock))];
        DateTime began = DateTime.UtcNow;
        for (int n = 0; n < 3; n++)
        {
            await JoinAsync(silos[n], n, clocks[n]);
        }

        // A clock may also be set while its silo runs.
        clocks[1].Lead = TimeSpan.FromMinutes(10);
        await VoteAsync(silos[1], by: 1, against: 0, clocks[1]);
        for (int n = 0; n < 3; n++)
        {
            MembershipEntry[] seen = [.. (await silos[n].ReadAll()).Members.Select(row => row.Item1)];
            DateTime[] times =
            [
                .. seen.SelectMany(silo => silo.SuspectTimes!.Select(vote => vote.Item2)),
                .. seen.SelectMany(silo => new[] { silo.StartTime, silo.IAmAliveTime }),
            ];
            TimeSpan slack = DateTime.UtcNow - began + TimeSpan.FromSeconds(0.5);
            Assert.Equal(7, times.Length);
            Assert.All(times, time => Assert.InRange(time, clocks[n].Now - 2 * slack, clocks[n].Now + slack));
        }

        // The vote of a silo that is dead counts no more.
        Roll roll = await silos[2].RollAsync();
        Assert.True(await silos[2].EvictAsync(roll.Find(Address(1))!, roll));
        Assert.Empty((await silos[2].RollAsync()).Find(Address(0))!.SuspectTimes!);
    }

    [Needs("redis-server")]
    public async Task A_silo_sits_out_an_outage_but_not_a_Redis_that_keeps_refusing_it()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        await using RedisLink link = await OpenAsync(cluster);
        RedisMembership silo = Member(link, new Clock { Speed = 100 });
        MembershipEntry entry = await JoinAsync(silo, 0, new());

        cluster.Redis.Kill();
        Task sign = silo.UpdateIAmAlive(entry);
        await Child.Until(() => silo.IsCutOff, "the outage is noticed");
        await Task.Delay(600);
        await cluster.StartRedisAsync();
        await sign;
        Assert.False(silo.Expelled.IsCompleted || silo.IsCutOff);

        await cluster.TellRedisAsync("acl", "setuser", "default", "-@write");
        await Assert.ThrowsAsync<StoreException>(() => silo.UpdateIAmAlive(entry));
        Assert.Contains("denies this user", await silo.Expelled);
    }

    [Needs("redis-server")]
    public async Task A_silo_without_Redis_says_so_and_stops_when_told_before_Compose_would_kill_it()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 1);
        Child silo = cluster.Living.Single();
        cluster.Redis.Kill();
        silo.Signal("TERM");
        await Child.Until(() => silo.HasExited, "the silo stops", seconds: 30);
        Assert.Equal(0, (await silo.EndAsync()).Status);
        Assert.Contains(cluster.Log, entry => entry.Is("Cannot use the list of silos"));
    }

    private static Task<RedisLink> OpenAsync(Cluster cluster) =>
        RedisLink.OpenAsync(new ClusterAccess($"127.0.0.1:{cluster.Port}", null, null).Redis);

    private static RedisMembership Member(RedisLink link, Clock clock) =>
        new(link, new(null, null), NullLogger.Instance, clock);

    private static SiloAddress Address(int silo) => SiloAddress.New(IPAddress.Loopback, 1000 + silo, 1);

    private static async Task<MembershipEntry> JoinAsync(RedisMembership members, int number, Clock clock)
    {
        TableVersion version = (await members.ReadAll()).Version;
        var entry = new MembershipEntry
        {
            SiloAddress = Address(number),
            Status = SiloStatus.Active,
            StartTime = clock.Now,
            IAmAliveTime = clock.Now,
        };
        Assert.True(await members.InsertRow(entry, version.Next()));
        await members.UpdateIAmAlive(entry);
        return entry;
    }

    private static async Task VoteAsync(RedisMembership members, int by, int against, Clock clock)
    {
        MembershipTableData table = await members.ReadAll();
        (MembershipEntry suspect, string etag) = table.TryGet(Address(against))!;
        suspect.AddSuspector(Address(by), clock.Now);
        Assert.True(await members.UpdateRow(suspect, etag, table.Version.Next()));
    }

    private sealed class Clock : TimeProvider
    {
        public TimeSpan Lead { get; set; }

        /// <summary>How many times faster its stopwatch runs.</summary>
        public int Speed { get; init; } = 1;

        public DateTime Now => GetUtcNow().UtcDateTime;

        public override long TimestampFrequency => base.TimestampFrequency / Speed;

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Lead;
    }
}
