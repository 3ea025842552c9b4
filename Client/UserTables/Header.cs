namespace Subdiffusion.Client.UserTables;

/// <summary>A line that names a column of sizes and one of errors.</summary>
internal sealed record Header(Line Line, Heading[] Headings)
{
    /// <summary>Null for any other line.</summary>
    public static Header? Of(Line line, Request request)
    {
        // A line with two numbers is a row, even if its words are "h" and "L2".
        if (
            line.Width > Line.MostCells
            || line.Cells.Any(cell => cell.Length > Heading.Longest)
            || line.Cells.Count(cell => Numerals.Read(cell) is not null) >= 2
        )
        {
            return null;
        }

        Heading[] headings = [.. line.Cells[..line.Width].Select(cell => Heading.Of(cell, request))];
        var header = new Header(line, headings);

        // In "alpha = 0.4: L2, H1" the value holds for both.
        string group = "";
        foreach (int i in header.Columns(Role.Error))
        {
            group = headings[i].Group is "" ? group : headings[i].Group;
            headings[i] = headings[i] with { Group = group };
        }

        return header.Columns(Role.Size).Any() && header.Columns(Role.Error).Any() ? header : null;
    }

    /// <summary>Whether there is a header among these lines, with a size under it.</summary>
    public static bool IsAmong(IEnumerable<Line> lines, Request request)
    {
        Header? header = null;
        foreach (Line line in lines)
        {
            if (line.Width > 1 && header?.HasSize(line) == true)
            {
                return true;
            }

            header = Of(line, request) ?? header;
        }

        return false;
    }

    public IEnumerable<int> Columns(Role role) =>
        Enumerable.Range(0, Headings.Length).Where(i => Headings[i].Role == role);

    public bool HasSize(Line line) => HasNumber(line, Role.Size);

    public bool HasNumber(Line line, Role role) => Columns(role).Any(i => Numerals.Read(line[i]) is not null);

    /// <summary>
    /// Where heads of errors repeat, the line above says whose each is, in cells that are merged to the right.
    /// </summary>
    public Header Under(Line? above)
    {
        int[] errors = [.. Columns(Role.Error)];
        if (above is null || errors.DistinctBy(i => Headings[i]).Count() == errors.Length)
        {
            return this;
        }

        return this with
        {
            Headings = [.. Headings.Select((heading, i) => heading.Role == Role.Error ? Grouped(heading, i) : heading)],
        };

        Heading Grouped(Heading heading, int column)
        {
            string group = above.Cells.Take(column + 1).LastOrDefault(cell => cell.Length is > 0 and <= Heading.Longest)
                ?? "";
            return Heading.IsNorm(group)
                ? heading with
                {
                    Name = $"{group} {heading.Name}",
                }
                : heading with
                {
                    Group = group,
                };
        }
    }

    /// <summary>R and pandas print no head over the rows' numbers.</summary>
    public static bool AreNumbered(Line[] rows, int headings) =>
        rows.Length > 1
        && rows.All(row => row.Cells.Length == headings + 1)
        && rows.Select((row, i) => Numerals.Read(row[0]) - i).Distinct().ToArray() is [0 or 1];
}
