using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// The weights of convolution quadrature on equal steps: A_m is τ^−α times the coefficient of ζ^m in
/// δ(ζ)^α/(1 − ζ) = (1 − ζ)^(α−1) ((1 − ρζ)/(1 − ρ))^α.
/// </summary>
internal sealed class QuadratureKernel : DiscreteKernel
{
    // The fast history asks for no more weights than this, and so needs no table of N.
    private const int NearWeights = 16;

    // The second factor's coefficients fall faster than ρ^j, which for ρ ≤ ⅓ is under rounding from here on.
    private const int FilterLength = 40;

    private readonly double _root;

    // [term][m].
    private readonly double[][] _near;
    private readonly Lazy<double[][]> _all;

    /// <summary>The orders are constant, and <paramref name="parasiticRoot"/> is ρ.</summary>
    public QuadratureKernel(Levels levels, double parasiticRoot)
        : base(levels)
    {
        _root = parasiticRoot;
        _near = Tables(NearWeights);
        _all = new(() => Tables(levels.Mesh.Steps));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Row(int n, int first, Span<double> row)
    {
        double[][] tables = n - first < NearWeights ? _near : _all.Value;
        row.Clear();
        for (int i = 0; i < tables.Length; i++)
        {
            double weight = Levels.Terms[i].Weight(Levels.Time(n));
            for (int k = 0; k < row.Length; k++)
            {
                row[k] += weight * tables[i][n - first - k];
            }
        }
    }

    public override int ModesAlive(double gap) => QuadratureModes.Count(_root, Levels.Mesh.Steps);

    public override IModes Modes(int count) => new QuadratureModes(Levels, _root);

    /// <summary>The first coefficients of (1 − ratio·ζ)^power.</summary>
    private static double[] Binomial(double power, double ratio, int count)
    {
        var coefficients = new double[count];
        coefficients[0] = 1;
        for (int j = 1; j < count; j++)
        {
            // Once the factor is near 1, rounding it would err the same way for thousands of j on end.
            double before = ratio * coefficients[j - 1];
            coefficients[j] = j < 4 ? before * (j - 1 - power) / j : before - before * (1 + power) / j;
        }

        return coefficients;
    }

    private double[][] Tables(int count) => [.. Levels.Orders.Select(order => Table(order!.Value, count))];

    private double[] Table(double alpha, int count)
    {
        double tau = Levels.Mesh.FinalTime / Levels.Mesh.Steps;
        double scale = Math.Pow((1 - _root) * tau, -alpha);
        double[] euler = Binomial(alpha - 1, 1, count);
        double[] filter = Binomial(alpha, _root, FilterLength);
        var table = new double[count];
        for (int m = 0; m < count; m++)
        {
            for (int j = Math.Min(m, FilterLength - 1); j >= 0; j--)
            {
                table[m] += scale * filter[j] * euler[m - j];
            }
        }

        return table;
    }
}
