namespace Subdiffusion.Soak;

/// <summary>One kind of fault. It is over when <paramref name="Inflict"/> returns.</summary>
/// <param name="Name">As it is reported.</param>
/// <param name="Inflict">Given the rig, a silo's number, and some seconds from 2 to 9.</param>
/// <param name="WithholdsRedis">
/// Whether nothing can be stored while it lasts, so that a stall counts from its end.
/// </param>
/// <param name="Promise">The seconds within which work should flow again.</param>
internal sealed record Fault(
    string Name,
    Func<Rig, int, TimeSpan, Task> Inflict,
    bool WithholdsRedis = false,
    int Promise = 10
)
{
    public static readonly Fault[] All =
    [
        new("kill a silo", (rig, silo, _) => EndAsync("KILL", rig.Silos[silo])),
        new("kill all silos", (rig, _, _) => EndAsync("KILL", rig.Silos), Promise: 12),
        new("kill Redis", (rig, _, _) => EndAsync("KILL", rig.Redis)),
        new("kill everything", (rig, _, _) => EndAsync("KILL", [rig.Redis, .. rig.Silos]), Promise: 12),
        new("SIGTERM to a silo", (rig, silo, _) => EndAsync("TERM", rig.Silos[silo])),
        new("freeze a silo", (rig, silo, time) => FreezeAsync(rig.Silos[silo], 1.5 * time)),
        new("freeze Redis", (rig, _, time) => FreezeAsync(rig.Redis, time), WithholdsRedis: true),
        new("full Redis", (rig, _, time) => FillAsync(rig, time), WithholdsRedis: true),
        new("slow links", (rig, _, time) => SpoilAsync(rig.Relays, Slow, time)),
        new("cut a link", (rig, silo, time) => SpoilAsync([rig.Relays[silo]], relay => relay.Cut(), 1.5 * time)),
        new(
            "cut all links",
            (rig, _, time) => SpoilAsync(rig.Relays, relay => relay.Cut(), time),
            WithholdsRedis: true
        ),
        new("half-open a link", (rig, silo, _) => SpoilAsync([rig.Relays[silo]], HalfOpen, TimeSpan.Zero)),
        new("half-open all links", (rig, _, _) => SpoilAsync(rig.Relays, HalfOpen, TimeSpan.Zero)),
        BetweenSilos("silence", (wires, one, next, _) => BothWays(wires.Silence, one, next)),
        BetweenSilos("silence one way", (wires, one, next, _) => wires.Silence(one, next)),
        BetweenSilos("refuse", (wires, one, next, _) => BothWays(wires.Refuse, one, next)),
        BetweenSilos("refuse one way", (wires, one, next, _) => wires.Refuse(one, next)),
        BetweenSilos("isolate one", (wires, one, next, last) =>
        {
            BothWays(wires.Silence, one, next);
            BothWays(wires.Silence, one, last);
        }),
    ];

    public static Fault[] Named(string part) =>
        [.. All.Where(fault => fault.Name.Contains(part, StringComparison.Ordinal))];

    /// <summary>
    /// The cut outlasts the promise. It is mended only once a new sweep has ended, since a cluster may go on storing
    /// most solves while a few are stuck.
    /// </summary>
    private static Fault BetweenSilos(string name, Action<Wires, int, int, int> cut) =>
        new(
            $"between silos: {name}",
            async (rig, silo, _) =>
            {
                cut(rig.Wires, silo, (silo + 1) % Rig.SiloCount, (silo + 2) % Rig.SiloCount);
                await Task.WhenAll(Task.Delay(TimeSpan.FromSeconds(14)), rig.RunSmallSweepAsync());
                rig.Wires.Mend();
            },
            Promise: 12
        );

    private static void BothWays(Action<int, int> cut, int one, int other)
    {
        cut(one, other);
        cut(other, one);
    }

    private static void HalfOpen(Relay relay) => relay.LeaveHalfOpen();

    private static void Slow(Relay relay)
    {
        relay.Delay = TimeSpan.FromMilliseconds(150);
        relay.BytesPerSecond = 1e6 / 8;
    }

    private static async Task EndAsync(string signal, params Supervised[] servers)
    {
        int[] lives = [.. servers.Select(server => server.Lives)];
        foreach (Supervised server in servers)
        {
            server.Signal(signal);
        }

        while (servers.Where((server, i) => server.Lives == lives[i]).Any())
        {
            await Task.Delay(50);
        }
    }

    private static async Task FreezeAsync(Supervised server, TimeSpan time)
    {
        server.Signal("STOP");
        await Task.Delay(time);
        server.Signal("CONT");
    }

    private static async Task FillAsync(Rig rig, TimeSpan time)
    {
        await rig.TellRedisAsync("config", "set", "maxmemory", "1");
        await Task.Delay(time);
        await rig.TellRedisAsync("config", "set", "maxmemory", "0");
    }

    private static async Task SpoilAsync(Relay[] relays, Action<Relay> spoil, TimeSpan time)
    {
        foreach (Relay relay in relays)
        {
            spoil(relay);
        }

        await Task.Delay(time);
        foreach (Relay relay in relays)
        {
            relay.Mend();
        }
    }
}
