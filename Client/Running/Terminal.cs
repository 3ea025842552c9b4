using System.Text.Json;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Running;

/// <summary>Results go to standard output, and all else to standard error.</summary>
internal static class Terminal
{
    public static void Say(string message) => Console.Error.WriteLine(Escape.Lines(message));

    /// <summary>Writes through one buffer, since the console's own writer flushes every line.</summary>
    public static void Print(Action<TextWriter> write)
    {
        using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
        write(output);
    }

    public static void Print(JsonNode json)
    {
        using Stream output = Console.OpenStandardOutput();
        using (var writer = new Utf8JsonWriter(output))
        {
            json.WriteTo(writer);
        }

        output.WriteByte((byte)'\n');
    }

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 10 => $"{seconds:0.0} s",
            < 120 => $"{seconds:0} s",
            < 7200 => $"{seconds / 60:0} min",
            < 172_800 => $"{seconds / 3600:0.0} h",
            _ => $"{seconds / 86_400:0} days",
        };

    public static string Bytes(long bytes) => bytes < 1e9 ? $"{bytes / 1e6:0} MB" : $"{bytes / 1e9:0.0} GB";
}
