using Subdiffusion.Solver.Formulas;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>
/// Reads YAML or JSON into nodes: aliases and merge keys resolved, doubled keys reported, and the limits held.
/// </summary>
internal sealed class YamlReader
{
    public const int MaxNodes = 300_000;

    private readonly Parser _parser;
    private readonly string _file;
    private readonly Faults _faults;
    private readonly Dictionary<string, Node> _anchors = [];
    private long _nodes;
    private Place _lastOpened;

    private YamlReader(string text, string file, Faults faults)
    {
        _parser = new Parser(new StringReader(text));
        _file = file;
        _faults = faults;
        _lastOpened = new(file, 1, 1);
    }

    /// <summary>Null for a file with nothing in it.</summary>
    public static Node? Read(string text, string file, Faults faults)
    {
        var reader = new YamlReader(YamlLines.Clean(text, file, faults), file, faults);
        try
        {
            return reader.Document();
        }
        catch (YamlException e)
        {
            throw faults.Fatal(reader.Here(e.Start), NotYaml(e.Message.TrimEnd('.')));
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            throw faults.Fatal(reader._lastOpened, NotYaml("a bracket or quotation mark is left open"));
        }
    }

    private static string NotYaml(string cause) =>
        $"this is not valid YAML ({cause}); check the indentation and the brackets. Put a formula or other text in "
        + "single quotes if it has `:` or `#`, or begins with `*`, `@`, `|` or `{`";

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
        node.Text.Length <= Syntax.MaxLength && node.Text.AsSpan().Count('(') > node.Text.AsSpan().Count(')');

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
        if (depth > YamlLines.MaxDepth)
        {
            throw _faults.Fatal(place, YamlLines.TooDeep);
        }

        Node node = next switch
        {
            AnchorAlias alias => Anchored(alias.Value.Value, place),
            Scalar scalar => Text(scalar, place),
            SequenceStart => List(place, depth),
            _ => Map(place, depth, next is MappingStart { Style: MappingStyle.Flow }),
        };

        _nodes += next is AnchorAlias ? node.Size : 1;
        if (_nodes > MaxNodes)
        {
            throw _faults.Fatal(
                place,
                $"with its aliases written out, the file passes the limit of {MaxNodes:N0} values; "
                    + "use ranges, and fewer aliases"
            );
        }

        if (next is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor.Value] = node;
        }

        return node;
    }

    private Node Anchored(string anchor, Place place) =>
        _anchors.GetValueOrDefault(anchor)
        ?? throw _faults.Fatal(
            place,
            $"no anchor {Faults.Quote("&" + anchor)} comes before this alias; define it first, or quote the text"
        );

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
        List<Entry> entries = [];
        List<Entry> merged = [];
        var seen = new Dictionary<string, Place>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Node keyNode = Value(depth + 1);
            Node value = Value(depth + 1);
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
                && entries is [.., { Value: TextNode { Text.Length: <= Syntax.MaxLength } last }]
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
                    $"{Faults.Quote(key.Text)} is given twice, first on line {seen[Spelling.Fold(key.Text)].Line}; "
                        + "keep one, or put both values in a list"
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
