using System.Text;
using System.Text.RegularExpressions;

namespace Subdiffusion.Grains.Programs;

/// <summary>Keeps the last <paramref name="capacity"/> bytes of a program's output, however much it prints.</summary>
internal sealed partial class OutputTail(int capacity)
{
    public const long MostBytes = 100_000_000;

    private const int BytesPerRead = 1 << 14;

    private readonly List<byte> _kept = [];
    private long _total;

    public bool IsEndless => _total > MostBytes;

    /// <summary>Whether its start was dropped.</summary>
    public bool IsCut => _total > capacity;

    /// <summary>Reads until the stream ends, proves endless, or is no longer waited for.</summary>
    public async Task ReadAsync(Stream stream, Action endless, CancellationToken abandoned)
    {
        var buffer = new byte[BytesPerRead];
        while (!IsEndless && await stream.ReadAsync(buffer, abandoned).ConfigureAwait(false) is > 0 and var count)
        {
            lock (_kept)
            {
                _total += count;
                _kept.AddRange(buffer.AsSpan(0, count));
                _kept.RemoveRange(0, Math.Max(0, _kept.Count - capacity));
            }
        }

        if (IsEndless)
        {
            endless();
        }
    }

    /// <summary>The lines that are not empty, as plain text. One that has lost its start begins with "…".</summary>
    public string[] Lines()
    {
        string text;
        lock (_kept)
        {
            text = (IsCut ? "…" : "") + Encoding.UTF8.GetString([.. _kept]);
        }

        return
        [
            .. text.Split('\n', '\r')
                .Select(line => NotText().Replace(line.Replace('\t', ' '), "").Trim())
                .Where(line => line.Length > 0),
        ];
    }

    // A terminal's colours and moves, control characters, and those that change the direction of text.
    [GeneratedRegex(@"\e\[[0-?]*[ -/]*[@-~]|[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\uFFFE\uFFFF]")]
    private static partial Regex NotText();
}
