using Subdiffusion.Solver.Formulas;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads YAML or JSON into nodes: aliases and merge keys resolved, doubled keys reported, and the limits held.</summary>
internal sealed class YamlReader
{
    public const int MaxDepth = 16,
        MaxNodes = 300_000;

    private readonly Parser _parser;
    private readonly string _file;
    private readonly Faults _faults;
    private readonly Dictionary<string, Node> _anchors = [];
    private long _nodes;
    private Place _lastOpened;

    private YamlReader(string text, string file, Faults faults) =>
        (_parser, _file, _faults, _lastOpened) = (new Parser(new StringReader(text)), file, faults, new(file, 1, 1));

    /// <summary>Null for a file with nothing in it.</summary>
    public static Node? Read(string text, string file, Faults faults)
    {
        string[] lines = Array.ConvertAll(text.ReplaceLineEndings("\n").Split('\n'), AsTyped);
        CheckLines(lines, file, faults);
        var reader = new YamlReader(string.Join('\n', lines), file, faults);
        try
        {
            return reader.Document();
        }
        catch (Exception e) when (e is YamlException or InvalidOperationException or ArgumentException)
        {
            throw faults.Fatal(
                e is YamlException located ? reader.Here(located.Start) : reader._lastOpened,
                $"this is not valid YAML ({(e is YamlException ? e.Message.TrimEnd('.') : "a bracket or quotation mark is left open")}); "
                    + "check the indentation and the brackets. Put a formula or other text in single quotes "
                    + "if it has `:` or `#`, or begins with `*`, `@`, `|` or `{`"
            );
        }
    }

    // Without the fence or the odd spaces that come along when a file is copied from a page.
    private static string AsTyped(string line) =>
        line.StartsWith("```", StringComparison.Ordinal)
            ? ""
            : line.Replace('\u00A0', ' ')
                .Replace('\u202F', ' ')
                .Replace('\u2009', ' ')
                .Replace("\u200B", "", StringComparison.Ordinal)
                .Replace("\uFEFF", "", StringComparison.Ordinal)
                .TrimEnd(' ', '\t');

    private static void CheckLines(string[] lines, string file, Faults faults)
    {
        // JSON may be indented with tabs, and YAML may not.
        bool json = lines
            .FirstOrDefault(line => line.Length > 0 && line[0] != '#' && line != "---")
            ?.TrimStart()
            .StartsWith('{')
            ?? false;
        for (int i = 0, open = 0; i < lines.Length; i++)
        {
            string line = lines[i],
                content = line.TrimStart(' ', '\t');
            int tab = line.AsSpan(0, line.Length - content.Length).IndexOf('\t');
            if (tab >= 0 && !json && content[0] != '#')
            {
                faults.Add(new(file, i + 1, tab + 1), "a tab is used as indentation; use spaces");
            }

            // Reading goes on as if they were spaces, to find the file's other faults.
            lines[i] =
                tab < 0
                    ? line
                    : line[..^content.Length].Replace("\t", json ? " " : "  ", StringComparison.Ordinal) + content;

            // The YAML scanner takes quadratic time over deep brackets, before any node could be counted.
            for (int j = 0; j < line.Length && !(line[j] == '#' && (j == 0 || line[j - 1] == ' ')); j++)
            {
                open = Math.Max(
                    0,
                    open
                        + line[j] switch
                        {
                            '[' or '{' => 1,
                            ']' or '}' => -1,
                            _ => 0,
                        }
                );
                if (open > 8 * MaxDepth)
                {
                    throw faults.Fatal(new(file, i + 1, j + 1), TooDeep);
                }
            }
        }
    }

    private static string TooDeep => $"lists and mappings nest deeper than the limit of {MaxDepth}; flatten them";

    // `[max(1, 2), 3]` is three items to YAML and two to its writer.
    private static void AddItem(List<Node> items, Node next)
    {
        if (items is [.., TextNode last] && next is TextNode more && IsOpen(last))
        {
            items[^1] = last with { Text = $"{last.Text}, {more.Text}" };
        }
        else
        {
            items.Add(next);
        }
    }

    private static bool IsOpen(TextNode node) =>
        node.Text.Length <= FormulaParser.MaxLength && node.Text.AsSpan().Count('(') > node.Text.AsSpan().Count(')');

    private Place Here(Mark mark) => new(_file, (int)mark.Line, (int)mark.Column);

    private Node? Document()
    {
        Node? root = null;
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            Node next = Value(0);
            _parser.Consume<DocumentEnd>();
            if (next is not TextNode { Text: "" })
            {
                root = root is null
                    ? next
                    : throw _faults.Fatal(
                        next.Place,
                        "a second YAML document starts here; keep one sweep a file, or join them with `cases`"
                    );
            }
        }

        return root;
    }

    private Node Value(int depth)
    {
        ParsingEvent next = _parser.Consume<ParsingEvent>();
        Place place = Here(next.Start);
        _lastOpened = next is SequenceStart or MappingStart ? place : _lastOpened;
        Node node =
            depth > MaxDepth
                ? throw _faults.Fatal(place, TooDeep)
                : next switch
                {
                    AnchorAlias alias => _anchors.GetValueOrDefault(alias.Value.Value)
                        ?? throw _faults.Fatal(
                            place,
                            $"no anchor {Faults.Quote("&" + alias.Value)} comes before this alias; define it first, or quote the text"
                        ),
                    Scalar scalar => Text(scalar, place),
                    SequenceStart => List(place, depth),
                    _ => Map(place, depth, next is MappingStart { Style: MappingStyle.Flow }),
                };

        _nodes += next is AnchorAlias ? node.Size : 1;
        if (_nodes > MaxNodes)
        {
            throw _faults.Fatal(
                place,
                $"with its aliases written out, the file passes the limit of {MaxNodes:N0} values; use ranges, and fewer aliases"
            );
        }

        if (next is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor.Value] = node;
        }

        return node;
    }

    private static TextNode Text(Scalar scalar, Place place) =>
        scalar switch
        {
            { Style: ScalarStyle.SingleQuoted or ScalarStyle.DoubleQuoted } => new(scalar.Value.Trim(), place.Plus(1)),
            { Style: ScalarStyle.Plain, Value: "null" or "Null" or "NULL" or "~" } => new("", place),
            { Value: ['“' or '„' or '‘' or '‚' or '«' or '”' or '’', .. var inner, '”' or '“' or '’' or '‘' or '»'] } =>
                new(inner.Trim(), place.Plus(1)),
            _ => new(scalar.Value.Trim(), place),
        };

    private ListNode List(Place place, int depth)
    {
        var items = new List<Node>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            AddItem(items, Value(depth + 1));
        }

        return new(items, place);
    }

    private MapNode Map(Place place, int depth, bool flow)
    {
        List<Entry> entries = [],
            merged = [];
        var seen = new Dictionary<string, Place>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Node keyNode = Value(depth + 1),
                value = Value(depth + 1);
            if (keyNode is not TextNode key)
            {
                _faults.Add(keyNode.Place, "a key must be a plain name");
            }
            else if (key.Text == "<<" && value.AsList.All(item => item is MapNode))
            {
                merged.AddRange(value.AsList.SelectMany(item => ((MapNode)item).Entries));
            }
            else if (
                flow
                && value is TextNode { Text: "" }
                && entries is [.., { Value: TextNode { Text.Length: <= FormulaParser.MaxLength } last }]
                && (IsOpen(last) || key.Text is [>= '0' and <= '9', ..])
            )
            {
                // The comma of `{exact: omega(2, t)}` or `{from: 0,5}`, which YAML took for the end of the entry.
                entries[^1] = entries[^1] with { Value = last with { Text = $"{last.Text},{key.Text}" } };
            }
            else if (!seen.TryAdd(Spelling.Fold(key.Text), key.Place))
            {
                _faults.Add(
                    key.Place,
                    $"{Faults.Quote(key.Text)} is given twice, first on line {seen[Spelling.Fold(key.Text)].Line}; keep one, or put both values in a list"
                );
            }
            else
            {
                entries.Add(new(Spelling.Fold(key.Text), key, value));
            }
        }

        return new([.. entries, .. merged.Where(entry => seen.TryAdd(entry.Name, entry.Key.Place))], place);
    }
}
