using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Configuration;
using Orleans.Connections.Security;
using StackExchange.Redis;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Silo.Hosting;

/// <summary>How to reach a cluster and prove who one is. It holds secrets, and is never printed.</summary>
internal sealed class ClusterAccess
{
    /// <summary>No call waits for a solve, so this need only cover a busy machine.</summary>
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(6);

    private readonly X509Certificate2? _certificate;
    private readonly X509Certificate2Collection _authorities = [];

    public ClusterAccess(string connection, string? certificate, string? authority)
    {
        Redis = ParseConnection(connection);
        if ((certificate is null) != (authority is null))
        {
            throw new UsageException("--tls-certificate and --tls-authority go together; give both.");
        }

        if (certificate is not null && authority is not null)
        {
            // Through PKCS #12, since Windows cannot use a key for TLS as it comes from a PEM file.
            _certificate = Load(certificate, "a PEM certificate with its private key", () =>
                X509CertificateLoader.LoadPkcs12(
                    X509Certificate2.CreateFromPemFile(certificate).Export(X509ContentType.Pkcs12),
                    null
                )
            );
            Load(authority, "a PEM certificate", () =>
            {
                _authorities.ImportFromPemFile(authority);
                return _authorities.Count > 0 ? _authorities[0] : throw new CryptographicException();
            });
        }
    }

    public ConfigurationOptions Redis { get; }

    public bool UsesTls => _certificate is not null;

    /// <summary>Silos of another numerics version form a cluster of their own, even on the same Redis, and so never answer for this one.</summary>
    public static void Identify(ClusterOptions options) =>
        (options.ServiceId, options.ClusterId) = ("subdiffusion", $"numerics-{SolveSpec.CurrentNumerics}");

    /// <summary>Both ends show a certificate, and accept only the cluster's authority. Names are not checked, since silos have only addresses.</summary>
    public void Secure(TlsOptions options)
    {
        options.LocalCertificate = _certificate;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "subdiffusion";
        options.RemoteCertificateValidation = (certificate, _, _) =>
        {
            using var chain = new X509Chain();
            chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);
            chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
            chain.ChainPolicy.DisableCertificateDownloads = true;
            return certificate is not null && chain.Build(certificate);
        };
    }

    private static ConfigurationOptions ParseConnection(string connection)
    {
        ConfigurationOptions? options = null;
        try
        {
            options =
                connection.Split(',')[0].IndexOfAny(['@', '/']) < 0 ? ConfigurationOptions.Parse(connection) : null;
        }
        catch (ArgumentException)
        {
            // Its message may quote the password.
        }

        if (options is not { EndPoints.Count: 1 })
        {
            throw new UsageException(
                "--cluster (or SUBDIFFUSION_CLUSTER) is not a Redis connection string. Write it as `HOST:PORT` or `HOST:PORT,password=…`."
            );
        }

        (
            options.ConnectTimeout,
            options.ConnectRetry,
            options.AsyncTimeout,
            options.AbortOnConnectFail,
            options.AllowAdmin
        ) = (2000, 2, 4000, true, true);
        options.ReconnectRetryPolicy = new LinearRetry(500);
        return options;
    }

    private static X509Certificate2 Load(string file, string expected, Func<X509Certificate2> load)
    {
        try
        {
            return load();
        }
        catch (Exception e)
            when (e is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException(
                File.Exists(file) ? $"{file}: cannot be read as {expected}." : $"{file}: there is no such file."
            );
        }
    }
}
