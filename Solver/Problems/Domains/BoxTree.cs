namespace Subdiffusion.Solver.Problems;

/// <summary>A rectangle with sides along the axes.</summary>
internal readonly record struct Box(double Left, double Right, double Bottom, double Top)
{
    public static Box Around(params ReadOnlySpan<Vertex> points)
    {
        var box = new Box(points[0].X, points[0].X, points[0].Y, points[0].Y);
        foreach ((double x, double y) in points)
        {
            box = box.With(new(x, x, y, y));
        }

        return box;
    }

    public Box With(Box other) =>
        new(
            Math.Min(Left, other.Left),
            Math.Max(Right, other.Right),
            Math.Min(Bottom, other.Bottom),
            Math.Max(Top, other.Top)
        );

    /// <summary>With a margin of this share of its size.</summary>
    public Box Widened(double share)
    {
        double margin = share * (Right - Left + Top - Bottom);
        return new(Left - margin, Right + margin, Bottom - margin, Top + margin);
    }

    public bool Meets(Box other) =>
        Left <= other.Right && other.Left <= Right && Bottom <= other.Top && other.Bottom <= Top;
}

/// <summary>Boxes, halved again and again, so that those that meet another are found without trying all.</summary>
internal sealed class BoxTree
{
    private readonly int[] _order;

    // The box around each stretch of the order. The halves of stretch k are 2k and 2k + 1.
    private readonly Box[] _around;

    public BoxTree(Box[] boxes)
    {
        _order = [.. Enumerable.Range(0, boxes.Length)];
        _around = new Box[4 * boxes.Length];
        Build(boxes, new double[boxes.Length], 1, 0, boxes.Length);
    }

    /// <summary>Fills the list with the places of the boxes that meet this one.</summary>
    public void Find(Box box, List<int> found)
    {
        found.Clear();
        Find(box, found, 1, 0, _order.Length);
    }

    private void Find(Box box, List<int> found, int stretch, int start, int count)
    {
        if (!_around[stretch].Meets(box))
        {
            return;
        }

        if (count == 1)
        {
            found.Add(_order[start]);
            return;
        }

        Find(box, found, 2 * stretch, start, count / 2);
        Find(box, found, 2 * stretch + 1, start + count / 2, count - count / 2);
    }

    private void Build(Box[] boxes, double[] keys, int stretch, int start, int count)
    {
        Box all = boxes[_order[start]];
        foreach (int index in _order.AsSpan(start, count))
        {
            all = all.With(boxes[index]);
        }

        _around[stretch] = all;
        if (count == 1)
        {
            return;
        }

        bool isWide = all.Right - all.Left > all.Top - all.Bottom;
        for (int i = start; i < start + count; i++)
        {
            Box box = boxes[_order[i]];
            keys[i] = isWide ? box.Left + box.Right : box.Bottom + box.Top;
        }

        Array.Sort(keys, _order, start, count);
        Build(boxes, keys, 2 * stretch, start, count / 2);
        Build(boxes, keys, 2 * stretch + 1, start + count / 2, count - count / 2);
    }
}
