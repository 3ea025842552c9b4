using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Subdiffusion.Soak;

/// <summary>
/// Redis and three silos on loopback, each supervised. Every silo, and the clients, have their own relay to Redis.
/// </summary>
internal sealed partial class Rig : IAsyncDisposable
{
    public const int SiloCount = 3;

    private readonly int _port = FreePort();
    private readonly CancellationTokenSource _ending = new();
    private readonly StreamWriter _log;
    private int _smallSweeps;

    public Rig()
    {
        _log = new StreamWriter(Path.Combine(Folder, "servers.log")) { AutoFlush = true };

        // The append-only file is never rewritten, so that it lists every write.
        string[] durable = ["--appendonly", "yes", "--appendfsync", "always", "--auto-aof-rewrite-percentage", "0"];
        string[] place = ["--bind", "127.0.0.1", "--port", $"{_port}", "--save", "", "--logfile", "/dev/stderr"];
        Redis = new(Command("redis-server", [.. durable, .. place]), line => Log("redis", line));
        Relays = [.. Enumerable.Range(0, SiloCount + 1).Select(_ => new Relay(_port))];
        Silos = [.. Enumerable.Range(0, SiloCount).Select(StartSilo)];
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("subdiffusion-soak-").FullName;

    public Timeline Timeline { get; } = new();

    public Supervised Redis { get; }

    public Supervised[] Silos { get; }

    /// <summary>One for each silo, and a last one for the clients.</summary>
    public Relay[] Relays { get; }

    public Wires Wires => new(Folder);

    public string Cluster => $"127.0.0.1:{Relays[^1].Port}";

    public void Log(string source, string line)
    {
        lock (_log)
        {
            _log.WriteLine($"{DateTime.UtcNow:HH:mm:ss.fff} {source}: {line}");
        }
    }

    public Task<(int Status, string Output)> ClientAsync(CancellationToken cancellation, params string[] arguments) =>
        RunAsync(Own("subdiffusion"), arguments, cancellation);

    /// <summary>Runs forty tiny solves that are new to the cluster, and returns once all are done.</summary>
    public async Task RunSmallSweepAsync()
    {
        const string Sweep = "{problem: example1, alpha: {from: 0.1, to: 0.9, count: 40}, sigma: 0.5, N: 4, M: 8}";
        await File.WriteAllTextAsync(Path.Combine(Folder, "small.yaml"), Sweep);
        string[] run = ["run", "small.yaml", $"M={8 + _smallSweeps++}", "--cluster", Cluster];
        while ((await ClientAsync(_ending.Token, run)).Status != 0)
        {
            await Task.Delay(500, _ending.Token);
        }

        Log("soak", "the small sweep has ended");
    }

    /// <summary>Gives Redis a command directly, past the relays.</summary>
    public async Task<string> TellRedisAsync(params string[] command) =>
        (await RunAsync("redis-cli", ["-h", "127.0.0.1", "-p", $"{_port}", .. command], CancellationToken.None)).Output;

    /// <summary>How often each solve's outcome was written, by Redis's own account.</summary>
    public Dictionary<string, int> Writes() =>
        Directory
            .GetFiles(Folder, "*.aof", SearchOption.AllDirectories)
            .SelectMany(file => WriteOfOutcome().Matches(File.ReadAllText(file)))
            .CountBy(write => write.Groups["id"].Value)
            .ToDictionary();

    public async ValueTask DisposeAsync()
    {
        await _ending.CancelAsync();
        await Task.WhenAll(Silos.Append(Redis).Select(server => server.DisposeAsync().AsTask()));
        foreach (Relay relay in Relays)
        {
            relay.Dispose();
        }

        await _log.DisposeAsync();
    }

    private static string Own(string program) => Path.Combine(AppContext.BaseDirectory, program);

    // Below the range from which the system hands out ports, so that nothing takes it while Redis is down.
    private static int FreePort()
    {
        while (true)
        {
            int port = Random.Shared.Next(10_000, 20_000);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException) { }
        }
    }

    [GeneratedRegex(@"\r\n(?i:HSET|HSETNX)\r\n\$19\r\nsubdiffusion:solves\r\n\$32\r\n(?<id>\w{32})\r\n")]
    private static partial Regex WriteOfOutcome();

    private Supervised StartSilo(int silo) =>
        new(
            Command(
                Wires.Program,
                [.. Wires.Arguments(silo), "--cluster", $"127.0.0.1:{Relays[silo].Port}", "--jobs", "1"]
            ),
            line =>
            {
                if (!Timeline.Hear(silo, line))
                {
                    Log($"silo {silo}", line);
                }
            }
        );

    private ProcessStartInfo Command(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder };
        foreach (
            string name in start
                .Environment.Keys.Where(name => name.StartsWith("SUBDIFFUSION_", StringComparison.Ordinal))
                .ToArray()
        )
        {
            start.Environment.Remove(name);
        }

        return start;
    }

    private async Task<(int Status, string Output)> RunAsync(
        string program,
        string[] arguments,
        CancellationToken cancellation
    )
    {
        ProcessStartInfo start = Command(program, arguments);
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        using CancellationTokenRegistration kill = cancellation.Register(process.Kill);
        Task<string> error = process.StandardError.ReadToEndAsync(cancellation);
        string output = await process.StandardOutput.ReadToEndAsync(cancellation);
        await process.WaitForExitAsync(cancellation);
        if (process.ExitCode != 0)
        {
            Log($"{arguments[0]} ended with {process.ExitCode}", await error);
        }

        return (process.ExitCode, output);
    }
}
