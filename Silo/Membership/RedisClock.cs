namespace Subdiffusion.Silo.Membership;

/// <summary>
/// Redis's clock, which is the cluster's. Orleans takes every time in the membership table for one of its own
/// machine, so a silo whose clock is ahead would find all others silent. Each time is therefore translated.
/// </summary>
internal sealed class RedisClock(TimeProvider local)
{
    /// <summary>Begins a script, and sets `now` to Redis's time in the ticks of a DateTime.</summary>
    public const string Now = """
        local time = redis.call('TIME')
        local now = string.format('%.0f%06d0', time[1] + 62135596800, time[2])

        """;

    // Small against the three seconds after which a silo counts as silent.
    private static readonly TimeSpan Tolerance = TimeSpan.FromMilliseconds(250);

    private long _lead;

    public DateTime LocalNow => local.GetUtcNow().UtcDateTime;

    /// <summary>How far Redis's clock is ahead of this machine's.</summary>
    public TimeSpan Lead => TimeSpan.FromTicks(Volatile.Read(ref _lead));

    /// <summary>
    /// Takes a reading that was asked for at a local time, and has just arrived. The lead changes only if the reading
    /// contradicts it, so a slow answer does no harm.
    /// </summary>
    public void Compare(DateTime asked, DateTime reading)
    {
        DateTime answered = LocalNow;
        if (reading - Lead < asked - Tolerance || reading - Lead > answered + Tolerance)
        {
            Volatile.Write(ref _lead, (reading - answered).Ticks);
        }
    }

    public MembershipEntry ToLocal(MembershipEntry entry) => Shifted(entry, -Lead);

    public MembershipEntry ToRedis(MembershipEntry entry) => Shifted(entry, Lead);

    private static MembershipEntry Shifted(MembershipEntry entry, TimeSpan by)
    {
        return new()
        {
            SiloAddress = entry.SiloAddress,
            Status = entry.Status,
            ProxyPort = entry.ProxyPort,
            HostName = entry.HostName,
            SiloName = entry.SiloName,
            StartTime = Shift(entry.StartTime),
            IAmAliveTime = Shift(entry.IAmAliveTime),
            SuspectTimes = [.. (entry.SuspectTimes ?? []).Select(vote => Tuple.Create(vote.Item1, Shift(vote.Item2)))],
        };

        DateTime Shift(DateTime time) => time == default ? time : time + by;
    }
}
