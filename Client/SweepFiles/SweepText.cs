using System.Buffers;
using System.Text;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The one place where the bytes of a sweep file or a table become text.</summary>
internal static class SweepText
{
    public const int MaxBytes = 1 << 20;

    private const string Guessed =
        "this is not UTF-8, and was read as Windows-1252; if a label looks wrong, save the file as UTF-8";

    /// <summary>Reads a file, or standard input for `-`.</summary>
    public static string Read(string path, Action<string> warn) =>
        Decode(
            Bytes(path, "sweep file", "write long lists as ranges", " `subdiffusion init` writes one to start from."),
            line => warn($"warning: {path}:{line}: {Guessed}")
        );

    /// <param name="path">A file, or `-` for standard input.</param>
    /// <param name="kind">What it should hold.</param>
    /// <param name="tooLarge">What to do if it passes the limit.</param>
    /// <param name="absent">What to add if there is no such file.</param>
    public static byte[] Bytes(string path, string kind, string tooLarge, string absent)
    {
        try
        {
            using Stream stream = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
            var bytes = new byte[MaxBytes + 1];
            int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            if (length > MaxBytes)
            {
                throw new UsageException($"{path}:1:1: the file is larger than the limit of 1 MiB; {tooLarge}");
            }

            return bytes[..length];
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new UsageException($"{path}: there is no such file.{absent}");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new UsageException(
                Directory.Exists(path)
                    ? $"{path}: cannot be read, since it is a folder; name a {kind}."
                    : $"{path}: cannot be read: {e.Message.TrimEnd('.')}."
            );
        }
    }

    /// <summary>
    /// <paramref name="guessed"/> is told the first line where a code page was guessed for more than a comment.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, Action<int> guessed)
    {
        // Without a mark, UTF-16 shows by the zero half of its first character.
        Encoding? encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
        return (encoding?.GetString(bytes) ?? DecodeMixed(bytes, guessed)).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
    }

    // Each byte that is not UTF-8 is taken as Windows-1252. A file does not say its code page, and no number or formula
    // depends on it.
    private static string DecodeMixed(ReadOnlySpan<byte> bytes, Action<int> guessed)
    {
        Encoding western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var text = new StringBuilder();
        int line = 1;
        bool comment = false;
        bool told = false;
        for (int length; !bytes.IsEmpty; bytes = bytes[length..])
        {
            if (Rune.DecodeFromUtf8(bytes, out Rune rune, out length) == OperationStatus.Done)
            {
                text.Append(rune.ToString());
                line += rune.Value == '\n' ? 1 : 0;
                comment = rune.Value == '#' || (comment && rune.Value != '\n');
                continue;
            }

            text.Append(western.GetString(bytes[..length]));
            if (!comment && !told)
            {
                guessed(line);
                told = true;
            }
        }

        return text.ToString();
    }
}
