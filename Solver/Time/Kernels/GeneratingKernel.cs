using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// Any convolution quadrature, for constant orders on equal steps. A_m is τ^−α times the sum of the generating function's
/// Taylor coefficients 0 to m.
/// </summary>
internal sealed class GeneratingKernel(Levels levels, SchemeFormula generating) : OwnKernel(levels)
{
    // [term][m].
    private readonly double[]?[] _tables = new double[levels.Terms.Length][];

    protected override void AddTerm(int term, double order, double factor, int n, int first, Span<double> row)
    {
        double[] table = _tables[term] ??= Table(order);
        for (int i = 0; i < row.Length; i++)
        {
            row[i] += factor * table[n - first - i];
        }
    }

    private double[] Table(double order)
    {
        TimeMesh mesh = Levels.Mesh;
        double scale = Math.Pow(mesh.FinalTime / mesh.Steps, -order);
        DoubleDouble[] coefficients = generating.Coefficients(order, mesh.Steps, Levels.Cancellation);
        var table = new double[mesh.Steps];
        DoubleDouble sum = 0;
        for (int m = 0; m < table.Length; m++)
        {
            sum += coefficients[m];
            table[m] = scale * sum.High;
        }

        return table;
    }
}
