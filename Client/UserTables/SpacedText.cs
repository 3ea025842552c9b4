using System.Text.RegularExpressions;

namespace Subdiffusion.Client.UserTables;

/// <summary>
/// Text whose columns are parted by spaces. There a head may be two words, and an empty cell leaves no trace.
/// </summary>
internal static partial class SpacedText
{
    public static Line[] Read(string path, string text, Request request)
    {
        Printed[] printed = [.. text.Split('\n').Select((line, i) => new Printed($"{path}:{i + 1}", line))];
        int[] heads = [.. Enumerable.Range(0, printed.Length).Where(i => Headers(printed[i], request).Any())];
        return
        [
            .. printed.Take(heads.FirstOrDefault(printed.Length)).Select(line => line.AsProse),
            .. heads
                .Zip([.. heads.Skip(1), printed.Length], (start, end) =>
                    Block(printed[start], printed[(start + 1)..end], request)
                )
                .SelectMany(block => block),
        ];
    }

    /// <summary>The ways to read a line as a header, the likeliest first.</summary>
    private static IEnumerable<(Header Header, Match[] Words)> Headers(Printed line, Request request)
    {
        if (line.Words.Length > 2 * Line.MostCells || line.Numbers >= 2 && !line.Text.Contains('='))
        {
            return [];
        }

        string text = CommentSign().Replace(line.Text, sign => new(' ', sign.Length));
        return from pattern in new[] { HeadOfErrors(), BetweenWideGaps(), Word(), HeadOfOrders() }
            let words = pattern.Matches(text).ToArray()
            let header = Header.Of(line.With(words), request)
            where header is not null && words.All(word => word.Value != "=")
            select (header, words);
    }

    private static IEnumerable<Line> Block(Printed head, Printed[] lines, Request request)
    {
        (Header Header, Match[] Words)[] readings = [.. Headers(head, request)];
        Printed[] rows = [.. lines.Where(IsRow)];
        int width = rows.Select(row => row.Words.Length).DefaultIfEmpty().Max();
        (Header header, Match[] heads) = readings.FirstOrDefault(one => one.Words.Length == width, readings[0]);
        bool numbered = Header.AreNumbered([.. rows.Select(row => row.With(row.Words))], heads.Length);
        Match[][] full = [heads, .. rows.Select(row => row.Words).Where(words => words.Length == heads.Length)];
        ILookup<int, int> starts = ColumnsBy(word => word.Index),
            ends = ColumnsBy(word => word.Index + word.Length);
        return lines.Select(Placed).Prepend(header.Line);

        bool IsRow(Printed line) =>
            line.Numbers >= 2
            && !line.AsProse.IsComment
            && !line.Text.Contains('=')
            && (2 * line.Numbers >= line.Words.Length || readings.Any(one => one.Words.Length == line.Words.Length));

        ILookup<int, int> ColumnsBy(Func<Match, int> edge) =>
            full.SelectMany(words => words.Select((word, column) => (Edge: edge(word), Column: column)))
                .Distinct()
                .ToLookup(pair => pair.Edge, pair => pair.Column);

        Line Placed(Printed line, int index) =>
            line switch
            {
                _ when !IsRow(line) => line.AsProse,
                _ when numbered => line.With(line.Words[1..]),
                _ when line.Words.Length >= heads.Length => line.With(line.Words),
                _ when TableRows.IsSummary(line.Text) => line.AsProse,
                _ => WithoutOrders(line, index)
                    ?? Aligned(line)
                    ?? throw line.AsProse.Fault(
                        $"this line has {line.Words.Length} cells under {heads.Length} heads, "
                            + "and does not show which are empty; write `-` in those"
                    ),
            };

        // The first or last row of a series has no orders. Its neighbour then has the same settings.
        Line? WithoutOrders(Printed line, int index)
        {
            int[] columns = [.. Enumerable.Range(0, heads.Length).Except(header.Columns(Role.Order))];
            Line? row = columns.Length == line.Words.Length ? line.At(columns) : null;
            return
                row is not null && new[] { index - 1, index + 1 }.Select(lines.ElementAtOrDefault).Any(SharesSettings)
                ? row
                : null;

            bool SharesSettings(Printed? other) =>
                other?.Words.Length == heads.Length
                && header.Columns(Role.Setting).All(i => other.With(other.Words)[i] == row[i]);
        }

        // In padded text a word starts or ends where those of its column do, or at least stands under its head.
        int ColumnOf(Match word)
        {
            int end = word.Index + word.Length;
            int[] byEdges = [.. starts[word.Index].Union(ends[end])];
            int[] under =
            [
                .. Enumerable
                    .Range(0, heads.Length)
                    .Where(i => heads[i].Index < end && word.Index < heads[i].Index + heads[i].Length),
            ];
            return (byEdges is [] ? under : byEdges) is [var only] ? only : -1;
        }

        Line? Aligned(Printed line)
        {
            int[] columns = [.. line.Words.Select(ColumnOf)];
            bool inOrder = columns.Prepend(-1).Zip(columns).All(pair => pair.First < pair.Second);
            return inOrder && line.Text.Contains("  ", StringComparison.Ordinal) ? line.At(columns) : null;
        }
    }

    [GeneratedRegex(@"^\s*[#%]+")]
    private static partial Regex CommentSign();

    [GeneratedRegex("""(?:"[^"]*"|\S+)""")]
    private static partial Regex Word();

    [GeneratedRegex(@"\S+(?: \S+)*")]
    private static partial Regex BetweenWideGaps();

    // Such as "H1 error", "max norm error", "CPU time (s)" and "alpha = 0.4".
    [GeneratedRegex(
        """(?:"[^"]*"|(?:(?:[lh]\S{0,2}[12∞]|l\S?inf\S*|max\.?|energy|rel\S*|abs\S*) (?=err|norm)(?:norm (?=err))?|cpu (?=time)|conv\S* |\S+ = )?\S+)(?: [(\[]\S*[)\]])?""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex HeadOfErrors();

    // Such as "H1 error" and "H1 order".
    [GeneratedRegex(@"(?:(?!err)\S*[12∞fxy] (?=err|order|rate))?\S+", RegexOptions.IgnoreCase)]
    private static partial Regex HeadOfOrders();

    private sealed class Printed
    {
        public Printed(string place, string text)
        {
            Text = text;
            AsProse = new(place, []) { Text = text.Trim() };
            Words = Word().Matches(text).ToArray();
            Numbers = Words.Count(word => Numerals.Read(Cell(word)) is not null || Numerals.IsFailure(word.Value));
        }

        public string Text { get; }

        public Line AsProse { get; }

        public Match[] Words { get; }

        /// <summary>How many of its words are numbers.</summary>
        public int Numbers { get; }

        public Line With(Match[] words) => new(AsProse.Place, [.. words.Select(Cell)]);

        /// <summary>Its words in these columns.</summary>
        public Line At(int[] columns) =>
            new(
                AsProse.Place,
                [
                    .. Enumerable
                        .Range(0, columns[^1] + 1)
                        .Select(column => Array.IndexOf(columns, column) is >= 0 and var i ? Cell(Words[i]) : ""),
                ]
            );

        private static string Cell(Match word) => word.Value.Trim('"');
    }
}
