using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>Writes a stretch of one column of a matrix, from row <paramref name="first"/> on.</summary>
internal delegate void ColumnReader(int column, int first, Span<double> values);

/// <summary>R of A = Q R for a tall A, so that |A z| = |R z| without the cancellation of zᵀ AᵀA z.</summary>
internal sealed class TriangularFactor(int columns, Workspace workspace, CancellationToken cancellation)
{
    // So few that a tile stays in the fastest cache.
    private const int TileRows = 64;

    private readonly int _stride = Pack.Padded(columns);
    private readonly Pinned _r = workspace.Rent(columns * Pack.Padded(columns));
    private readonly Pinned _tile = workspace.Rent(TileRows * Pack.Padded(columns));

    public double this[int row, int column] => _r[row * _stride + column];

    /// <summary>Adds the rows of a matrix, each times the root of its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRows(ColumnReader read, double[] weights)
    {
        Span<double> tile = _tile.Span;
        Span<double> roots = stackalloc double[TileRows];
        Span<double> buffer = stackalloc double[TileRows];
        for (int first = 0; first < weights.Length && columns > 0; first += TileRows)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(TileRows, weights.Length - first);
            for (int i = 0; i < count; i++)
            {
                roots[i] = Math.Sqrt(weights[first + i]);
            }

            Span<double> column = buffer[..count];
            for (int j = 0; j < columns; j++)
            {
                read(j, first, column);
                for (int i = 0, place = j, stride = _stride; i < column.Length; i++, place += stride)
                {
                    tile[place] = roots[i] * column[i];
                }
            }

            tile[(count * _stride)..].Clear();
            ReflectionKernel.Fold(_r, _tile, columns);
        }
    }
}
