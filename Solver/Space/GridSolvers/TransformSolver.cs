using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Inverts a separable operator whose modes are waves, in M² log M operations: it transforms in y and in x, divides by
/// λ_x + λ_y + s, and transforms back. Each transform takes a narrow strip, which stays in cache.
/// </summary>
internal sealed unsafe class TransformSolver(Grid grid, WaveModes inX, WaveModes inY)
{
    private readonly int _columns = WholeTiles(grid.Columns);
    private readonly double[] _strip = new double[WholeTiles(grid.Rows) * Tiles.Size];

    // For each tile's width of modes in y, a strip that runs along x.
    private readonly double[] _turned = new double[WholeTiles(grid.Rows) * (WholeTiles(grid.Columns) + 1)];

    private readonly double[] _eigenvaluesInY =
    [
        .. inY.Eigenvalues,
        .. Enumerable.Repeat(double.PositiveInfinity, WholeTiles(grid.Rows) - grid.Rows),
    ];

    /// <summary>The two vectors may be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double s, double[] right, double[] x)
    {
        int size = Tiles.Size;
        fixed (
            double* source = right.AsSpan(0, grid.Count),
                target = x.AsSpan(0, grid.Count),
                strip = _strip,
                turned = _turned
        )
        {
            for (int column = 0; column < grid.Columns; column += size)
            {
                TransformIn(source, column, strip);
                for (int mode = 0; mode < grid.Rows; mode += size)
                {
                    Tiles.Transpose(strip + mode * size, size, Along(turned, mode) + column * size, size);
                }
            }

            for (int mode = 0; mode < grid.Rows; mode += size)
            {
                double* along = Along(turned, mode);
                inX.Transform.Apply(along, size, along, size);
                Divide(along, mode, s);
                inX.Transform.Apply(along, size, along, size);
            }

            for (int column = 0; column < grid.Columns; column += size)
            {
                for (int mode = 0; mode < grid.Rows; mode += size)
                {
                    Tiles.Transpose(Along(turned, mode) + column * size, size, strip + mode * size, size);
                }

                TransformOut(strip, column, target);
            }
        }

        grid.ClearFixed(x);
    }

    private static int WholeTiles(int count) => (count + Tiles.Size - 1) / Tiles.Size * Tiles.Size;

    // A spare row between two strips keeps them out of each other's cache sets.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Along(double* turned, int mode) => turned + (nint)mode * (_columns + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformIn(double* source, int column, double* strip)
    {
        int width = grid.Columns - column;
        _strip.AsSpan(width < Tiles.Size ? 0 : grid.Rows * Tiles.Size).Clear();
        if (width >= Tiles.Size)
        {
            inY.Transform.Apply(source + column, grid.Columns, strip, Tiles.Size);
            return;
        }

        Copy(source + column, grid.Columns, strip, Tiles.Size, width);
        inY.Transform.Apply(strip, Tiles.Size, strip, Tiles.Size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformOut(double* strip, int column, double* target)
    {
        int width = grid.Columns - column;
        if (width >= Tiles.Size)
        {
            inY.Transform.Apply(strip, Tiles.Size, target + column, grid.Columns);
            return;
        }

        inY.Transform.Apply(strip, Tiles.Size, strip, Tiles.Size);
        Copy(strip, Tiles.Size, target + column, grid.Columns, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(double* source, nint sourceStride, double* target, nint targetStride, int width)
    {
        for (int row = 0; row < grid.Rows; row++)
        {
            for (int i = 0; i < width; i++)
            {
                target[row * targetStride + i] = source[row * sourceStride + i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Divide(double* coefficients, int mode, double s)
    {
        PortablePack gain = PortablePack.Broadcast(inX.Gain * inY.Gain);
        fixed (double* alongY = &_eigenvaluesInY[mode])
        {
            PortablePack shifted = PortablePack.Load(alongY) + PortablePack.Broadcast(s);
            foreach (double alongX in inX.Eigenvalues)
            {
                PortablePack divisor = gain * (shifted + PortablePack.Broadcast(alongX));
                (PortablePack.Load(coefficients) / divisor).Store(coefficients);
                coefficients += Tiles.Size;
            }
        }
    }
}
