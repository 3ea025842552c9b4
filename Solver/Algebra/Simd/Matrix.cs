using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>A dense matrix, row after row. It may use only the start of its array.</summary>
internal readonly record struct Matrix(int Rows, int Columns, double[] Values)
{
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[rows * columns]) { }

    public ref double this[int row, int column] => ref Values[row * Columns + column];

    public static Matrix Of(int rows, int columns, Func<int, int, double> element)
    {
        var matrix = new Matrix(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = element(i, j);
            }
        }

        return matrix;
    }

    public static Matrix Identity(int size)
    {
        var identity = new Matrix(size, size);
        for (int i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }

        return identity;
    }

    public static Matrix operator *(Matrix a, Matrix b)
    {
        var product = new Matrix(a.Rows, b.Columns);
        MatrixKernel.Multiply(a, b, product);
        return product;
    }

    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    /// <summary>Σ coefficient_i·row_i.</summary>
    public double[] CombineRows(ReadOnlySpan<double> coefficients)
    {
        var sum = new double[Columns];
        for (int i = 0; i < Rows; i++)
        {
            Vectors.AddScaled(sum, coefficients[i], Row(i));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Transposed()
    {
        var transposed = new Matrix(Columns, Rows);
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Columns; j++)
            {
                transposed[j, i] = this[i, j];
            }
        }

        return transposed;
    }
}
