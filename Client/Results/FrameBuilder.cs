namespace Subdiffusion.Client.Results;

/// <summary>Makes a frame of some rows, a column at a time.</summary>
internal sealed class FrameBuilder<TRow>(IReadOnlyList<TRow> rows)
{
    public Frame Frame { get; } = new(rows.Count);

    public FrameBuilder<TRow> Text(string name, Func<TRow, string?> value)
    {
        Frame.Add(name, rows.Select(value).ToArray());
        return this;
    }

    public FrameBuilder<TRow> Add<T>(string name, Func<TRow, T?> value)
        where T : struct
    {
        Frame.Add(name, rows.Select(value).ToArray());
        return this;
    }
}
