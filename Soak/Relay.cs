using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Subdiffusion.Soak;

/// <summary>A TCP relay from one loopback port to another, which can be made slow, cut or half-open.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<Link, bool> _links = [];
    private readonly int _target;
    private volatile bool _cut;
    private long _bytes;

    public Relay(int target)
    {
        _target = target;
        _listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>All that it has passed on, both ways.</summary>
    public long Bytes => Interlocked.Read(ref _bytes);

    /// <summary>Of each connection and direction.</summary>
    public double BytesPerSecond { get; set; } = double.PositiveInfinity;

    /// <summary>How long each piece is held back.</summary>
    public TimeSpan Delay { get; set; }

    /// <summary>Closes every connection, and each new one until <see cref="Mend"/>.</summary>
    public void Cut()
    {
        _cut = true;
        foreach (Link link in _links.Keys)
        {
            link.Dispose();
        }
    }

    /// <summary>
    /// The present connections stay open but carry nothing ever again, as when a firewall forgets them.
    /// </summary>
    public void LeaveHalfOpen()
    {
        foreach (Link link in _links.Keys)
        {
            link.IsSilent = true;
        }
    }

    public void Mend()
    {
        _cut = false;
        BytesPerSecond = double.PositiveInfinity;
        Delay = TimeSpan.Zero;
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private static bool IsClosing(Exception e) => e is SocketException or InvalidOperationException;

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _ = ServeAsync(await _listener.AcceptSocketAsync());
            }
        }
        catch (Exception e) when (IsClosing(e)) { }
    }

    private async Task ServeAsync(Socket near)
    {
        var far = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        using var link = new Link(near, far);
        _links[link] = true;
        try
        {
            if (!_cut)
            {
                near.NoDelay = true;
                await far.ConnectAsync(IPAddress.Loopback, _target);
                await await Task.WhenAny(PumpAsync(link, near, far), PumpAsync(link, far, near));
            }
        }
        catch (Exception e) when (IsClosing(e)) { }

        _links.TryRemove(link, out _);
    }

    private async Task PumpAsync(Link link, Socket from, Socket to)
    {
        var buffer = new byte[1 << 16];
        var clock = Stopwatch.StartNew();
        TimeSpan due = TimeSpan.Zero;
        while (await from.ReceiveAsync(buffer) is > 0 and int count)
        {
            due = (due > clock.Elapsed ? due : clock.Elapsed) + Delay + TimeSpan.FromSeconds(count / BytesPerSecond);

            // Short waits add up until a timer can keep them.
            if (due - clock.Elapsed is { TotalMilliseconds: > 10 } wait)
            {
                await Task.Delay(wait);
            }

            if (!link.IsSilent)
            {
                Interlocked.Add(ref _bytes, count);
                await to.SendAsync(buffer.AsMemory(0, count));
            }
        }
    }

    private sealed class Link(Socket near, Socket far) : IDisposable
    {
        public bool IsSilent { get; set; }

        public void Dispose()
        {
            near.Dispose();
            far.Dispose();
        }
    }
}
