using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The nodes x_i = left + ih, 0 ≤ i ≤ M, and where the inner ones lie in a vector: cut into one chunk a lane, row by row.
/// At least one place after node M − 1 is padding, which holds 0 in every vector.
/// </summary>
internal sealed class Grid
{
    public Grid(double left, double right, int intervals)
    {
        (Intervals, Spacing, Lanes) = (intervals, (right - left) / intervals, Pack.Count);
        Rows = (intervals + Lanes - 1) / Lanes;
        Nodes = new double[intervals + 1];
        for (int i = 0; i <= intervals; i++)
        {
            Nodes[i] = i == intervals ? right : left + i * Spacing;
        }
    }

    public int Intervals { get; }

    public double Spacing { get; }

    public int Lanes { get; }

    public int Rows { get; }

    public int Width => Rows * Lanes;

    public double[] Nodes { get; }

    public ReadOnlySpan<double> Inner => Nodes.AsSpan(1, Intervals - 1);

    /// <summary>The place of node i, for 0 &lt; i &lt; M.</summary>
    public int Place(int i)
    {
        (int lane, int row) = Math.DivRem(i - 1, Rows);
        return row * Lanes + lane;
    }

    /// <summary>Lays out values at the inner nodes, given in order of x.</summary>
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
}
