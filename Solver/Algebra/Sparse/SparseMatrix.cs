using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>A square matrix. Those of one pattern are added by adding their <see cref="Values"/>.</summary>
internal sealed class SparseMatrix(SparsePattern pattern)
{
    public SparsePattern Pattern => pattern;

    public double[] Values { get; } = new double[pattern.Columns.Length];

    /// <summary>result ← result + scale·A x.</summary>
    public void AddProduct(double scale, double[] x, double[] result) =>
        SparseKernel.AddProduct(pattern.Starts, pattern.Columns, Values, scale, x, result);

    /// <summary>result ← A x.</summary>
    public void Multiply(double[] x, double[] result)
    {
        Array.Clear(result);
        AddProduct(1, x, result);
    }

    public double[] Times(double[] x)
    {
        var result = new double[x.Length];
        AddProduct(1, x, result);
        return result;
    }

    /// <summary>
    /// xᵀA x for a symmetric A that takes constants to 0. It is summed from differences of x, so that a large
    /// constant in x does not round it away.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double FormOfDifferences(double[] x)
    {
        (int[] starts, int[] columns, double[] values) = (pattern.Starts, pattern.Columns, Values);
        double total = 0;
        for (int row = 0, entry = 0; row < starts.Length - 1; row++)
        {
            double sum = 0;
            double own = x[row];
            for (int end = starts[row + 1]; entry < end; entry++)
            {
                double difference = x[columns[entry]] - own;
                sum += values[entry] * difference * difference;
            }

            total -= sum / 2;
        }

        return total;
    }
}
