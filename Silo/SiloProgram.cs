using System.CommandLine;
using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Membership;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Silo;

/// <summary>The command line of subdiffusion-silo.</summary>
internal static partial class SiloProgram
{
    // Compose kills a silo 30 s after it has told it to stop.
    private static readonly TimeSpan ToStop = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan ToStopWithoutRedis = TimeSpan.FromSeconds(3);

    private static readonly Option<string> Port = SharedOptions.Create(
        "port",
        "PORT",
        "The port for other silos; default a free one"
    );
    private static readonly Option<string> GatewayPort = SharedOptions.Create(
        "gateway-port",
        "PORT",
        "The port for clients; default a free one"
    );
    private static readonly Option<string> Advertise = SharedOptions.Create(
        "advertise",
        "ADDRESS",
        "The address to listen on and be reached at, or `auto`; default loopback"
    );

    public static Task<int> Main(string[] args) => RunAsync(args, _ => { });

    /// <summary>The soak test adds <paramref name="services"/> with which it cuts the links between silos.</summary>
    public static async Task<int> RunAsync(string[] args, Action<IServiceCollection> services)
    {
        var root = new RootCommand(
            "One silo of a Subdiffusion cluster.\n\nExample: subdiffusion-silo --cluster localhost:6379 --jobs 4"
        )
        {
            SharedOptions.Cluster,
            SharedOptions.Jobs,
            Port,
            GatewayPort,
            Advertise,
            SharedOptions.Certificate,
            SharedOptions.Authority,
        };
        Array.ForEach(ProgramOptions.All, root.Options.Add);
        root.SetAction((command, _) => RunAsync(command, services));
        ParseResult command = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return command.IsRefused("subdiffusion-silo")
                ? Exit.BadInput
                : await command.InvokeAsync(
                    new InvocationConfiguration
                    {
                        EnableDefaultExceptionHandler = false,
                        ProcessTerminationTimeout = null,
                    }
                );
        }
        catch (Exception e)
        {
            await Console.Error.WriteLineAsync($"error: {e.Message}");
            return e is UsageException ? Exit.BadInput : Exit.Unusable;
        }
    }

    private static async Task<int> RunAsync(ParseResult command, Action<IServiceCollection> services)
    {
        ClusterAccess access = command.ClusterAccess()
            ?? throw new UsageException(
                "A silo needs its cluster's Redis: give --cluster HOST:PORT, or set SUBDIFFUSION_CLUSTER."
            );
        var settings = new SiloSettings(command.JobCount(), Embedded: false)
        {
            Programs = command.Programs(access.Redis.Password),
        };
        IPAddress address = Endpoints.Address(command.Text(Advertise));
        (int port, int gatewayPort) = Endpoints.Ports(
            address,
            command.Integer(Port, 0, 65535) ?? 0,
            command.Integer(GatewayPort, 0, 65535) ?? 0
        );

        await using RedisStore store = await RedisStore.OpenAsync(access.Redis);
        var endpoint = new IPEndPoint(address, port);

        // Not the host's, which is neither there at first nor always disposed of, and so flushed, at the end.
        using ILoggerFactory logs = LoggerFactory.Create(Log);
        ILogger logger = logs.CreateLogger("Subdiffusion.Silo");
        var members = new RedisMembership(store.Link, access.Credentials.Public, logger, TimeProvider.System);
        await Admission.RequireAsync(members, access.Credentials, endpoint);

        Task burying = Admission.BuryPredecessorsAsync(members, address);
        IHost host = SiloHost.Member(store, members, access.Credentials, settings, endpoint, gatewayPort, all =>
            services(all.AddLogging(Log))
        );
        CancellationToken stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        foreach (string warning in (await RedisHealth.OfAsync(store.Link)).Warnings)
        {
            LogWarning(logger, warning);
        }

        foreach (NamedSolver program in settings.Programs.Solvers ?? [])
        {
            LogProgram(logger, program.Name, program.Digest);
        }

        if (await RedisHealth.IsDurableAsync(store.Link) == false)
        {
            LogWarning(
                logger,
                "Redis may lose finished solves in a crash. Start it with --appendonly yes --appendfsync always."
            );
        }

        if (!IPAddress.IsLoopback(address) && !access.Credentials.UsesTls)
        {
            LogOpen(logger, address);
        }

        // A silo that is out of its cluster is not stopped in good order: it has nothing to hand back, and nobody to
        // tell.
        Task serving = ServeAsync();
        Task first = await Task.WhenAny(serving, members.Expelled, OverdueAsync(members, stopping));
        if (first == members.Expelled)
        {
            throw new IOException($"{await members.Expelled} Start the silo again to rejoin.");
        }

        if (first != serving)
        {
            LogWarning(logger, "Stopping without taking leave of the cluster. The other silos will evict this one.");
        }

        await first;
        return Exit.Done;

        async Task ServeAsync()
        {
            using (host)
            {
                await burying;
                try
                {
                    await host.StartAsync();
                }
                catch (Exception) when (stopping.IsCancellationRequested)
                {
                    // Told to stop while it waited to join.
                    return;
                }

                LogReady(logger, endpoint, gatewayPort, settings.Jobs, SolveSpec.CurrentNumerics);
                await host.WaitForShutdownAsync();
            }
        }
    }

    /// <summary>Completes when a silo that was told to stop has tried long enough to do so in good order.</summary>
    private static async Task OverdueAsync(RedisMembership members, CancellationToken stopping)
    {
        await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < (members.IsCutOff ? ToStopWithoutRedis : ToStop))
        {
            await Task.Delay(100, CancellationToken.None);
        }
    }

    private static void Log(ILoggingBuilder logging) =>
        logging
            .AddFilter("Orleans", LogLevel.Warning)
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Polly", LogLevel.Error)
            // These warn of Orleans's taste in garbage collectors at every start, and of every client that leaves.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Messaging.Connection", LogLevel.Error)
            .AddJsonConsole(json =>
            {
                json.TimestampFormat = "O";
                json.UseUtcTimestamp = true;
            })
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);

    [LoggerMessage(
        EventName = "SiloReady",
        Level = LogLevel.Information,
        Message = "Silo {Endpoint} is ready: gateway port {GatewayPort}, {Jobs} jobs, numerics version {Numerics}"
    )]
    private static partial void LogReady(ILogger logger, IPEndPoint endpoint, int gatewayPort, int jobs, int numerics);

    [LoggerMessage(
        EventName = "ProgramOffered",
        Level = LogLevel.Information,
        Message = "Runs the program {Name}, with the digest {Digest}"
    )]
    private static partial void LogProgram(ILogger logger, string name, string digest);

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Warning}")]
    private static partial void LogWarning(ILogger logger, string warning);

    [LoggerMessage(
        Level = LogLevel.Warning,
        Message = "Listening on {Address} without TLS: whoever reaches that address can use the cluster."
    )]
    private static partial void LogOpen(ILogger logger, IPAddress address);
}
