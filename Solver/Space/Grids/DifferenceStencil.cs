using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using Line = Subdiffusion.Solver.Algebra.FivePointKernel.Line;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The diffusion and the norms of a grid of differences, row by row, where its directions would make several passes each.
/// A uniform coefficient is read from its first row alone, which stays in cache.
/// </summary>
internal sealed class DifferenceStencil
{
    private readonly DifferenceDirection _inX;
    private readonly DifferenceDirection? _inY;
    private readonly double[][] _mu;
    private readonly bool _isUniform;
    private readonly int _columns;
    private readonly int _rows;
    private readonly double _overHx2;
    private readonly double _overHy2;

    private DifferenceStencil(Grid grid, double[][] mu, bool isUniform)
    {
        _inX = (DifferenceDirection)grid.Directions[0];
        _inY = (DifferenceDirection?)grid.Directions.ElementAtOrDefault(1);
        (_mu, _isUniform, _columns, _rows) = (mu, isUniform, grid.Columns, grid.Rows);
        _overHx2 = 1 / (_inX.Spacing * _inX.Spacing);
        _overHy2 = 1 / (_inY?.Spacing * _inY?.Spacing) ?? 0;
    }

    /// <summary>For μ at the flux points of each axis. Null unless the grid has differences.</summary>
    public static DifferenceStencil? Of(Grid grid, double[][] mu, bool isUniform) =>
        grid.Directions.All(direction => direction is DifferenceDirection) ? new(grid, mu, isUniform) : null;

    /// <summary>result ← (shift + κ) u − ∇·(μ∇u), with no flux through the sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double shift, double[] decay, bool isDecayUniform, double[] u, double[] result)
    {
        for (int row = 0; row < _rows; row++)
        {
            // Past a side that is not periodic lies the mirror image of the row within.
            Line below = Below(u, row);
            Line above = Above(u, row);
            ReadOnlySpan<double> kappa = Row(decay, isDecayUniform ? 0 : row);
            FivePointKernel.Apply(
                Row(result, row),
                shift,
                kappa,
                Along(u, row),
                below.U.IsEmpty ? above : below,
                above.U.IsEmpty ? below : above
            );
        }
    }

    /// <summary>As <see cref="GridNorms"/> defines them, with its weights of the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ErrorNorms Norms(double[] e, double[] weights)
    {
        double h = _inX.Spacing;
        (double, double) ends = _inY is null
            ? (weights[0] / h, weights[^1] / h)
            : (_inX.Weights[0] / h, _inX.Weights[^1] / h);
        double h1 = 0;
        double energy = 0;
        double l2 = 0;
        double max = 0;
        for (int row = 0; row < _rows; row++)
        {
            FivePointKernel.Squares sums = FivePointKernel.Measure(Along(e, row), Above(e, row), ends);
            double height = _inY?.Weights[row] ?? 1;
            double ofAlong = height / h;
            double ofAcross = h / _inY?.Spacing ?? 0;
            h1 += ofAlong * sums.Along + ofAcross * sums.Across;
            energy += ofAlong * sums.WeightedAlong + ofAcross * sums.WeightedAcross;
            l2 += height * h * sums.Values;
            max = Math.Max(max, sums.Largest);
        }

        return new(Math.Sqrt(h1), Math.Sqrt(energy), Math.Sqrt(l2), max);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(double[] values, int row) => values.AsSpan(row * _columns, _columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Line Along(double[] u, int row) =>
        new(Row(u, row), _mu[0].AsSpan(_isUniform ? 0 : row * _inX.Intervals, _inX.Intervals), _overHx2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Line Below(double[] u, int row) =>
        row > 0 ? Across(u, row - 1, row - 1)
        : _inY is { IsPeriodic: true } ? Across(u, _rows - 1, _rows - 1)
        : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Line Above(double[] u, int row) =>
        row < _rows - 1 ? Across(u, row + 1, row)
        : _inY is { IsPeriodic: true } ? Across(u, 0, row)
        : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Line Across(double[] u, int row, int cells) =>
        new(Row(u, row), Row(_mu[1], _isUniform ? 0 : cells), _overHy2);
}
