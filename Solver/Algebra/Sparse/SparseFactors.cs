using System.Buffers;
using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Gaussian elimination by the multifrontal method. Each front is a small dense matrix [A B; C D], of which A⁻¹, A⁻¹B
/// and C A⁻¹ are kept, while the remainder D − C A⁻¹B goes to a later front. No rows are exchanged, which is stable
/// where the symmetric part is definite; <see cref="SparseSolver"/> makes good what is lost elsewhere.
/// </summary>
internal sealed class SparseFactors
{
    private readonly Elimination _plan;
    private readonly bool _isSymmetric;
    private readonly CancellationToken _cancellation;

    // For each front [A⁻¹, −A⁻¹B]; and [0, (−C A⁻¹)ᵀ], for which the first serves if the matrix is symmetric.
    private readonly Matrix[] _upper;
    private readonly Matrix[] _lower;
    private readonly double[]?[] _remainders;

    // Where each node stands in the current front.
    private readonly int[] _place;
    private readonly int[] _childPlaces;
    private readonly double[] _known;
    private readonly double[] _found;

    public SparseFactors(Elimination plan, bool isSymmetric, CancellationToken cancellation)
    {
        _plan = plan;
        _isSymmetric = isSymmetric;
        _cancellation = cancellation;
        _upper = Array.ConvertAll(plan.Fronts, Allocate);
        _lower = isSymmetric ? _upper : Array.ConvertAll(plan.Fronts, Allocate);
        _remainders = new double[plan.Fronts.Length][];
        _place = new int[plan.Pattern.Size];
        _childPlaces = new int[plan.Widest];
        _known = new double[SparseKernel.Padded(plan.Widest)];
        _found = new double[_known.Length + 3];

        Matrix Allocate(Front front)
        {
            cancellation.ThrowIfCancellationRequested();
            return new(front.Pivots, SparseKernel.Padded(front.Nodes.Length));
        }
    }

    /// <summary>Whether every pivot was positive. A symmetric matrix is positive definite just then.</summary>
    public bool HasPositivePivots { get; private set; }

    public void Factor(SparseMatrix matrix)
    {
        // A pool of its own, so that the large remainders do not outlive the factoring.
        ArrayPool<double> pool = ArrayPool<double>.Create(1 << 30, 8);
        HasPositivePivots = true;
        for (int f = 0; f < _plan.Fronts.Length; f++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Eliminate(f, matrix, pool);
        }
    }

    /// <summary>x ← A⁻¹x at the free nodes, and 0 at the fixed ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] x)
    {
        (Front[] fronts, double[] known, double[] found) = (_plan.Fronts, _known, _found);
        for (int f = 0; f < fronts.Length; f++)
        {
            _cancellation.ThrowIfCancellationRequested();
            (int[] nodes, int pivots, _) = fronts[f];
            for (int i = 0; i < pivots; i++)
            {
                known[i] = x[nodes[i]];
            }

            SparseKernel.CombineRows(_lower[f], pivots, known, found);
            for (int j = pivots; j < nodes.Length; j++)
            {
                x[nodes[j]] += found[j];
            }
        }

        for (int f = fronts.Length - 1; f >= 0; f--)
        {
            (int[] nodes, int pivots, _) = fronts[f];
            for (int j = 0; j < _upper[f].Columns; j++)
            {
                known[j] = j < nodes.Length ? x[nodes[j]] : 0;
            }

            SparseKernel.Multiply(_upper[f], known, found);
            for (int i = 0; i < pivots; i++)
            {
                x[nodes[i]] = found[i];
            }
        }

        foreach (int node in _plan.FixedNodes)
        {
            x[node] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int f, SparseMatrix matrix, ArrayPool<double> pool)
    {
        Front front = _plan.Fronts[f];
        (int pivots, int rest) = (front.Pivots, front.Rest);
        Matrix top = _upper[f];
        Matrix c = Rent(rest, pivots);
        Array.Clear(top.Values);
        Array.Clear(c.Values, 0, rest * pivots);
        AddEntries(f, matrix, top, c);
        foreach (int child in front.Children)
        {
            AddToPivots(child, top, c);
        }

        if (_isSymmetric)
        {
            Reflect(top, c);
        }

        Invert(top);
        Matrix block = Rent(pivots, Math.Max(pivots, rest));
        Matrix remainder = Rent(rest, rest);
        MatrixKernel.Multiply(c, CopyColumns(top, pivots, block with { Columns = rest }), remainder, _cancellation);
        if (!_isSymmetric)
        {
            Matrix product = Rent(rest, pivots);
            MatrixKernel.Multiply(c, CopyColumns(top, 0, block with { Columns = pivots }), product, _cancellation);
            for (int i = 0; i < pivots; i++)
            {
                for (int j = 0; j < rest; j++)
                {
                    _lower[f][i, pivots + j] = -product[j, i];
                }
            }

            pool.Return(product.Values);
        }

        foreach (int child in front.Children)
        {
            AddToRemainder(child, pivots, remainder);
            pool.Return(_remainders[child]!);
            _remainders[child] = null;
        }

        _remainders[f] = remainder.Values;
        pool.Return(c.Values);
        pool.Return(block.Values);

        Matrix Rent(int rows, int columns) => new(rows, columns, pool.Rent(rows * columns));
    }

    private static Matrix CopyColumns(Matrix source, int first, Matrix target)
    {
        for (int i = 0; i < target.Rows; i++)
        {
            source.Row(i).Slice(first, target.Columns).CopyTo(target.Row(i));
        }

        return target;
    }

    /// <summary>The matrix's own entries in the rows and columns of the pivots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEntries(int f, SparseMatrix matrix, Matrix top, Matrix c)
    {
        (int[] nodes, int pivots, _) = _plan.Fronts[f];
        for (int j = 0; j < nodes.Length; j++)
        {
            _place[nodes[j]] = j;
        }

        for (int i = 0; i < pivots; i++)
        {
            for (int entry = matrix.Pattern.Starts[nodes[i]]; entry < matrix.Pattern.Starts[nodes[i] + 1]; entry++)
            {
                int column = matrix.Pattern.Columns[entry];
                if (_plan.FrontOf[column] >= f)
                {
                    top[i, _place[column]] = matrix.Values[entry];
                }

                if (!_isSymmetric && _plan.FrontOf[column] > f)
                {
                    c[_place[column] - pivots, i] = matrix.Values[_plan.Mirror[entry]];
                }
            }
        }
    }

    /// <summary>What a child's remainder has in the rows and columns of the pivots, which come first in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToPivots(int child, Matrix top, Matrix c)
    {
        ReadOnlySpan<int> places = PlacesOf(child);
        var from = new Matrix(places.Length, places.Length, _remainders[child]!);
        int shared = CountBelow(places, top.Rows);
        for (int i = 0; i < shared; i++)
        {
            AddAt(top.Row(places[i]), 0, places[FirstColumn(i)..], from.Row(i)[FirstColumn(i)..]);
        }

        for (int i = shared; i < places.Length && !_isSymmetric; i++)
        {
            AddAt(c.Row(places[i] - top.Rows), 0, places[..shared], from.Row(i));
        }
    }

    /// <summary>And what it has elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToRemainder(int child, int pivots, Matrix remainder)
    {
        ReadOnlySpan<int> places = PlacesOf(child);
        var from = new Matrix(places.Length, places.Length, _remainders[child]!);
        int shared = CountBelow(places, pivots);
        for (int i = shared; i < places.Length; i++)
        {
            int first = Math.Max(shared, FirstColumn(i));
            AddAt(remainder.Row(places[i] - pivots), pivots, places[first..], from.Row(i)[first..]);
        }
    }

    /// <summary>Of a symmetric matrix, only the upper triangle is added up.</summary>
    private int FirstColumn(int row) => _isSymmetric ? row : 0;

    private static int CountBelow(ReadOnlySpan<int> rising, int bound) =>
        rising.IndexOfAnyInRange(bound, int.MaxValue) is >= 0 and var count ? count : rising.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddAt(Span<double> row, int firstPlace, ReadOnlySpan<int> places, ReadOnlySpan<double> values)
    {
        values = values[..places.Length];
        for (int j = 0; j < places.Length; j++)
        {
            row[places[j] - firstPlace] += values[j];
        }
    }

    /// <summary>Fills in what lies below the diagonal, in A and in C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reflect(Matrix top, Matrix c)
    {
        for (int j = 1; j < top.Rows + c.Rows; j++)
        {
            Span<double> row = j < top.Rows ? top.Row(j)[..j] : c.Row(j - top.Rows);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = top[i, j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> PlacesOf(int child)
    {
        Front front = _plan.Fronts[child];
        for (int j = 0; j < front.Rest; j++)
        {
            _childPlaces[j] = _place[front.Nodes[front.Pivots + j]];
        }

        return _childPlaces.AsSpan(0, front.Rest);
    }

    /// <summary>Gauss and Jordan's elimination in place, which turns [A, B] into [A⁻¹, −A⁻¹B].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Invert(Matrix top)
    {
        for (int k = 0; k < top.Rows; k++)
        {
            Span<double> row = top.Row(k);
            double pivot = row[k] != 0 ? row[k] : -1e-10 * Vectors.MaxAbs(row);
            HasPositivePivots &= pivot > 0;
            row[k] = 1;
            Vectors.Scale(row, 1 / pivot);
            for (int i = 0; i < top.Rows; i++)
            {
                double share = top[i, k];
                if (i != k && share != 0)
                {
                    top[i, k] = 0;
                    Vectors.AddScaled(top.Row(i), -share, row);
                }
            }
        }

        for (int k = 0; k < top.Rows; k++)
        {
            Vectors.Scale(top.Row(k)[top.Rows..], -1);
        }
    }
}
