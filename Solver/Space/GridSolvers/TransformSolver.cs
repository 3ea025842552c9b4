using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Inverts a separable operator whose modes are waves, in M² log M operations: it transforms in x and in y, divides by
/// λ_x + λ_y + s, and transforms back. Each transform takes a narrow strip, which stays in cache.
/// </summary>
internal sealed unsafe class TransformSolver
{
    private readonly Grid _grid;
    private readonly WaveModes _inX;
    private readonly WaveModes _inY;
    private readonly double[] _eigenvaluesInX;
    private readonly int _tilesInX;
    private readonly double[] _memory;

    // What a transform uses up, and what it gives.
    private readonly double* _strip;
    private readonly double* _modes;

    // The rows past the last whole tile, with rows of 0 after them.
    private readonly double* _lastRows;

    // For each tile's width of modes in x, a strip that runs along y.
    private readonly double* _turned;
    private readonly nint _turnedStride;

    public TransformSolver(Grid grid, WaveModes inX, WaveModes inY)
    {
        (_grid, _inX, _inY) = (grid, inX, inY);
        _tilesInX = TilesFor(grid.Columns);
        _eigenvaluesInX =
        [
            .. inX.Eigenvalues,
            .. Enumerable.Repeat(double.PositiveInfinity, _tilesInX * Size - grid.Columns),
        ];

        // A spare row between two strips keeps them out of each other's cache sets.
        _turnedStride = (TilesFor(grid.Rows) * Size + 1) * Size;
        int strip = (TilesFor(Math.Max(inX.Transform.Period, inY.Transform.Period) + 1) * Size + 1) * Size;
        _memory = GC.AllocateArray<double>(checked(3 * strip + _tilesInX * (int)_turnedStride + 8), pinned: true);
        _strip = (double*)(((nint)Unsafe.AsPointer(ref _memory[0]) + 63) & -64);
        _modes = _strip + strip;
        _lastRows = _modes + strip;
        _turned = _lastRows + strip;
    }

    private static int Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Tiles.Size;
    }

    /// <summary>The two vectors may be one.</summary>
    public void Solve(double s, double[] right, double[] x)
    {
        for (int row = 0; row < _grid.Rows; row += Size)
        {
            TransformInX(RowsFrom(row, right), _turned + row * Size);
        }

        for (int tile = 0; tile < _tilesInX; tile++)
        {
            SolveInY(tile, s);
        }

        for (int row = 0; row < _grid.Rows; row += Size)
        {
            TransformBackInX(_turned + row * Size, RowsFrom(row, x));
        }

        _grid.ClearFixed(x);
    }

    private static int TilesFor(int count) => (count + Size - 1) / Size;

    private Span<double> RowsFrom(int row, double[] values) =>
        values.AsSpan(row * _grid.Columns, Math.Min(Size, _grid.Rows - row) * _grid.Columns);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformInX(Span<double> rows, double* turned)
    {
        int columns = _grid.Columns;
        if (rows.Length < Size * columns)
        {
            var padded = new Span<double>(_lastRows, Size * columns);
            padded.Clear();
            rows.CopyTo(padded);
            rows = padded;
        }

        fixed (double* lines = rows)
        {
            Tiles.ToStrip(lines, columns, _strip, columns);
        }

        // Lanes that hold no mode share the transforms in y, so they must hold nothing large.
        _inX.Transform.Apply(_strip, _modes);
        new Span<double>(_modes + columns * Size, (_tilesInX * Size - columns) * Size).Clear();
        Tiles.Transpose(_modes, Size * Size, turned, _turnedStride, _tilesInX);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveInY(int tile, double s)
    {
        double* turned = _turned + tile * _turnedStride;
        new Span<double>(turned, _grid.Rows * Size).CopyTo(new(_strip, _grid.Rows * Size));
        _inY.Transform.Apply(_strip, _modes);
        fixed (double* alongX = &_eigenvaluesInX[tile * Size])
        {
            PortablePack gain = PortablePack.Broadcast(_inX.Gain * _inY.Gain);
            PortablePack shifted = PortablePack.Load(alongX) + PortablePack.Broadcast(s);
            double* coefficients = _modes;
            foreach (double alongY in _inY.Eigenvalues)
            {
                PortablePack divisor = gain * (shifted + PortablePack.Broadcast(alongY));
                (PortablePack.Load(coefficients) / divisor).Store(coefficients);
                coefficients += Size;
            }
        }

        _inY.Transform.Apply(_modes, turned);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformBackInX(double* turned, Span<double> rows)
    {
        int columns = _grid.Columns;
        Tiles.Transpose(turned, _turnedStride, _strip, Size * Size, _tilesInX);
        _inX.Transform.Apply(_strip, _modes);
        if (rows.Length < Size * columns)
        {
            Tiles.ToLines(_modes, _lastRows, columns, columns);
            new Span<double>(_lastRows, rows.Length).CopyTo(rows);
            return;
        }

        fixed (double* lines = rows)
        {
            Tiles.ToLines(_modes, lines, columns, columns);
        }
    }
}
