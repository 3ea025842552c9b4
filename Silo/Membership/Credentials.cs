using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Silo.Membership;

/// <summary>
/// What a silo shows its peers and whom it trusts, as PEM text with no key. Both are null without TLS.
/// </summary>
internal sealed record PublicCredentials(string? Certificate, string? Authorities);

/// <summary>This program's certificate, and the authorities that it trusts. It may have neither.</summary>
internal sealed class Credentials
{
    private readonly X509Certificate2? _certificate;
    private readonly X509Certificate2Collection _authorities = [];

    public Credentials(string? certificateFile, string? authorityFile)
    {
        if (certificateFile is not null)
        {
            // Through PKCS #12, since Windows cannot use a key for TLS as it comes from a PEM file.
            _certificate = Load(certificateFile, "a PEM certificate with its private key", () =>
                X509CertificateLoader.LoadPkcs12(
                    X509Certificate2.CreateFromPemFile(certificateFile).Export(X509ContentType.Pkcs12),
                    null
                )
            );
        }

        if (authorityFile is not null)
        {
            Load(authorityFile, "a PEM certificate", () =>
            {
                _authorities.ImportFromPemFile(authorityFile);
                return _authorities.Count > 0 ? _authorities[0] : throw new CryptographicException();
            });
        }
    }

    /// <summary>Whether connections to silos are secured.</summary>
    public bool UsesTls => _certificate is not null;

    public PublicCredentials Public =>
        _certificate is null
            ? new(null, null)
            : new(_certificate.ExportCertificatePem(), _authorities.ExportCertificatePems());

    /// <summary>Why this silo and one with those credentials could not talk; null if they could.</summary>
    public string? Mismatch(PublicCredentials other)
    {
        if (other is not { Certificate: { } certificate, Authorities: { } authorities })
        {
            return UsesTls ? "uses no TLS, and this one does. Leave out --tls-certificate and --tls-authority" : null;
        }

        if (_certificate is null)
        {
            return "uses TLS, and this one does not. Give --tls-certificate and --tls-authority";
        }

        if (!IsSigned(X509Certificate2.CreateFromPem(certificate), _authorities))
        {
            return "has a TLS certificate that this one's --tls-authority has not signed, or that has expired";
        }

        var theirs = new X509Certificate2Collection();
        theirs.ImportFromPem(authorities);
        return IsSigned(_certificate, theirs)
            ? null
            : "would refuse this one's --tls-certificate, which is from another TLS authority or has expired";
    }

    /// <summary>
    /// Both ends show a certificate, and accept only the cluster's authority.
    /// Names are not checked, since silos have only addresses.
    /// </summary>
    public void Secure(TlsOptions options)
    {
        options.LocalCertificate = _certificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "subdiffusion";
        options.RemoteCertificateValidation = (certificate, _, _) => IsSigned(certificate, _authorities);
    }

    /// <summary>
    /// Redis may have a certificate that this machine trusts for its name, or one of the cluster's authority.
    /// The name in the latter is checked only if <paramref name="checkName"/> is set.
    /// </summary>
    public SslClientAuthenticationOptions ForRedis(string host, bool checkName) =>
        new()
        {
            TargetHost = host,
            LocalCertificateSelectionCallback = (_, _, _, _, _) => _certificate!,
            RemoteCertificateValidationCallback = (_, certificate, _, errors) =>
            {
                bool misnamed = checkName && errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch);
                return errors == SslPolicyErrors.None
                    || (!misnamed && IsSigned(certificate as X509Certificate2, _authorities));
            },
        };

    private static bool IsSigned(X509Certificate2? certificate, X509Certificate2Collection authorities)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return certificate is not null && chain.Build(certificate);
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
