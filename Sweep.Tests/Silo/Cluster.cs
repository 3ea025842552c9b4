using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Subdiffusion.Soak;

namespace Subdiffusion.Tests.Silo;

internal sealed record LogEvent(Child Silo, DateTime Time, string Message, string? SolveId)
{
    public bool Is(string start) => Message.StartsWith(start, StringComparison.Ordinal);
}

/// <summary>A real redis-server and real silo processes, on loopback.</summary>
internal sealed class Cluster : Sandbox
{
    /// <summary>Enough solves that a fault after the first few finds most still to do.</summary>
    public const string Sweep =
        "{problem: example1, alpha: {from: 0.1, to: 0.9, count: 20}, sigma: 0.5, gamma: 2, N: [50, 2000], M: 20000, "
        + "reduction: off}";

    /// <summary>Two points that take no time.</summary>
    public const string Tiny = "{problem: example1, alpha: [0.3, 0.6], sigma: 0.5, N: 4, M: 8}";

    /// <summary>Hours of work, for what is cancelled or killed.</summary>
    public const string Endless = "{problem: example1, alpha: 0.5, sigma: 0.5, N: 1e7, M: 50000, reduction: off}";

    private static readonly Lazy<Task<string[]>> Undisturbed = new(async () =>
    {
        using var box = new Sandbox();
        (await box.Run("run", box.Write("s.yaml", Sweep), "--out", "out", "--jobs", "1")).Expect(0);
        return box.Numbers("out");
    });

    private static int _lastPort = 20_000 + System.Environment.ProcessId % 500 * 20;

    private readonly List<Child> _silos = [];

    public Cluster()
    {
        Environment["SUBDIFFUSION_CLUSTER"] = $"127.0.0.1:{Port}";
        Write("s.yaml", Sweep);
        Write("tiny.yaml", Tiny);
    }

    public int Port { get; } = FreePort();

    public Child Redis { get; set; } = null!;

    public LogEvent[] Log =>
        [
            .. _silos
                .ToArray()
                .SelectMany(silo =>
                    silo.Lines.Where(line => line.StartsWith('{') && line.Contains("\"Subdiffusion."))
                        .Select(line => JsonNode.Parse(line)!)
                        .Select(entry => new LogEvent(
                            silo,
                            (DateTime)entry["Timestamp"]!,
                            (string)entry["Message"]!,
                            (string?)entry["State"]?["SolveId"]
                        ))
                )
                .OrderBy(entry => entry.Time),
        ];

    public int Stored => _silos.ToArray().Sum(silo => silo.Lines.Count(line => line.Contains("\"Stored solve")));

    /// <summary>
    /// Below the range from which the system hands out ports, so that nothing takes it while Redis is down.
    /// </summary>
    public static int FreePort()
    {
        int port = Interlocked.Increment(ref _lastPort);
        using var listener = new TcpListener(IPAddress.Loopback, port);
        return Record.Exception(listener.Start) is null ? port : FreePort();
    }

    public static async Task<Cluster> StartAsync(int silos, int jobs = 1)
    {
        var cluster = new Cluster();
        try
        {
            await cluster.StartRedisAsync();
            await cluster.StartSilosAsync(silos, "--jobs", $"{jobs}");
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    public Task StartRedisAsync(params string[] more) =>
        StartRedisAsync("redis-server", ["--appendonly", "yes", "--appendfsync", "always", "--save", "", .. more]);

    public async Task StartRedisAsync(string program, string[] arguments)
    {
        Redis = Start(program, [.. arguments, "--bind", "127.0.0.1", "--port", $"{Port}", "--logfile", "/dev/stderr"]);
        await Child.Until(() => Redis.Lines.Any(line => line.Contains("Ready to accept")), "Redis starts");
    }

    /// <summary>Gives Redis a command, and returns its answer.</summary>
    public async Task<string> TellRedisAsync(params string[] command) =>
        (await Start("redis-cli", ["-h", "127.0.0.1", "-p", $"{Port}", .. command]).EndAsync()).Expect(0).Output.Trim();

    public Child StartSilo(string[] arguments, Dictionary<string, string>? environment = null)
    {
        _silos.Add(Start(Child.Silo, arguments, environment));
        return _silos[^1];
    }

    /// <summary>A silo whose links to the others can be cut, by its number.</summary>
    public Child StartSilo(Wires wires, int number)
    {
        _silos.Add(Start(Wires.Program, [.. wires.Arguments(number), "--jobs", "1"]));
        return _silos[^1];
    }

    public Task<Child[]> StartSilosAsync(int count, params string[] arguments) =>
        ReadyAsync([.. Enumerable.Range(0, count).Select(_ => StartSilo(arguments))]);

    public static async Task<Child[]> ReadyAsync(Child[] silos)
    {
        await Child.Until(
            () => silos.All(silo => silo.HasExited || silo.Lines.Any(line => line.Contains("is ready"))),
            "the silos start"
        );
        Assert.All(silos, silo => Assert.False(silo.HasExited, string.Join('\n', silo.Lines)));
        return silos;
    }

    public Child[] Living => [.. _silos.Where(silo => !silo.HasExited)];

    public async Task<string> SubmitAsync(params string[] arguments) =>
        (await Run(["submit", .. arguments])).Expect(0).Output.TrimEnd('\n');

    public async Task<JsonNode> StatusAsync(params string[] arguments) =>
        (await Run(["status", "--json", .. arguments])).Json;

    public async Task<Child> DispatcherAsync()
    {
        string name = (string)
            (await StatusAsync())["silos"]!.AsArray().Single(silo => (bool)silo!["dispatches"]!)!["name"]!;
        return Log.Single(entry => entry.Is($"Silo {name} is ready")).Silo;
    }

    /// <summary>Submits the usual sweep, and returns once it is under way.</summary>
    public async Task<string> BeginAsync()
    {
        string id = await SubmitAsync("s.yaml");
        await Child.Until(() => Stored >= 2, "the first solves");
        return id;
    }

    /// <summary>How long after a fault work flowed again, with no client attached.</summary>
    public async Task<TimeSpan> ResumedAsync(DateTime fault)
    {
        // The silos had a few solves in hand at the fault, and starting those proves nothing.
        const int Proof = 12;
        LogEvent[] Started() => [.. Log.Where(entry => entry.Is("Started") && entry.Time > fault).Take(Proof)];
        await Child.Until(() => Started().Length == Proof, "work flows again");
        return Started()[^1].Time - fault;
    }

    /// <summary>
    /// The sweep ends with one row a point, equal to an undisturbed run's, and nothing that was stored was started
    /// again.
    /// </summary>
    public async Task FinishAsync(string id)
    {
        (await Run("fetch", id, "--wait", "--out", "out")).Expect(0);
        await AssertWholeAsync("out");
    }

    public async Task AssertWholeAsync(string folder)
    {
        Assert.Equal(await Undisturbed.Value, Numbers(folder));

        Assert.Distinct(Log.Where(entry => entry.Is("Stored")).Select(entry => entry.SolveId));
        Assert.All(Log.Where(entry => entry.SolveId is not null).GroupBy(entry => entry.SolveId), solve =>
            Assert.DoesNotContain(solve.SkipWhile(entry => !entry.Is("Stored")), entry => entry.Is("Started"))
        );
    }
}
