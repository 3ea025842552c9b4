using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Where the inner nodes 0 &lt; i &lt; M lie in a vector: cut into one chunk a lane, row by row.
/// At least one place after node M − 1 is padding, which holds 0 in every vector.
/// </summary>
internal sealed class LaneLayout(int intervals)
{
    public int Intervals => intervals;

    public int Lanes { get; } = Pack.Count;

    public int Rows { get; } = (intervals + Pack.Count - 1) / Pack.Count;

    public int Width => Rows * Lanes;

    /// <summary>The place of node i.</summary>
    public int Place(int i)
    {
        (int lane, int row) = Math.DivRem(i - 1, Rows);
        return row * Lanes + lane;
    }

    /// <summary>Lays out values at the inner nodes, given in order of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(ReadOnlySpan<double> inner, Pinned vector)
    {
        Span<double> target = vector.Span;
        for (int lane = 0, i = 0; i < inner.Length; lane++)
        {
            for (int place = lane, end = Math.Min(inner.Length, i + Rows); i < end; i++, place += Lanes)
            {
                target[place] = inner[i];
            }
        }
    }

    /// <summary>The reverse of <see cref="Scatter"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(Pinned vector, Span<double> inner)
    {
        Span<double> source = vector.Span;
        for (int lane = 0, i = 0; i < inner.Length; lane++)
        {
            for (int place = lane, end = Math.Min(inner.Length, i + Rows); i < end; i++, place += Lanes)
            {
                inner[i] = source[place];
            }
        }
    }
}
