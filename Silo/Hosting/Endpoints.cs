using System.Net;
using System.Net.Sockets;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Silo.Hosting;

/// <summary>Where a silo listens.</summary>
internal static class Endpoints
{
    /// <summary>
    /// Loopback unless told otherwise.
    /// `auto` is the address of this machine's name, which is how a container finds its own.
    /// </summary>
    public static IPAddress Address(string? advertise)
    {
        try
        {
            IPAddress? address = advertise is null ? IPAddress.Loopback : Resolve(advertise);
            if (address is not null && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any))
            {
                return address;
            }
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            // Reported below.
        }

        throw new UsageException(
            $"--advertise is `{advertise}`, but must be an address "
                + "or a name of this machine at which the other silos reach it."
        );
    }

    /// <summary>
    /// The two ports, each a free one if 0.
    /// They are tried first, because Orleans would silently share a port with another silo.
    /// </summary>
    public static (int Silo, int Gateway) Ports(IPAddress address, int silo, int gateway)
    {
        using TcpListener first = Listen(address, silo),
            second = Listen(address, gateway);
        return (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
    }

    private static IPAddress? Resolve(string advertise)
    {
        if (IPAddress.TryParse(advertise, out IPAddress? literal))
        {
            return literal;
        }

        string name = advertise == "auto" ? Dns.GetHostName() : advertise;
        return Dns.GetHostAddresses(name, AddressFamily.InterNetwork).OrderBy(IPAddress.IsLoopback).FirstOrDefault();
    }

    private static TcpListener Listen(IPAddress address, int port)
    {
        var listener = new TcpListener(address, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException e)
        {
            listener.Dispose();
            throw new IOException(
                $"Cannot listen on {new IPEndPoint(address, port)}: {e.Message}. "
                    + "Check --advertise, --port and --gateway-port."
            );
        }
    }
}
