using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Small sets of nodes, all of one size. The nodes of a cell are coupled with each other, and no others are.
/// </summary>
/// <param name="Nodes">Cell after cell.</param>
/// <param name="Size">The nodes in each.</param>
internal sealed record Cells(int[] Nodes, int Size)
{
    public int Count => Nodes.Length / Size;

    public ReadOnlySpan<int> this[int cell] => Nodes.AsSpan(cell * Size, Size);
}

/// <summary>Where the matrices that are assembled from some cells have entries, row after row. It is symmetric.</summary>
internal sealed class SparsePattern
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparsePattern(Cells cells, int size, CancellationToken cancellation)
    {
        (int[] firstUse, int[] uses) = UsesByNode(cells, size);
        Starts = new int[size + 1];
        Slots = new int[cells.Nodes.Length * cells.Size];
        List<int> columns = new(2 * cells.Nodes.Length);

        // The latest entry in each column, which is in the current row if it is not before that row's start.
        var latest = new int[size];
        Array.Fill(latest, -1);
        for (int row = 0; row < size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int use in uses.AsSpan(firstUse[row]..firstUse[row + 1]))
            {
                ReadOnlySpan<int> cell = cells[use / cells.Size];
                for (int b = 0; b < cell.Length; b++)
                {
                    if (latest[cell[b]] < Starts[row])
                    {
                        latest[cell[b]] = columns.Count;
                        columns.Add(cell[b]);
                    }

                    Slots[use * cells.Size + b] = latest[cell[b]];
                }
            }

            Starts[row + 1] = columns.Count;
        }

        Columns = [.. columns];
    }

    /// <summary>The number of rows.</summary>
    public int Size => Starts.Length - 1;

    /// <summary>The first entry of each row, and then the number of entries.</summary>
    public int[] Starts { get; }

    /// <summary>The column of each entry, in no order within a row.</summary>
    public int[] Columns { get; }

    /// <summary>Cell after cell, the entries that its own small matrix adds to, row after row.</summary>
    public int[] Slots { get; }

    public ReadOnlySpan<int> Neighbours(int row) => Columns.AsSpan(Starts[row]..Starts[row + 1]);

    public int Entry(int row, int column) => Starts[row] + Neighbours(row).IndexOf(column);

    /// <summary>The places in the list of cells at which each node stands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] First, int[] Uses) UsesByNode(Cells cells, int size)
    {
        var first = new int[size + 1];
        foreach (int node in cells.Nodes)
        {
            first[node]++;
        }

        for (int node = 0; node < size; node++)
        {
            first[node + 1] += first[node];
        }

        var uses = new int[cells.Nodes.Length];
        for (int use = uses.Length - 1; use >= 0; use--)
        {
            uses[--first[cells.Nodes[use]]] = use;
        }

        return (first, uses);
    }
}
