using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Subdiffusion.Benchmarks;

/// <summary>Whole processes, timed in a scratch folder.</summary>
internal sealed class Processes : IDisposable
{
    public static readonly string Root = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../.."));

    private static readonly string Programs = Path.Combine(Root, "Client/bin/Release/net10.0");

    private readonly string _folder = Directory.CreateTempSubdirectory("subdiffusion-benchmark").FullName;
    private readonly List<Process> _servers = [];

    public (double Seconds, double Megabytes, string Output) Run(
        string program,
        string[] arguments,
        params (string Name, string? Value)[] environment
    )
    {
        var clock = Stopwatch.StartNew();
        using Process process = Start(program, arguments, environment);
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(10))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak / 1e6, output.Result)
            : throw new InvalidOperationException($"{program} failed: {error.Result}");
    }

    public (double Seconds, double Megabytes, string Output) Client(params string[] arguments) =>
        Run(Path.Combine(Programs, "subdiffusion"), arguments);

    /// <summary>Packs the tool and installs it in the scratch folder, as the README does. Returns its path.</summary>
    public string InstallTool()
    {
        Run("dotnet", ["pack", Path.Combine(Root, "Client"), "--output", "packages", "--artifacts-path", "build"]);
        Run("dotnet", ["tool", "install", "Subdiffusion", "--tool-path", "tools", "--source", "packages"]);
        return Path.Combine(_folder, "tools/subdiffusion");
    }

    /// <summary>A sweep file of this many distinct tiny solves, each a series of its own.</summary>
    public string Tiny(int points) =>
        Write(
            "tiny.yaml",
            $"{{problem: example1, alpha: {{from: 0.1, to: 0.9, count: 100}}, sigma: 0.5, "
                + $"gamma: {{from: 1, to: 3, count: {points / 100}}}, N: 16, M: 16}}"
        );

    /// <summary>Writes a file in the scratch folder, and returns its name.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(_folder, name), text);
        return name;
    }

    /// <summary>Starts Redis and two silos of one job each on loopback, and returns the connection string.</summary>
    public string StartCluster()
    {
        int port;
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        Serve(
            "redis-server",
            [
                "--bind",
                "127.0.0.1",
                "--port",
                $"{port}",
                "--appendonly",
                "yes",
                "--appendfsync",
                "always",
                "--save",
                "",
                "--logfile",
                "/dev/stderr",
            ],
            "Ready to accept"
        );
        for (int silo = 0; silo < 2; silo++)
        {
            Serve(
                Path.Combine(Programs, "subdiffusion-silo"),
                ["--cluster", $"127.0.0.1:{port}", "--jobs", "1"],
                "is ready"
            );
        }

        return $"127.0.0.1:{port}";
    }

    public void Dispose()
    {
        foreach (Process server in _servers)
        {
            server.Kill();
            server.WaitForExit();
            server.Dispose();
        }

        Directory.Delete(_folder, recursive: true);
    }

    private void Serve(string program, string[] arguments, string ready)
    {
        Process server = Start(program, arguments, []);
        _servers.Add(server);
        while (
            !(
                server.StandardError.ReadLine() ?? throw new InvalidOperationException($"{program} did not start.")
            ).Contains(ready, StringComparison.Ordinal)
        ) { }

        _ = server.StandardError.BaseStream.CopyToAsync(Stream.Null);
    }

    private Process Start(string program, string[] arguments, (string Name, string? Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = _folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        string[] own =
        [
            .. start.Environment.Keys.Where(name => name.StartsWith("SUBDIFFUSION_", StringComparison.Ordinal)),
        ];
        foreach (string name in own)
        {
            start.Environment.Remove(name);
        }

        start.Environment["SUBDIFFUSION_STORE"] = "store";
        foreach ((string name, string? value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }
}
