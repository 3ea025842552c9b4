namespace Subdiffusion.Client.SweepFiles;

/// <summary>A YAML node with its place. Scalars stay text, so that no digit is lost to type inference.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>The nodes it stands for once its aliases are written out.</summary>
    public abstract long Size { get; }

    /// <summary>A list's items, or this node as a list of one.</summary>
    public IReadOnlyList<Node> AsList => (this as ListNode)?.Items ?? [this];
}

/// <summary><paramref name="Place"/> is that of the text, inside any quotation marks.</summary>
internal sealed record TextNode(string Text, Place Place) : Node(Place)
{
    public override long Size => 1 + Text.Length / 16;
}

internal sealed record ListNode(List<Node> Items, Place Place) : Node(Place)
{
    public override long Size { get; } = 1 + Items.Sum(item => item.Size);
}

/// <summary><paramref name="Name"/> is the key in lower case, with Greek letters spelt out.</summary>
internal sealed record Entry(string Name, TextNode Key, Node Value);

internal sealed record MapNode(List<Entry> Entries, Place Place) : Node(Place)
{
    public override long Size { get; } = 1 + Entries.Sum(entry => 1 + entry.Value.Size);

    public Node? this[string name] => Entries.Find(entry => entry.Name == name)?.Value;

    public Node? this[Key key] => this[key.Name];

    public MapNode Without(Func<string, bool> dropped) => new([.. Entries.Where(entry => !dropped(entry.Name))], Place);
}
