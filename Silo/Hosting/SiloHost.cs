using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Messaging;
using Polly;
using Polly.Registry;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Silo.Membership;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Silo.Hosting;

/// <summary>
/// The hosts: a silo inside the client, a silo of a cluster with the same grains, and a client of one.
/// </summary>
internal static class SiloHost
{
    /// <summary>No call waits for a solve, so this need only cover a busy machine.</summary>
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(6);

    /// <summary>A silo that opens no port.</summary>
    public static IHost Embedded(
        IStore store,
        SweepTable sweeps,
        SiloSettings settings,
        Action<ILoggingBuilder> logging
    )
    {
        HostApplicationBuilder builder = Builder(logging);
        builder.UseOrleans(silo => silo.UseLocalhostClustering(gatewayPort: 0));
        foreach (
            object? key in builder
                .Services.Where(s => s.ServiceType == typeof(IConnectionListenerFactory))
                .Select(s => s.ServiceKey)
                .ToArray()
        )
        {
            builder.Services.AddKeyedSingleton<IConnectionListenerFactory, NoListener>(key);
        }

        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.Services.AddSingleton<ResiliencePipelineProvider<string>, NoRetries>();
        return WithGrains(builder, store, sweeps, settings);
    }

    public static IHost Member(
        RedisStore store,
        RedisMembership members,
        Credentials credentials,
        SiloSettings settings,
        IPEndPoint endpoint,
        int gatewayPort,
        Action<IServiceCollection> services
    )
    {
        HostApplicationBuilder builder = Builder(logging => services(logging.Services));
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(Identify)
                .ConfigureEndpoints(endpoint.Address, endpoint.Port, gatewayPort)
                .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
                .Configure<ClusterMembershipOptions>(EvictSoon);
            if (credentials.UsesTls)
            {
                silo.UseTls(credentials.Secure);
            }
        });
        builder.Services.AddSingleton<IMembershipTable>(members).AddSingleton<IFatalErrorHandler>(members);
        builder.Services.AddSingleton(members).AddHostedService<LinkWatch>();
        return WithGrains(builder, store, new SweepTable(store), settings);
    }

    public static IHost Client(RedisStore store, Credentials credentials, Action<ILoggingBuilder> logging)
    {
        HostApplicationBuilder builder = Builder(logging);
        builder.UseOrleansClient(client =>
        {
            client
                .Configure<ClusterOptions>(Identify)
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
                .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = RedisGateways.Refresh)
                .UseConnectionRetryFilter(
                    async (_, cancellation) =>
                    {
                        await Task.Delay(250, cancellation);
                        return true;
                    }
                );
            if (credentials.UsesTls)
            {
                client.UseTls(credentials.Secure);
            }
        });
        builder.Services.AddSingleton<IGatewayListProvider>(new RedisGateways(store.Link));
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        return builder.Build();
    }

    private static void Identify(ClusterOptions cluster)
    {
        cluster.ServiceId = "subdiffusion";
        cluster.ClusterId = MemberRows.ClusterId;
    }

    // The defaults take two minutes to give up on dead silos. A probe of 1 s was missed by a healthy, loaded one.
    private static void EvictSoon(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = TimeSpan.FromSeconds(1.5);
        membership.MinProbeTimeout = TimeSpan.FromSeconds(1.25);
        membership.MaxProbeTimeout = TimeSpan.FromSeconds(1.5);
        membership.NumMissedProbesLimit = 3;
        membership.IAmAliveTablePublishTimeout = RedisMembership.SignOfLife;
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(1);

        // Every link is probed, and by its own ends, so that the referee learns of each one that breaks.
        membership.NumProbedSilos = 1000;
        membership.EnableIndirectProbes = false;
        membership.DeathVoteExpirationTimeout = LinkReferee.VoteLife;
    }

    // Empty, so that no file or variable in the user's surroundings configures Orleans.
    private static HostApplicationBuilder Builder(Action<ILoggingBuilder> logging)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        logging(builder.Logging);
        return builder;
    }

    private static IHost WithGrains(
        HostApplicationBuilder builder,
        IStore solves,
        SweepTable sweeps,
        SiloSettings settings
    )
    {
        // A cached address would bring a solve back to the silo that last had it, whichever was chosen.
        // And the empty cache alone takes a tenth of a second to build.
        builder.Services.Configure<GrainDirectoryOptions>(directory =>
            directory.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.None
        );
        builder.Services.TryAddSingleton(TimeProvider.System);
        builder
            .Services.AddSingleton(settings)
            .AddSingleton(new SolveTable(solves))
            .AddSingleton(new StartTable(solves))
            .AddSingleton(sweeps)
            .AddSingleton<ComputePool>()
            .AddSingleton<SolveRunner>()
            .AddSingleton(services => ActivatorUtilities.CreateInstance<StoreWatch>(services, solves))
            .AddSingleton<SolveGrain.Surroundings>()
            .AddHostedService(services => services.GetRequiredService<StoreWatch>())
            .AddHostedService<SiloWorker>();
        return builder.Build();
    }

    /// <summary>Orleans guards each placement with timers and retries, which one silo does not need.</summary>
    private sealed class NoRetries : ResiliencePipelineProvider<string>
    {
        public override bool TryGetPipeline(string key, out ResiliencePipeline pipeline)
        {
            pipeline = ResiliencePipeline.Empty;
            return true;
        }

        public override bool TryGetPipeline<T>(string key, out ResiliencePipeline<T> pipeline)
        {
            pipeline = ResiliencePipeline<T>.Empty;
            return true;
        }
    }

    /// <summary>Leaves Ctrl-C to the command line.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
