using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace Subdiffusion.Soak;

/// <summary>
/// The links between silos, which can be cut. A relay cannot stand there, since a silo is called at the address that
/// it listens on. So each silo passes the connections that it opens through a gate, and files in a folder shut them.
/// </summary>
internal sealed class Wires(string folder)
{
    /// <summary>The first argument with which this program is a silo.</summary>
    public const string SiloCommand = "silo";

    public static string Program => Path.Combine(AppContext.BaseDirectory, "subdiffusion-soak");

    /// <summary>Is the real silo, with gates. It takes what <see cref="Arguments"/> gives, and then its own options.</summary>
    public static Task<int> RunSiloAsync(string[] args)
    {
        var wires = new Wires(args[1]);
        string silo = args[2];
        return Silo.SiloProgram.RunAsync(args[3..], services =>
            services
                .PostConfigure<EndpointOptions>(own => File.WriteAllText(wires.Owner(own.SiloPort), silo))
                .Configure<SiloConnectionOptions>(connections =>
                    connections.ConfigureSiloOutboundConnection(builder =>
                        builder.Use(next => connection => wires.GateAsync(silo, connection, next))
                    )
                )
        );
    }

    public string[] Arguments(int silo) => [SiloCommand, folder, $"{silo}"];

    /// <summary>Nothing arrives in that direction, and nothing says so. What was sent arrives once it is mended.</summary>
    public void Silence(int from, int to) => File.WriteAllText(Silenced($"{from}", $"{to}"), "");

    /// <summary>Every connection that one silo has opened to the other, or opens, is closed.</summary>
    public void Refuse(int from, int to) => File.WriteAllText(Refused($"{from}", $"{to}"), "");

    public void Mend() => Array.ForEach(Directory.GetFiles(folder, "*.cut"), File.Delete);

    private string Owner(int port) => Path.Combine(folder, $"{port}.port");

    private string Silenced(string from, string to) => Path.Combine(folder, $"silence-{from}-{to}.cut");

    private string Refused(string from, string to) => Path.Combine(folder, $"refuse-{from}-{to}.cut");

    private async Task GateAsync(string near, ConnectionContext connection, ConnectionDelegate next)
    {
        string far = await File.ReadAllTextAsync(Owner(((IPEndPoint)connection.RemoteEndPoint!).Port));
        IDuplexPipe socket = connection.Transport;
        var incoming = new Pipe();
        var outgoing = new Pipe();
        connection.Transport = new Duplex(incoming.Reader, outgoing.Writer);
        _ = PassAsync(socket.Input, incoming.Writer, Silenced(far, near));
        _ = PassAsync(outgoing.Reader, socket.Output, Silenced(near, far));
        await next(connection);

        async Task PassAsync(PipeReader from, PipeWriter to, string silenced)
        {
            try
            {
                for (bool open = true; open; )
                {
                    ReadResult read = await from.ReadAsync();
                    while (File.Exists(silenced))
                    {
                        await Task.Delay(50);
                    }

                    if (File.Exists(Refused(near, far)))
                    {
                        connection.Abort();
                        return;
                    }

                    FlushResult written = await to.WriteAsync(read.Buffer.ToArray());
                    from.AdvanceTo(read.Buffer.End);
                    open = !read.IsCompleted && !written.IsCompleted;
                }
            }
            finally
            {
                await to.CompleteAsync();
                await from.CompleteAsync();
            }
        }
    }

    private sealed record Duplex(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}
