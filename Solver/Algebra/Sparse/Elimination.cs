using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>Nodes that are eliminated together, and the later ones that they are coupled with by then.</summary>
/// <param name="Nodes">In the order of their elimination.</param>
/// <param name="Pivots">How many of them are eliminated here.</param>
/// <param name="Children">The earlier fronts whose remainders are added to this one.</param>
internal sealed record Front(int[] Nodes, int Pivots, int[] Children)
{
    /// <summary>How many nodes remain.</summary>
    public int Rest => Nodes.Length - Pivots;
}

/// <summary>The plan for factoring any matrix of one pattern, without the rows and columns of some fixed nodes.</summary>
internal sealed class Elimination
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Elimination(
        SparsePattern pattern,
        Cells cells,
        double[][] coordinates,
        int[] fixedNodes,
        CancellationToken cancellation
    )
    {
        List<int[]> groups = Dissection.Groups(cells, coordinates, fixedNodes, cancellation);
        Pattern = pattern;
        FixedNodes = fixedNodes;
        Fronts = new Front[groups.Count];
        FrontOf = new int[pattern.Size];
        Array.Fill(FrontOf, -1);
        var turnOf = new int[pattern.Size];
        for (int f = 0, turn = 0; f < groups.Count; f++)
        {
            foreach (int node in groups[f])
            {
                FrontOf[node] = f;
                turnOf[node] = turn++;
            }
        }

        var children = new List<int>?[groups.Count];
        var lastSeenBy = new int[pattern.Size];
        Array.Fill(lastSeenBy, -1);
        List<int> rest = [];
        for (int f = 0; f < groups.Count; f++)
        {
            cancellation.ThrowIfCancellationRequested();
            rest.Clear();
            foreach (int node in groups[f])
            {
                Collect(pattern.Neighbours(node), f, lastSeenBy, rest);
            }

            foreach (int child in children[f] ?? [])
            {
                Collect(Fronts[child].Nodes, f, lastSeenBy, rest);
            }

            int[] later = [.. rest];
            Array.Sort(Array.ConvertAll(later, node => turnOf[node]), later);
            Fronts[f] = new([.. groups[f], .. later], groups[f].Length, [.. children[f] ?? []]);
            if (rest.Count > 0)
            {
                (children[FrontOf[later[0]]] ??= []).Add(f);
            }
        }

        Mirror = Mirrors(pattern, cells);
        Widest = Fronts.Select(front => front.Nodes.Length).DefaultIfEmpty().Max();

        // Fitted: the products run at several times the pace of a solve, which waits for memory.
        double entries = Fronts.Sum(front => (double)front.Pivots * front.Nodes.Length);
        double products = Fronts.Sum(front => (double)front.Pivots * front.Nodes.Length * front.Nodes.Length);
        SolvesPerFactoring = 6 + 0.1 * products / Math.Max(1, entries);
    }

    public SparsePattern Pattern { get; }

    public int[] FixedNodes { get; }

    /// <summary>In the order of elimination.</summary>
    public Front[] Fronts { get; }

    /// <summary>The front that eliminates each node; −1 for a fixed one.</summary>
    public int[] FrontOf { get; }

    /// <summary>For the entry (i, j), the entry (j, i).</summary>
    public int[] Mirror { get; }

    /// <summary>The most nodes in a front.</summary>
    public int Widest { get; }

    /// <summary>About how many solves take as long as factoring does.</summary>
    public double SolvesPerFactoring { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Mirrors(SparsePattern pattern, Cells cells)
    {
        var mirror = new int[pattern.Columns.Length];
        int size = cells.Size;
        for (int first = 0; first < pattern.Slots.Length; first += size * size)
        {
            for (int a = 0; a < size; a++)
            {
                for (int b = 0; b < size; b++)
                {
                    mirror[pattern.Slots[first + a * size + b]] = pattern.Slots[first + b * size + a];
                }
            }
        }

        return mirror;
    }

    /// <summary>Adds the nodes of later fronts to the rest, each once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(ReadOnlySpan<int> nodes, int front, int[] lastSeenBy, List<int> rest)
    {
        foreach (int node in nodes)
        {
            if (FrontOf[node] > front && lastSeenBy[node] != front)
            {
                lastSeenBy[node] = front;
                rest.Add(node);
            }
        }
    }
}
