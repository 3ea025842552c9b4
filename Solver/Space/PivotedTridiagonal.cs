namespace Subdiffusion.Solver.Space;

/// <summary>Gaussian elimination with row exchanges, for the indefinite systems that a large reaction gives on long steps.</summary>
internal sealed class PivotedTridiagonal(int size)
{
    private readonly double[] _diagonal = new double[size],
        _upper = new double[size],
        _second = new double[size],
        _correction = new double[size];

    /// <summary>
    /// Solves excess_i·d_i + edge_i (d_i − d_{i−1}) + edge_{i+1} (d_i − d_{i+1}) = load_i, where the first and last edge are 0.
    /// Returns false if the matrix is singular to working precision.
    /// </summary>
    public bool Solve(ReadOnlySpan<double> excess, ReadOnlySpan<double> edge, ReadOnlySpan<double> load, Span<double> d)
    {
        // Adding the edges to the excess rounds its low digits away. Refinement with the residual in flux form brings them back.
        d.Clear();
        for (int pass = 0; pass < 12; pass++)
        {
            for (int i = 0; i < size; i++)
            {
                double before = i > 0 ? d[i - 1] : 0,
                    after = i < size - 1 ? d[i + 1] : 0;
                _correction[i] =
                    load[i] - excess[i] * d[i] - (edge[i] * (d[i] - before) + edge[i + 1] * (d[i] - after));
            }

            Eliminate(excess, edge, _correction);
            double change = 0,
                magnitude = 0;
            for (int i = 0; i < size; i++)
            {
                d[i] += _correction[i];
                (change, magnitude) = (Math.Max(change, Math.Abs(_correction[i])), Math.Max(magnitude, Math.Abs(d[i])));
            }

            if (change <= 1e-10 * magnitude && double.IsFinite(magnitude))
            {
                return true;
            }
        }

        return false;
    }

    private void Eliminate(ReadOnlySpan<double> excess, ReadOnlySpan<double> edge, Span<double> b)
    {
        (double diagonal, double upper) = (excess[0] + edge[1], -edge[1]);
        for (int i = 0; i < size - 1; i++)
        {
            (double A, double B, double C) top = (diagonal, upper, 0),
                bottom = (-edge[i + 1], excess[i + 1] + edge[i + 1] + edge[i + 2], -edge[i + 2]);
            if (Math.Abs(bottom.A) > Math.Abs(top.A))
            {
                (top, bottom, b[i], b[i + 1]) = (bottom, top, b[i + 1], b[i]);
            }

            double factor = bottom.A / top.A;
            (_diagonal[i], _upper[i], _second[i]) = top;
            (diagonal, upper) = (bottom.B - factor * top.B, bottom.C - factor * top.C);
            b[i + 1] -= factor * b[i];
        }

        b[size - 1] /= diagonal;
        for (int i = size - 2; i >= 0; i--)
        {
            b[i] = (b[i] - _upper[i] * b[i + 1] - (i + 2 < size ? _second[i] * b[i + 2] : 0)) / _diagonal[i];
        }
    }
}
