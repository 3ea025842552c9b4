using System.Security.Authentication;
using StackExchange.Redis;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Membership;

namespace Subdiffusion.Silo.Hosting;

/// <summary>How to reach a cluster and prove who one is. It holds secrets, and is never printed.</summary>
internal sealed class ClusterAccess
{
    public ClusterAccess(string connection, string? certificate, string? authority)
    {
        Redis = Parse(connection);

        // An authority alone has a use only for Redis.
        if (certificate is null ? authority is not null && !Redis.Ssl : authority is null)
        {
            throw new UsageException("--tls-certificate and --tls-authority go together; give both.");
        }

        Credentials = new Credentials(certificate, authority);
        if (authority is not null)
        {
            bool checkName = Sets(connection, "sslHost");
            Redis.SslClientAuthenticationOptions = host =>
            {
                System.Net.Security.SslClientAuthenticationOptions tls = Credentials.ForRedis(host, checkName);
                tls.EnabledSslProtocols = Redis.SslProtocols ?? SslProtocols.None;
                return tls;
            };
        }
    }

    public ConfigurationOptions Redis { get; }

    public Credentials Credentials { get; }

    private static bool Sets(string connection, string option) =>
        connection.Split(',').Any(part => part.Split('=')[0].Trim().Equals(option, StringComparison.OrdinalIgnoreCase));

    private static ConfigurationOptions Parse(string connection)
    {
        ConfigurationOptions? options = null;
        try
        {
            bool isUrl = connection.Split(',')[0].IndexOfAny(['@', '/']) >= 0;
            options = isUrl ? null : ConfigurationOptions.Parse(connection);
        }
        catch (ArgumentException)
        {
            // Its message may quote the password.
        }

        if (options is not { EndPoints.Count: > 0 })
        {
            throw new UsageException(
                "--cluster (or SUBDIFFUSION_CLUSTER) is not a Redis connection string. "
                    + "Write it as `HOST:PORT` or `HOST:PORT,password=…`."
            );
        }

        if (options.EndPoints.Count > 1 && string.IsNullOrEmpty(options.ServiceName))
        {
            throw new UsageException(
                "--cluster (or SUBDIFFUSION_CLUSTER) lists several addresses. If they are sentinels, add "
                    + "`,serviceName=NAME`. Otherwise give that of the primary alone; Redis Cluster is not supported."
            );
        }

        // Shorter than the library's, so that a broken link is found soon; but the user's own stand.
        if (!Sets(connection, "connectTimeout"))
        {
            options.ConnectTimeout = 2000;
        }

        if (!Sets(connection, "connectRetry"))
        {
            options.ConnectRetry = 2;
        }

        if (!Sets(connection, "asyncTimeout") && !Sets(connection, "syncTimeout"))
        {
            options.AsyncTimeout = 4000;
        }

        options.AbortOnConnectFail = true;
        options.AllowAdmin = true;
        options.ReconnectRetryPolicy = new LinearRetry(500);
        return options;
    }
}
