using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// George's nested dissection. The cells are cut into two halves, whose inner nodes are eliminated before those that
/// they share; and so each half. In the plane, the factors of n nodes then have n log n entries.
/// </summary>
internal sealed class Dissection
{
    // Fewer nodes than this are eliminated together. More than the larger number are, in several turns.
    private const int SmallestPart = 12;
    private const int LargestGroup = 48;

    // The median of so many cells stands for that of all.
    private const int Sample = 63;

    private readonly Cells _cells;
    private readonly CancellationToken _cancellation;

    // Along each axis, the least coordinate of each cell. Unlike the centre, it keeps a row of triangles together.
    private readonly double[][] _keys;
    private readonly bool[] _isTaken;
    private readonly int[] _marks;
    private readonly List<int[]> _groups = [];
    private int _mark;

    private Dissection(Cells cells, double[][] coordinates, int[] leftOut, CancellationToken cancellation)
    {
        _cells = cells;
        _cancellation = cancellation;
        _keys = Array.ConvertAll(coordinates, LeastOfEachCell);
        _marks = new int[coordinates[0].Length];
        _isTaken = new bool[_marks.Length];
        Array.ForEach(leftOut, node => _isTaken[node] = true);
    }

    /// <summary>Groups of nodes in the order of their elimination: all nodes but those left out.</summary>
    public static List<int[]> Groups(Cells cells, double[][] coordinates, int[] leftOut, CancellationToken cancellation)
    {
        var dissection = new Dissection(cells, coordinates, leftOut, cancellation);
        dissection.Dissect([.. Enumerable.Range(0, cells.Count)]);
        return dissection._groups;
    }

    private void Dissect(Span<int> part)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (
            part.Length <= 4 * SmallestPart
            && Shared(part, part) is var all
            && (all.Count <= SmallestPart || part.Length == 1)
        )
        {
            Take(all);
            AddGroups(all);
            return;
        }

        // The cut is made across the axis that gives the fewer nodes, since cells may be long and thin.
        (int Axis, List<int> Nodes)? best = null;
        int half = 0;
        for (int axis = 0; axis < _keys.Length; axis++)
        {
            half = Halve(part, _keys[axis]);
            List<int> nodes = Shared(part[..half], part[half..]);
            best = best is null || nodes.Count <= best.Value.Nodes.Count ? (axis, nodes) : best;
        }

        half = best!.Value.Axis == _keys.Length - 1 ? half : Halve(part, _keys[best.Value.Axis]);
        List<int> separator =
            best.Value.Axis == _keys.Length - 1 ? best.Value.Nodes : Shared(part[..half], part[half..]);
        Take(separator);
        Dissect(part[..half]);
        Dissect(part[half..]);
        AddGroups(separator);
    }

    /// <summary>Puts the cells below the median first, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Halve(Span<int> part, double[] keys)
    {
        Span<double> sample = stackalloc double[Math.Min(Sample, 1 + part.Length / 2)];
        for (int i = 0; i < sample.Length; i++)
        {
            // The golden ratio keeps the sample out of step with the rows of a lattice.
            sample[i] = keys[part[(int)((i + 0.5) * 0.6180339887498949 % 1 * part.Length)]];
        }

        sample.Sort();
        double median = sample[sample.Length / 2] - 1e-9 * (sample[^1] - sample[0]);
        int below = 0;
        for (int i = 0; i < part.Length; i++)
        {
            if (keys[part[i]] < median)
            {
                (part[below], part[i]) = (part[i], part[below]);
                below++;
            }
        }

        if (below > part.Length / 5 && below < part.Length - part.Length / 5)
        {
            return below;
        }

        // Many cells tie, or the sample misled.
        var all = new double[part.Length];
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = keys[part[i]];
        }

        all.AsSpan().Sort(part);
        return part.Length / 2;
    }

    /// <summary>The nodes that lie in both sets of cells, and are not taken yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> Shared(ReadOnlySpan<int> some, ReadOnlySpan<int> others)
    {
        int mark = ++_mark;
        foreach (int cell in some)
        {
            foreach (int node in _cells[cell])
            {
                _marks[node] = mark;
            }
        }

        List<int> shared = [];
        foreach (int cell in others)
        {
            foreach (int node in _cells[cell])
            {
                if (_marks[node] == mark && !_isTaken[node])
                {
                    _marks[node] = 0;
                    shared.Add(node);
                }
            }
        }

        return shared;
    }

    private void Take(List<int> nodes) => nodes.ForEach(node => _isTaken[node] = true);

    private void AddGroups(List<int> nodes)
    {
        int groups = (nodes.Count + LargestGroup - 1) / LargestGroup;
        if (groups > 0)
        {
            _groups.AddRange(nodes.Chunk((nodes.Count + groups - 1) / groups));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] LeastOfEachCell(double[] coordinate)
    {
        var least = new double[_cells.Count];
        for (int cell = 0; cell < least.Length; cell++)
        {
            least[cell] = double.PositiveInfinity;
            foreach (int node in _cells[cell])
            {
                least[cell] = Math.Min(least[cell], coordinate[node]);
            }
        }

        return least;
    }
}
