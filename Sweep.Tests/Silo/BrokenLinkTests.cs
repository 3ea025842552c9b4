using Subdiffusion.Silo.Membership;
using Subdiffusion.Soak;

namespace Subdiffusion.Tests.Silo;

public class BrokenLinkTests
{
    private static readonly DateTime Start = new(2030, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Needs("redis-server")]
    public async Task A_sweep_ends_while_two_of_three_silos_are_cut_from_each_other()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        var wires = new Wires(cluster.Folder);
        Child[] silos = await Cluster.ReadyAsync([.. Enumerable.Range(0, 3).Select(n => cluster.StartSilo(wires, n))]);

        // One way only, so that just one end misses the other.
        wires.Silence(0, 2);
        Task<Ended> run = cluster.Run("run", "tiny.yaml", "alpha={from: 0.1, to: 0.9, count: 40}", "--json");
        await Child.Until(() => cluster.Living.Length < 3, "one end gives way", seconds: 30);
        Ended evicted = await Assert.Single([silos[0], silos[2]], silo => silo.HasExited).EndAsync();
        Assert.Equal(3, evicted.Status);
        Assert.Matches(@"its link to 127\.0\.0\.1:\d+ was broken", evicted.Error);
        Assert.Equal(40, (int)(await run).Json["ok"]!);
        Assert.Equal(2, cluster.Living.Length);
    }

    /// <summary>Silos are numbered from the oldest, and "02" is silo 0's vote that silo 2 does not answer.</summary>
    [Theory]
    [InlineData("02 20", 2)]
    [InlineData("02", 2)]
    [InlineData("20", 2)]
    [InlineData("01 02", 0)]
    [InlineData("10 02 20", 0)]
    public void The_end_with_most_broken_links_goes_or_else_the_younger(string votes, int loser)
    {
        var referee = new LinkReferee();
        Assert.Null(referee.Loser(Table(now: 0, votes, cast: 0)));
        Assert.Equal(Address(loser), referee.Loser(Table(now: 1.5, votes, cast: 1.5))?.SiloAddress);
    }

    [Fact]
    public void An_end_that_Redis_has_not_heard_from_goes_first()
    {
        var referee = new LinkReferee();
        referee.Loser(Table(now: 0, "20", cast: 0));
        Roll later = Table(now: 1.5, "20", cast: 1.5);
        later.Find(Address(0))!.IAmAliveTime = Start.AddSeconds(-5);
        Assert.Equal(Address(0), referee.Loser(later)?.SiloAddress);
    }

    [Fact]
    public void A_link_that_heals_after_one_vote_costs_nobody_its_place_however_often()
    {
        var referee = new LinkReferee();
        for (int now = 0; now < 60; now++)
        {
            Assert.Null(referee.Loser(Table(now, "02 20", cast: now / 10 * 10)));
        }
    }

    private static SiloAddress Address(int silo) => SiloAddress.New(System.Net.IPAddress.Loopback, 1000 + silo, 1);

    private static Roll Table(double now, string votes, double cast)
    {
        IEnumerable<MembershipEntry> silos = Enumerable
            .Range(0, 3)
            .Select(silo => new MembershipEntry
            {
                SiloAddress = Address(silo),
                Status = SiloStatus.Active,
                StartTime = Start.AddSeconds(silo - 100),
                IAmAliveTime = Start.AddSeconds(now),
                SuspectTimes =
                [
                    .. votes
                        .Split(' ')
                        .Where(vote => vote[1] - '0' == silo)
                        .Select(vote => Tuple.Create(Address(vote[0] - '0'), Start.AddSeconds(cast))),
                ],
            });
        return new(new([.. silos.Select(silo => Tuple.Create(silo, "1"))], new(1, "1")), Start.AddSeconds(now));
    }
}
