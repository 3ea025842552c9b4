using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Silo.Hosting;

/// <summary>The hosts: a silo inside the client, a silo of a cluster, and a client of one. The grains are the same in both silos.</summary>
internal static class SiloHost
{
    /// <summary>A silo that opens no port.</summary>
    public static IHost Embedded(IStore store, SiloSettings settings, Action<ILoggingBuilder> logging)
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
        return WithGrains(builder, store, new MemoryStore(), settings);
    }

    public static IHost Member(
        RedisStore store,
        ClusterAccess access,
        SiloSettings settings,
        IPEndPoint endpoint,
        int gatewayPort,
        Action<ILoggingBuilder> logging
    )
    {
        HostApplicationBuilder builder = Builder(logging);
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(ClusterAccess.Identify)
                .UseRedisClustering(redis => Share(redis, store, access))
                .ConfigureEndpoints(endpoint.Address, endpoint.Port, gatewayPort)
                .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = ClusterAccess.ResponseTimeout)
                // A cached address would bring a solve back to the silo that last had it, whichever the scheduler chose.
                .Configure<GrainDirectoryOptions>(directory =>
                    directory.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.None
                )
                .Configure<ClusterMembershipOptions>(membership =>
                {
                    // The defaults take two minutes to give up on dead silos. A probe of 1 s was missed by a healthy, loaded one.
                    membership.ProbeTimeout = TimeSpan.FromSeconds(2);
                    membership.NumMissedProbesLimit = 3;
                    membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
                    membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
                });
            if (access.UsesTls)
            {
                silo.UseTls(access.Secure);
            }
        });
        return WithGrains(builder, store, store, settings);
    }

    public static IHost Client(RedisStore store, ClusterAccess access, Action<ILoggingBuilder> logging)
    {
        HostApplicationBuilder builder = Builder(logging);
        builder.UseOrleansClient(client =>
        {
            client
                .Configure<ClusterOptions>(ClusterAccess.Identify)
                .UseRedisClustering(redis => Share(redis, store, access))
                .Configure<ClientMessagingOptions>(messaging =>
                    messaging.ResponseTimeout = ClusterAccess.ResponseTimeout
                )
                .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                .UseConnectionRetryFilter(
                    async (_, cancellation) =>
                    {
                        await Task.Delay(250, cancellation);
                        return true;
                    }
                );
            if (access.UsesTls)
            {
                client.UseTls(access.Secure);
            }
        });
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        return builder.Build();
    }

    private static void Share(
        Orleans.Clustering.Redis.RedisClusteringOptions redis,
        RedisStore store,
        ClusterAccess access
    )
    {
        // Orleans logs its options at start, so it is given the open connection and options without the password.
        redis.ConfigurationOptions = new() { EndPoints = { access.Redis.EndPoints[0] } };
        redis.CreateMultiplexer = _ => Task.FromResult((store.Connection, IsShared: true));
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

    private static IHost WithGrains(HostApplicationBuilder builder, IStore solves, IStore sweeps, SiloSettings settings)
    {
        builder.Services.TryAddSingleton(TimeProvider.System);
        builder
            .Services.AddSingleton(settings)
            .AddSingleton(new SolveTable(solves))
            .AddSingleton(new SweepTable(sweeps))
            .AddSingleton<ComputePool>()
            .AddSingleton<SolveRunner>()
            .AddHostedService<Heartbeat>();
        return builder.Build();
    }

    /// <summary>Leaves Ctrl-C to the command line.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
