using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Interval;

/// <summary>
/// Gaussian elimination with row exchanges, for the indefinite systems that a large reaction gives on long steps.
/// </summary>
internal sealed class PivotedTridiagonal(int size)
{
    private const int MostPasses = 12;

    private readonly Row[] _eliminated = new Row[size];
    private readonly double[] _correction = new double[size];

    /// <summary>
    /// Solves excess_i·d_i + edge_i (d_i − d_{i−1}) + edge_{i+1} (d_i − d_{i+1}) = load_i, where the first and last
    /// edge are 0. Returns false if the matrix is singular to working precision.
    /// </summary>
    public bool Solve(ReadOnlySpan<double> excess, ReadOnlySpan<double> edge, ReadOnlySpan<double> load, Span<double> d)
    {
        // Adding the edges to the excess rounds its low digits away. Refinement in flux form brings them back.
        d.Clear();
        for (int pass = 0; pass < MostPasses; pass++)
        {
            for (int i = 0; i < size; i++)
            {
                double before = i > 0 ? d[i - 1] : 0;
                double after = i < size - 1 ? d[i + 1] : 0;
                double outflow = edge[i] * (d[i] - before) + edge[i + 1] * (d[i] - after);
                _correction[i] = load[i] - excess[i] * d[i] - outflow;
            }

            Eliminate(excess, edge, _correction);
            Vectors.AddScaled(d, 1, _correction);
            if (Vectors.FirstNotFinite(d) < 0 && Vectors.MaxAbs(_correction) <= 1e-10 * Vectors.MaxAbs(d))
            {
                return true;
            }
        }

        return false;
    }

    private void Eliminate(ReadOnlySpan<double> excess, ReadOnlySpan<double> edge, Span<double> b)
    {
        var top = new Row(excess[0] + edge[1], -edge[1], 0);
        for (int i = 0; i < size - 1; i++)
        {
            var bottom = new Row(-edge[i + 1], excess[i + 1] + edge[i + 1] + edge[i + 2], -edge[i + 2]);
            if (Math.Abs(bottom.First) > Math.Abs(top.First))
            {
                (top, bottom) = (bottom, top);
                (b[i], b[i + 1]) = (b[i + 1], b[i]);
            }

            double factor = bottom.First / top.First;
            _eliminated[i] = top;
            top = new Row(bottom.Second - factor * top.Second, bottom.Third - factor * top.Third, 0);
            b[i + 1] -= factor * b[i];
        }

        b[size - 1] /= top.First;
        for (int i = size - 2; i >= 0; i--)
        {
            Row row = _eliminated[i];
            b[i] = (b[i] - row.Second * b[i + 1] - (i + 2 < size ? row.Third * b[i + 2] : 0)) / row.First;
        }
    }

    /// <summary>A row's elements in the pivot's column and the next two.</summary>
    private readonly record struct Row(double First, double Second, double Third);
}
