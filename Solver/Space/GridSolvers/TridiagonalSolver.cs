using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Elimination for an interval of differences, whose row i is
/// excess_i·x_i + lower_i (x_i − x_{i−1}) + upper_i (x_i − x_{i+1}).
/// It carries each row's excess and not its diagonal, so that nothing is subtracted while all three are positive.
/// On a periodic interval the last node is a joint: the others are solved for as a chain that hangs from it at both
/// ends.
/// </summary>
internal sealed class TridiagonalSolver : LineSolver
{
    private readonly DifferenceDirection _line;
    private readonly int _first;
    private readonly int _end;
    private readonly double[] _ones;
    private readonly double[] _rowSums;
    private readonly double[] _lower;
    private readonly double[] _upper;

    // Per row, 1/pivot; and for a periodic interval, 1 less the chain's answer to a joint of 1.
    private readonly double[] _overPivot;
    private readonly double[] _lag;
    private double _jointPivot;

    private bool _couplesPositively;
    private double _leastRowSum;

    // For a long chain, and the shift while they stand in for the factors.
    private readonly ChunkedChain? _chunks;
    private double? _shiftOfChunks;

    /// <summary><paramref name="inChunks"/> lets a long chain with no negative coefficient use the vector lanes.</summary>
    public TridiagonalSolver(Grid grid, bool inChunks = true)
        : base(grid)
    {
        _line = (DifferenceDirection)grid.Directions[0];
        _first = grid.FreeAlong(0).Start.Value;
        _end = grid.FreeAlong(0).End.Value - (_line.IsPeriodic ? 1 : 0);
        _ones = new double[grid.Count];
        _rowSums = new double[grid.Count];
        _lower = new double[grid.Count];
        _upper = new double[grid.Count];
        _overPivot = new double[grid.Count];
        _lag = new double[_line.IsPeriodic ? grid.Count : 0];
        _chunks = inChunks && _end - _first >= ChunkedChain.LeastLength ? new ChunkedChain(_end - _first) : null;
        Array.Fill(_ones, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Factor(double shift)
    {
        _shiftOfChunks = _chunks is not null && _couplesPositively && shift + _leastRowSum > 0 ? shift : null;
        bool positive = _shiftOfChunks is not null || FactorChain(shift);
        if (_line.IsPeriodic)
        {
            Vectors.Multiply(_lag, _rowSums, _ones, shift);
            SubstituteInChain(_lag);
            _jointPivot = shift + _rowSums[_end] + _lower[_end] * _lag[_end - 1] + _upper[_end] * _lag[0];
            positive &= _jointPivot > 0;
        }

        return positive;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FactorChain(double shift)
    {
        // Before the first row lies a node that is held at 0, so all of that row's lower coupling counts as excess.
        bool positive = _couplesPositively;
        double leak = 1;
        for (int i = _first; i < _end; i++)
        {
            double excess = shift + _rowSums[i] + _lower[i] * leak;
            double pivot = excess + _upper[i];
            if (!(pivot > 0))
            {
                // Rows are not exchanged. A pivot of 0 is moved a little, and refinement makes up for that.
                double least = 1e-8 * (Math.Abs(_lower[i]) + Math.Abs(_upper[i]));
                pivot = Math.Abs(pivot) < least ? least : pivot;
                excess = pivot - _upper[i];
                positive = false;
            }

            _overPivot[i] = 1 / pivot;
            leak = excess / pivot;
        }

        return positive;
    }

    protected override void Substitute(double[] x)
    {
        SubstituteInChain(x);
        if (_line.IsPeriodic)
        {
            double joint = (x[_end] + _lower[_end] * x[_end - 1] + _upper[_end] * x[0]) / _jointPivot;
            Vectors.AddDifference(x.AsSpan(0, _end), joint, _ones, _lag);
            x[_end] = joint;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubstituteInChain(double[] x)
    {
        if (_shiftOfChunks is { } shift)
        {
            _chunks!.Solve(shift, x.AsSpan(_first.._end));
            return;
        }

        double carried = 0;
        for (int i = _first; i < _end; i++)
        {
            carried = Flushed(x[i] * _overPivot[i] + _lower[i] * _overPivot[i] * carried);
            x[i] = carried;
        }

        carried = 0;
        for (int i = _end - 1; i >= _first; i--)
        {
            carried = Flushed(x[i] + _upper[i] * _overPivot[i] * carried);
            x[i] = carried;
        }
    }

    // The answer to a local load decays geometrically, and would crawl through the subnormal numbers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Flushed(double value) => Math.Abs(value) < 1e-300 ? 0 : value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Assemble(GridOperator a)
    {
        // On a constant every difference vanishes, and the excess is left.
        if (a.Sides is [])
        {
            a.Decay.CopyTo(_rowSums, 0);
        }
        else
        {
            a.Apply(0, _ones, _rowSums);
        }

        double[] mu = a.Diffusivity[0];
        double overH2 = 1 / (_line.Spacing * _line.Spacing);
        double[] beta = a.Velocity[0] ?? _ones;
        double drift = a.Velocity[0] is null ? 0 : 0.5 / _line.Spacing;
        Vectors.Combine(_lower.AsSpan(1), overH2, mu, drift, beta.AsSpan(1));
        Vectors.Combine(_upper.AsSpan(0, mu.Length), overH2, mu, -drift, beta);
        if (_line.IsPeriodic)
        {
            _lower[0] = overH2 * mu[^1] + drift * beta[0];
        }
        else
        {
            // An end has half a cell, and takes its slope from its side.
            _upper[0] = 2 * overH2 * mu[0];
            _lower[^1] = 2 * overH2 * mu[^1];
        }

        _couplesPositively = Vectors.Range(_lower).Least >= 0 && Vectors.Range(_upper).Least >= 0;
        _leastRowSum = Vectors.Range(_rowSums.AsSpan(_first.._end)).Least;
        _chunks?.Assemble(_rowSums.AsSpan(_first), _lower.AsSpan(_first), _upper.AsSpan(_first));
    }
}
