using MathNet.Numerics.Providers.LinearAlgebra;

namespace Subdiffusion.Solver.Space;

/// <summary>Gaussian elimination for a spectral interval, whose matrix is full but small.</summary>
internal sealed class DenseSolver(Grid grid) : LineSolver(grid)
{
    private readonly Grid _grid = grid;
    private readonly int _size = grid.Count;
    private readonly double[] _matrix = new double[grid.Count * grid.Count];
    private readonly double[] _factors = new double[grid.Count * grid.Count];
    private readonly int[] _pivots = new int[grid.Count];
    private readonly double[] _unit = new double[grid.Count];
    private readonly double[] _column = new double[grid.Count];

    protected override bool Factor(double shift)
    {
        _matrix.CopyTo(_factors, 0);
        for (int i = 0; i < _size; i++)
        {
            _factors[i * _size + i] += _grid.IsFree(i) ? shift : 1;
        }

        ManagedLinearAlgebraProvider.Instance.LUFactor(_factors, _size, _pivots);
        return false;
    }

    protected override void Substitute(double[] x) =>
        ManagedLinearAlgebraProvider.Instance.LUSolveFactored(1, _factors, _size, _pivots, x);

    /// <summary>Column by column, as A acts on the unit vectors of the free nodes.</summary>
    protected override void Assemble(GridOperator a)
    {
        for (int j = 0; j < _size; j++)
        {
            _unit[j] = _grid.IsFree(j) ? 1 : 0;
            a.Apply(0, _unit, _column);
            _column.CopyTo(_matrix, j * _size);
            _unit[j] = 0;
        }
    }
}
