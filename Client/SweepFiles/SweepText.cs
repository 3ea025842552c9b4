using System.Text;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The one place where a sweep file's bytes become text.</summary>
internal static class SweepText
{
    public const int MaxBytes = 1 << 20;

    /// <summary>Reads a file, or standard input for `-`.</summary>
    public static string Read(string path)
    {
        try
        {
            using Stream stream = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
            var bytes = new byte[MaxBytes + 1];
            int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= MaxBytes ? Decode(bytes.AsSpan(0, length))
                : throw new UsageException($"{path}:1:1: the file is larger than the limit of 1 MiB; write long lists as ranges");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException(e is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                ? $"{path}: there is no such file. `subdiffusion init` writes one to start from."
                : $"{path}: cannot be read{(Directory.Exists(path) ? ", since it is a folder; name a sweep file" : ": " + e.Message.TrimEnd('.'))}.");
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        // Without a mark, UTF-16 shows by the zero half of its first character; what is not UTF-8 is taken as Windows-1252.
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
    }
}
