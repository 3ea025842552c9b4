using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using StackExchange.Redis;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Stores;

/// <summary>Why Redis cannot be used. The library's own messages are long, and some repeat the password.</summary>
internal static class RedisDiagnosis
{
    private const string RefusalMark = "refusal";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static string NameOf(ConfigurationOptions options) =>
        $"Redis at {EndPointCollection.ToString(options.EndPoints[0])}";

    public static StoreException Full(string name) =>
        new(
            $"{name} is full. Free it with `subdiffusion delete`, or raise its maxmemory; "
                + "sweeps then go on by themselves."
        )
        {
            IsFull = true,
        };

    /// <summary>Whether Redis is set up to refuse the command, so that waiting does not help.</summary>
    public static bool IsRefusal(this StoreException e) => e.Data.Contains(RefusalMark);

    /// <summary>The server says this, or the library does for it.</summary>
    public static bool MeansReplica(Exception e) => Says(e, "READONLY", "to a replica", "not eligible for replica");

    /// <summary>Why a server of this kind cannot be the store; null if it can.</summary>
    public static StoreException? OfKind(ConfigurationOptions options, ServerType kind) =>
        kind switch
        {
            // Our scripts use several keys at once, which such a Redis keeps apart.
            ServerType.Cluster => Refusal(
                $"{NameOf(options)} is in cluster mode, which is not supported. Use a Redis with `cluster-enabled no`."
            ),
            ServerType.Sentinel => Refusal(
                $"{NameOf(options)} is a sentinel. Name the primary that it watches, as `HOST:PORT,serviceName=NAME`."
            ),
            _ => null,
        };

    public static StoreException OfFailedCommand(ConfigurationOptions options, Exception e)
    {
        string name = NameOf(options);
        return e switch
        {
            _ when RefusesPassword(e.ToString()) => WrongPassword(name),
            RedisServerException when e.Message.Contains("OOM ", StringComparison.Ordinal) => Full(name),
            _ when MeansReplica(e) => Refusal($"{name} is a read-only replica. Give the address of its primary."),
            RedisServerException when Says(e, "NOPERM", "The user executing the script", "ACL failure") => Refusal(
                $"{name} denies this user a command. It must be allowed to read, write and run scripts "
                    + $"on the keys {RedisLink.Prefix}*. Redis says: {e.Message}"
            ),
            RedisServerException when Says(e, "WRONGTYPE", "unknown command", "Unknown Redis command") => Refusal(
                $"{name} refused a command: {e.Message}"
            ),
            RedisServerException => new($"{name} refused a command: {e.Message}"),
            RedisTimeoutException => new(
                $"{name} does not answer within {options.AsyncTimeout / 1000.0} s. "
                    + "On a slow network, allow it more in the connection string, as `HOST:PORT,asyncTimeout=30000`."
            ),
            _ => NoAnswer(name),
        };
    }

    /// <summary>
    /// The library has one word for a wrong password and a failed handshake, so the steps are taken again here.
    /// </summary>
    public static async Task<StoreException> OfFailureToConnectAsync(ConfigurationOptions options, string log)
    {
        string name = NameOf(options);
        using var deadline = new CancellationTokenSource(Patience);
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        (string host, int port) = AddressOf(options);
        try
        {
            await socket.ConnectAsync(host, port, deadline.Token);
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException or ArgumentException)
        {
            return RefusesPassword(log) ? WrongPassword(name) : NoAnswer(name);
        }

        if (options.Ssl && await TlsFaultAsync(socket, options, options.SslHost ?? host, deadline.Token) is { } fault)
        {
            return new($"The TLS handshake with {name} failed: {fault}.");
        }

        if (RefusesPassword(log))
        {
            return WrongPassword(name);
        }

        if (options.ServiceName is { Length: > 0 } service)
        {
            return new($"{name} leads to no primary named `{service}`. Check the sentinels, and serviceName.");
        }

        if (!options.Ssl && await IsSentinelAsync(socket, deadline.Token))
        {
            return OfKind(options, ServerType.Sentinel)!;
        }

        string hint = options.Ssl ? "" : " If it uses TLS, add `,ssl=true` to the connection string.";
        return new($"{name} does not answer, although something listens there.{hint}");
    }

    private static async Task<bool> IsSentinelAsync(Socket socket, CancellationToken deadline)
    {
        try
        {
            var answer = new byte[32];
            await socket.SendAsync("ROLE\r\n"u8.ToArray(), deadline);
            int length = await socket.ReceiveAsync(answer, deadline);
            return answer.AsSpan(0, length).IndexOf("sentinel"u8) >= 0;
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            return false;
        }
    }

    private static async Task<string?> TlsFaultAsync(
        Socket socket,
        ConfigurationOptions options,
        string host,
        CancellationToken deadline
    )
    {
        SslClientAuthenticationOptions tls = options.SslClientAuthenticationOptions?.Invoke(host) ?? new();
        RemoteCertificateValidationCallback? trusts = tls.RemoteCertificateValidationCallback;
        bool? trusted = null;
        tls.TargetHost = host;
        tls.RemoteCertificateValidationCallback = (sender, certificate, chain, errors) =>
            (trusted = trusts?.Invoke(sender, certificate, chain, errors) ?? errors == SslPolicyErrors.None).Value;
        try
        {
            await using var stream = new SslStream(new NetworkStream(socket));
            await stream.AuthenticateAsClientAsync(tls, deadline);

            // In TLS 1.3 a server refuses the client's certificate only after the handshake.
            await stream.WriteAsync("PING\r\n"u8.ToArray(), deadline);
            await stream.ReadExactlyAsync(new byte[1], deadline);
            return null;
        }
        catch (Exception e) when (e is AuthenticationException or IOException or OperationCanceledException)
        {
            return trusted switch
            {
                null => "it does not speak TLS on that port, or not in a version that this machine accepts",
                false => "its certificate is not trusted for that name. Give its authority with --tls-authority",
                true => "it wants a client certificate from its authority. Give one with --tls-certificate",
            };
        }
    }

    private static (string Host, int Port) AddressOf(ConfigurationOptions options)
    {
        (string host, int port) = options.EndPoints[0] switch
        {
            DnsEndPoint named => (named.Host, named.Port),
            IPEndPoint numbered => (numbered.Address.ToString(), numbered.Port),
            _ => ("", 0),
        };
        int usual = options.Ssl ? 6380 : 6379;
        return (host, port == 0 ? usual : port);
    }

    private static bool RefusesPassword(string log) =>
        log.Contains("NOAUTH", StringComparison.Ordinal) || log.Contains("WRONGPASS", StringComparison.Ordinal);

    private static bool Says(Exception e, params string[] phrases) =>
        phrases.Any(phrase => e.Message.Contains(phrase, StringComparison.Ordinal));

    private static StoreException Refusal(string message) => new(message) { Data = { [RefusalMark] = true } };

    private static StoreException WrongPassword(string name) =>
        Refusal($"{name} refused the password. Give it in the connection string, as `HOST:PORT,password=…`.");

    private static StoreException NoAnswer(string name) =>
        new($"{name} does not answer. Check that it runs, and the address in --cluster or SUBDIFFUSION_CLUSTER.");
}
