using System.Text.RegularExpressions;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.UserTables;

/// <summary>Text as lines of cells. The separator is the one that gives a header with sizes under it.</summary>
internal static partial class SeparatedText
{
    private const string Separators = "\t;,|&";

    public static Line[] Read(string path, string text, Request request)
    {
        text = Invisible().Replace(text.ReplaceLineEndings("\n"), "").Replace('│', '|');
        if (text.AsSpan().TrimEnd().Count('\n') >= Line.MostLines)
        {
            throw new UsageException($"{path}: the table is longer than the limit of {Line.MostLines} lines.");
        }

        return Separators
            .Where(text.Contains)
            .Select(separator => Numbered([.. Split(path, text, separator)], request))
            .FirstOrDefault(lines => Header.IsAmong(lines, request))
            ?? SpacedText.Read(path, text, request);
    }

    // More lenient than a reader of CSV: a quote counts only around a whole cell, so one in a title swallows no rows.
    private static IEnumerable<Line> Split(string path, string text, char separator)
    {
        string ends = $@"\x{(int)separator:x2}\n";
        var cell = new Regex($"""\G(?:(?> *)"(?<quoted>(?>(?:[^"]|"")*))" *|(?<bare>[^{ends}]*))(?<end>[{ends}]|\z)""");
        List<string> cells = [];
        int first = 1,
            number = 1;
        for (Match match = cell.Match(text); match.Success; match = match.NextMatch())
        {
            string content = (match.Groups["quoted"].Value.Replace("\"\"", "\"") + match.Groups["bare"].Value).Trim();
            cells.AddRange(separator is '|' or '&' ? Markup.Cells(content) : [content]);
            number += match.ValueSpan.Count('\n');
            if (match.Groups["end"].Value is "\n" or "")
            {
                yield return new($"{path}:{first}", [.. cells]);
                cells.Clear();
                first = number;
            }
        }
    }

    private static Line[] Numbered(Line[] lines, Request request) =>
        lines.Where(line => !line.IsEmpty).ToArray() is [var head, .. var rows]
        && Header.AreNumbered(rows, head.Cells.Length)
        && Header.Of(head, request) is not null
            ? [head, .. rows.Select(row => new Line(row.Place, row.Cells[1..]))]
            : lines;

    // A terminal's colour codes, padding, and marks without width.
    [GeneratedRegex(@"\e\[[0-9;]*m|[\0\u200B\uFEFF\uFFFE]")]
    private static partial Regex Invisible();
}
