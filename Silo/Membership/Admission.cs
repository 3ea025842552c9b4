using System.Net;
using System.Net.Sockets;

namespace Subdiffusion.Silo.Membership;

/// <summary>What a silo does before it joins.</summary>
internal static class Admission
{
    private static readonly TimeSpan Watch = 3 * RedisMembership.SignOfLife;

    /// <summary>
    /// Turns away a silo that could not talk to the living ones. It would take them for dead, and evict them.
    /// </summary>
    public static async Task RequireAsync(RedisMembership members, Credentials credentials, IPEndPoint own)
    {
        await members.RequireWritableAsync();
        var strangers = new List<(MembershipEntry Silo, string Why)>();
        foreach (MembershipEntry silo in (await members.RollAsync()).Silos)
        {
            bool counts = silo.Status != SiloStatus.Dead && !silo.SiloAddress.Endpoint.Equals(own);
            PublicCredentials? theirs = counts ? await members.CredentialsOfAsync(silo.SiloAddress) : null;
            if (theirs is not null && credentials.Mismatch(theirs) is { } why)
            {
                strangers.Add((silo, why));
            }
        }

        // Killed silos leave their rows, and must not keep a cluster from changing its settings.
        bool[] alive = await Task.WhenAll(strangers.Select(stranger => IsAliveAsync(members, stranger.Silo)));
        if (Array.IndexOf(alive, true) is >= 0 and int first)
        {
            (MembershipEntry silo, string why) = strangers[first];
            throw new IOException(
                $"This silo cannot join: the cluster's silo {silo.SiloAddress.Endpoint} {why}. "
                    + "To change a cluster's TLS settings, stop all its silos first."
            );
        }
    }

    /// <summary>
    /// Declares dead the silos of this machine that have fallen silent and whose ports are closed. A silo cannot join
    /// while they count as alive, and Orleans, which must allow for a broken network, would take seconds to agree.
    /// </summary>
    public static async Task BuryPredecessorsAsync(RedisMembership members, IPAddress own)
    {
        Roll roll = await members.RollAsync();
        IEnumerable<MembershipEntry> here = roll
            .Silos.Where(silo => silo.Status != SiloStatus.Dead)
            .Where(silo => silo.HostName == Dns.GetHostName() && silo.SiloAddress.Endpoint.Address.Equals(own));
        await Task.WhenAll(here.Select(silo => BuryIfGoneAsync(members, silo, roll.Now - silo.IAmAliveTime)));
    }

    private static async Task BuryIfGoneAsync(RedisMembership members, MembershipEntry silo, TimeSpan silent)
    {
        if (await KnockAsync(silo.SiloAddress.Endpoint) != SocketError.ConnectionRefused)
        {
            return;
        }

        // Two machines may bear one name, so the silo must also miss its next sign of life.
        TimeSpan grace = 2 * RedisMembership.SignOfLife;

        await Task.Delay(TimeSpan.FromTicks(Math.Clamp((grace - silent).Ticks, 0, grace.Ticks)));
        while (true)
        {
            Roll roll = await members.RollAsync();
            if (
                roll.Find(silo.SiloAddress) is not { } row
                || row.Status == SiloStatus.Dead
                || row.IAmAliveTime > silo.IAmAliveTime
            )
            {
                return;
            }

            if (await members.EvictAsync(row, roll))
            {
                return;
            }
        }
    }

    /// <summary>Either sign will do: a silo may be cut off from Redis, or from this machine.</summary>
    private static async Task<bool> IsAliveAsync(RedisMembership members, MembershipEntry silo)
    {
        Task watched = Task.Delay(Watch);
        if (await KnockAsync(silo.SiloAddress.Endpoint) == SocketError.Success)
        {
            return true;
        }

        await watched;
        return (await members.RollAsync()).Find(silo.SiloAddress)?.IAmAliveTime > silo.IAmAliveTime;
    }

    private static async Task<SocketError> KnockAsync(IPEndPoint endpoint)
    {
        using var deadline = new CancellationTokenSource(Watch);
        using var client = new TcpClient(endpoint.AddressFamily);
        try
        {
            await client.ConnectAsync(endpoint, deadline.Token);
            return SocketError.Success;
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            return (e as SocketException)?.SocketErrorCode ?? SocketError.TimedOut;
        }
    }
}
