namespace Subdiffusion.Solver.Space;

/// <summary>Polynomials of degree M on the Legendre–Gauss–Lobatto nodes: the ends, and the roots of P′_M.</summary>
internal sealed class LegendreDirection : SpectralDirection
{
    // The nodes on [−1, 1], and P_M there.
    private readonly double[] _z;
    private readonly double[] _p;

    public LegendreDirection(double low, double high, int degree)
        : base(low, high, isPeriodic: false)
    {
        _z = [.. Enumerable.Range(0, degree + 1).Select(i => Node(i, degree))];
        _p = [.. _z.Select(z => Legendre(degree, z).Value)];
        Nodes = [.. _z.Select(z => z == 1 ? high : low + (z + 1) * Length / 2)];
        Weights = [.. _p.Select(p => Length / (degree * (degree + 1.0) * p * p))];
    }

    public override double[] Nodes { get; }

    public override double[] Weights { get; }

    protected override double Derivative(int i, int j)
    {
        if (i != j)
        {
            return _p[i] / _p[j] / (_z[i] - _z[j]) * (2 / Length);
        }

        // From the rest of the row, so that a constant has no slope even in rounding.
        double sum = 0;
        for (int other = 0; other < _z.Length; other++)
        {
            sum += other == i ? 0 : Derivative(i, other);
        }

        return -sum;
    }

    protected override double Barycentric(int j, double x) => 1 / (_p[j] * (x - Nodes[j]));

    /// <summary>By Newton's method on (1 − z²) P′_M = M (P_{M−1} − z P_M), whose slope is −M (M + 1) P_M.</summary>
    private static double Node(int i, int degree)
    {
        double z = double.SinPi((2.0 * i - degree) / (2 * degree));
        for (int iteration = 0; iteration < 10 && Math.Abs(z) < 1; iteration++)
        {
            (double value, double before) = Legendre(degree, z);
            z += (before - z * value) / ((degree + 1) * value);
        }

        return z;
    }

    /// <summary>P_n(z) and P_{n−1}(z).</summary>
    private static (double Value, double Before) Legendre(int n, double z)
    {
        double before = 1;
        double value = z;
        for (int k = 2; k <= n; k++)
        {
            (before, value) = (value, ((2 * k - 1) * z * value - (k - 1) * before) / k);
        }

        return (value, before);
    }
}
