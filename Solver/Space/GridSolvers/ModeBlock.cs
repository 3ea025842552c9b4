using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>The part of a vector on a rectangle that lies in one set of modes in x times one in y.</summary>
internal sealed class ModeBlock(DirectionModes inX, DirectionModes inY, int columns, CancellationToken cancellation)
{
    private readonly Matrix _intoX = inX.Weighted.Transposed();
    private readonly Matrix _outOfY = inY.Modes.Transposed();
    private readonly Matrix _folded = new(inY.Modes.Columns, inX.Modes.Columns);
    private readonly Matrix _half = new(inY.Modes.Rows, inX.Modes.Columns);
    private readonly double[] _row = new double[columns];

    /// <summary>Takes its part of a right-hand side, and divides each mode's coefficient by λ_x + λ_y + s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double s, Matrix right)
    {
        for (int j = 0; j < _folded.Rows; j++)
        {
            Vectors.Combine(_row, 1, right.Row(j), inY.Parity, right.Row(right.Rows - 1 - j));
            Folding.Fold(_row, inX.Parity, _folded.Row(j));
        }

        // The coefficients are no more than the folded values, and take their place.
        var coefficients = new Matrix(inY.Modes.Rows, inX.Modes.Rows, _folded.Values);
        MatrixKernel.Multiply(inY.Weighted, _folded, _half, cancellation);
        MatrixKernel.Multiply(_half, _intoX, coefficients, cancellation);
        for (int k = 0; k < coefficients.Rows; k++)
        {
            Vectors.Divide(coefficients.Row(k), inX.Eigenvalues, inY.Eigenvalues[k] + s);
        }

        MatrixKernel.Multiply(coefficients, inX.Modes, _half, cancellation);
        MatrixKernel.Multiply(_outOfY, _half, _folded, cancellation);
    }

    /// <summary>Adds its part of the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Matrix solution)
    {
        for (int j = 0; j < _folded.Rows; j++)
        {
            Folding.Unfold(_folded.Row(j), inX.Parity, solution.Row(j));
            if (inY.Parity != 0)
            {
                Vectors.Scale(_folded.Row(j), inY.Parity);
                Folding.Unfold(_folded.Row(j), inX.Parity, solution.Row(solution.Rows - 1 - j));
            }
        }
    }
}
