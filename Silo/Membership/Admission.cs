using System.Net;
using System.Net.Sockets;

namespace Subdiffusion.Silo.Membership;

/// <summary>Turns away a silo that could not talk to the living ones. It would take them for dead, and evict them.</summary>
internal static class Admission
{
    private static readonly TimeSpan Watch = 3 * RedisMembership.SignOfLife;

    public static async Task RequireAsync(RedisMembership members, Credentials credentials, IPEndPoint own)
    {
        var strangers = new List<(MembershipEntry Silo, string Why)>();
        foreach ((MembershipEntry silo, _) in (await members.ReadAll()).Members)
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

    /// <summary>Either sign will do: a silo may be cut off from Redis, or from this machine.</summary>
    private static async Task<bool> IsAliveAsync(RedisMembership members, MembershipEntry silo)
    {
        Task watched = Task.Delay(Watch);
        if (await ListensAsync(silo.SiloAddress.Endpoint))
        {
            return true;
        }

        await watched;
        return (await members.ReadAll()).TryGet(silo.SiloAddress)?.Item1.IAmAliveTime > silo.IAmAliveTime;
    }

    private static async Task<bool> ListensAsync(IPEndPoint endpoint)
    {
        using var deadline = new CancellationTokenSource(Watch);
        using var client = new TcpClient(endpoint.AddressFamily);
        try
        {
            await client.ConnectAsync(endpoint, deadline.Token);
            return true;
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            return false;
        }
    }
}
