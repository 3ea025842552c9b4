using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Membership;

/// <summary>One silo's vote that another does not answer it.</summary>
internal sealed record Suspicion(SiloAddress By, SiloAddress Of, DateTime At)
{
    /// <summary>Null if the silo is at neither end.</summary>
    public SiloAddress? OtherEnd(SiloAddress silo) =>
        silo.Equals(By) ? Of
        : silo.Equals(Of) ? By
        : null;
}

/// <summary>
/// Orleans needs every silo to reach every other, yet evicts none that only one other cannot reach. So when a link
/// stays broken, one of its two ends is evicted here. Orleans lets that silo join again only once it reaches all.
/// </summary>
internal sealed class LinkReferee
{
    /// <summary>A silo votes again after each probe that fails, so an older vote is of a link that has healed.</summary>
    public static readonly TimeSpan VoteLife = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Silence = 3 * RedisMembership.SignOfLife;

    // Less than the time between two probes.
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(1);

    private Dictionary<(SiloAddress By, SiloAddress Of), DateTime> _firstVotes = [];

    /// <summary>The recent votes among active silos.</summary>
    public static Suspicion[] Suspicions(Roll roll) =>
        [
            .. roll
                .Silos.Where(silo => silo.Status == SiloStatus.Active)
                .SelectMany(silo =>
                    silo.SuspectTimes!.Select(vote => new Suspicion(vote.Item1, silo.SiloAddress, vote.Item2))
                )
                .Where(vote => roll.Now - vote.At < VoteLife && roll.Find(vote.By)?.Status == SiloStatus.Active)
                .DistinctBy(vote => (vote.By, vote.Of)),
        ];

    /// <summary>
    /// The silo that has to go, if a vote has been cast a second time. Of the ends of such links it is one that Redis
    /// has not heard from, or else the one with most broken links, or else the youngest.
    /// </summary>
    public MembershipEntry? Loser(Roll roll)
    {
        Suspicion[] votes = Suspicions(roll);
        _firstVotes = votes.ToDictionary(
            vote => (vote.By, vote.Of),
            vote => _firstVotes.GetValueOrDefault((vote.By, vote.Of), vote.At)
        );
        return votes
            .Where(vote => vote.At - _firstVotes[(vote.By, vote.Of)] >= Renewal)
            .SelectMany(vote => new[] { roll.Find(vote.By)!, roll.Find(vote.Of)! })
            .MaxBy(silo => (roll.Now - silo.IAmAliveTime > Silence, BrokenLinks(silo.SiloAddress), silo.StartTime));

        int BrokenLinks(SiloAddress silo) =>
            votes.Select(vote => vote.OtherEnd(silo)).OfType<SiloAddress>().Distinct().Count();
    }
}

/// <summary>Every silo referees. An eviction changes the table's version, so only the first one counts.</summary>
internal sealed partial class LinkWatch(RedisMembership members, ILogger<LinkWatch> logger) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var referee = new LinkReferee();
        using var timer = new PeriodicTimer(Period);
        try
        {
            while (await timer.WaitForNextTickAsync(stoppingToken))
            {
                Roll roll = await members.RollAsync().WaitAsync(stoppingToken);
                if (referee.Loser(roll) is { } loser && await members.EvictAsync(loser, roll).WaitAsync(stoppingToken))
                {
                    LogEvicted(loser.SiloAddress.Endpoint);
                }
            }
        }
        catch (StoreException)
        {
            // This silo is no member any more, and exits with the reason.
        }
    }

    [LoggerMessage(
        EventName = "LinkBroken",
        Level = LogLevel.Warning,
        Message = "Evicted the silo {Endpoint}, since its link to another is broken"
    )]
    private partial void LogEvicted(System.Net.IPEndPoint endpoint);
}
