using System.Text.RegularExpressions;
using Subdiffusion.Client.SweepFiles;

namespace Subdiffusion.Client.UserTables;

/// <summary>A row of the table, with merged cells filled in.</summary>
/// <param name="Line">Where it comes from.</param>
/// <param name="Title">Of its block.</param>
/// <param name="Cells">By the names of their columns, with what titles and heads assign.</param>
internal sealed record TableRow(Line Line, string? Title, Dictionary<string, string> Cells)
{
    public string this[string column] => Cells.GetValueOrDefault(column, "");
}

/// <summary>Tells a table's rows from its titles, headers, rules and footers.</summary>
internal sealed partial class TableRows
{
    /// <summary>The column for words above the heads of errors that assign nothing.</summary>
    private const string GroupColumn = "column";

    private readonly Request _request;
    private readonly List<string> _warnings;
    private readonly OrderedDictionary<string, Heading> _headings = [];
    private readonly Dictionary<string, string> _assigned = [];
    private readonly Dictionary<string, string> _above = [];
    private Header? _first;
    private Header? _checked;
    private string? _title;

    public TableRows(IEnumerable<Line> lines, Request request, List<string> warnings)
    {
        _request = request;
        _warnings = warnings;
        Header? header = null;
        Line? previous = null;
        foreach (Line line in lines.Where(line => !line.IsEmpty))
        {
            if (Header.Of(line, request) is { } next)
            {
                header = Named(next.Under(previous));
            }
            else if (header is not null && IsRow(line, header))
            {
                Check(header);
                Add(line, header);
            }
            else
            {
                ReadTitle(line);
            }

            previous = line;
        }

        // What a title says of the whole table matters only to --order.
        foreach (
            string name in _assigned.Keys.Where(name =>
                request.OrderUses(name) || Rows.DistinctBy(row => row[name]).Count() > 1
            )
        )
        {
            _headings.TryAdd(name, new(name, Role.Setting));
        }
    }

    public List<TableRow> Rows { get; } = [];

    public IEnumerable<Heading> Headings => _headings.Values;

    /// <summary>The first header that has rows.</summary>
    public Line HeaderLine => _first!.Line;

    /// <summary>Whether a line sums up those above it, as "predicted" does.</summary>
    public static bool IsSummary(string text) => Summary().IsMatch(text);

    private static bool IsRow(Line line, Header header) =>
        !line.IsComment
        && !Total().IsMatch(line.Text)
        && (header.HasSize(line) || (header.HasNumber(line, Role.Error) && !IsSummary(line.Text)));

    private static Header Named(Header header) =>
        header with
        {
            Headings =
            [
                .. header.Headings.Select(
                    (one, i) => one.Name.Length == 0 ? one with { Name = $"{GroupColumn}_{i + 1}" } : one
                ),
            ],
        };

    private static bool IsUsed(Heading heading) => heading.Role is not (Role.Order or Role.Unused);

    private void Check(Header header)
    {
        if (ReferenceEquals(header, _checked))
        {
            return;
        }

        Heading[] used = [.. header.Headings.Where(IsUsed)];
        if (
            used.GroupBy(one => (one.Name.ToUpperInvariant(), one.Group)).FirstOrDefault(same => same.Count() > 1) is
            { } twins
        )
        {
            string name = twins.First().Name;
            throw header.Line.Fault(
                $"two columns are headed {Faults.Quote(name)}; "
                    + "give each a name of its own, or a value such as `error, alpha = 0.4`"
            );
        }

        _first ??= header;
        _checked = header;
        if (!used.Select(one => one.Name).ToHashSet().SetEquals(_first.Headings.Where(IsUsed).Select(one => one.Name)))
        {
            throw header.Line.Fault(
                $"this table has other columns than the one at {_first.Line.Place}; judge one at a time"
            );
        }

        Array.ForEach(used, heading => Declare(heading with { Group = "" }, header.Line));
    }

    private void Declare(Heading heading, Line line)
    {
        if (_headings.TryAdd(heading.Name, heading) && _headings.Count > Line.MostCells)
        {
            throw line.Fault($"the table passes the limit of {Line.MostCells} columns");
        }
    }

    private void ReadTitle(Line line)
    {
        (string Name, string Value)[] values = [.. Assignments.In(line.Text)];
        foreach (
            (string name, string value) in values.Where(pair =>
                _assigned.Count < Line.MostCells && IsUsed(Heading.Of(pair.Name, _request))
            )
        )
        {
            _assigned[NameOf(name)] = value;
        }

        if (Rows.Count > 0 && values is [] && !line.IsComment && !IsSummary(line.Text) && Digits().Count(line.Text) > 1)
        {
            _warnings.Add($"{line.Place}: this line has numbers but is no row of the table, and was passed over");
        }

        if (!IsSummary(line.Text) && line.Text.Length <= Heading.Longest)
        {
            _title = line.Text.TrimStart('#', '%', ' ');
        }
    }

    private string NameOf(string assigned) => Heading.Of(assigned, _request).Name;

    private void Add(Line line, Header header)
    {
        if (line.Width > header.Headings.Length)
        {
            throw line.Fault(
                $"this line has {line.Width} cells under {header.Headings.Length} heads; "
                    + "give each column a head. With decimal commas, separate the cells by semicolons"
            );
        }

        var shared = new Dictionary<string, string>(_assigned);
        foreach (int column in header.Columns(Role.Setting).Concat(header.Columns(Role.Size)))
        {
            // A merged cell is saved in its first row, and as blanks below.
            string name = header.Headings[column].Name;
            string cell =
                Assignments.In(line[column]).ToArray() is [var only] && NameOf(only.Name) == name
                    ? only.Value
                    : line[column];
            shared[name] = _above[name] = cell.Length > 0 ? cell : _above.GetValueOrDefault(name, "");
        }

        foreach (
            IGrouping<string, int> group in header
                .Columns(Role.Error)
                .GroupBy(i => string.Join(", ", ValuesOf(header.Headings[i].Group)))
        )
        {
            var cells = new Dictionary<string, string>(shared);
            foreach ((string name, string value) in ValuesOf(header.Headings[group.First()].Group))
            {
                Declare(new(name, Role.Setting), header.Line);
                cells[name] = value;
            }

            foreach (int column in group)
            {
                cells[header.Headings[column].Name] = line[column];
            }

            Rows.Add(new(line, _title, cells));
        }

        if (Rows.Count > Line.MostLines)
        {
            throw line.Fault($"the table passes the limit of {Line.MostLines} points");
        }
    }

    /// <summary>What the words above or in the head of a column of errors say of it.</summary>
    private (string Name, string Value)[] ValuesOf(string group)
    {
        (string, string)[] values = [.. Assignments.In(group).Select(pair => (NameOf(pair.Name), pair.Value))];
        string rest = Assignments.Without(group);
        return rest.Length == 0 || _headings.ContainsKey(rest) ? values : [(GroupColumn, rest), .. values];
    }

    [GeneratedRegex(
        @"^\W*(order|rate|eoc|predicted|expected|theor\w*|verdict|mean|average|total|sum|fit|fitted|slope)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Summary();

    // Unlike other summaries, it may have a number under the sizes.
    [GeneratedRegex("^(total|sum):?,", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    [GeneratedRegex(@"(?<![\w.])[0-9][0-9.]*")]
    private static partial Regex Digits();
}
