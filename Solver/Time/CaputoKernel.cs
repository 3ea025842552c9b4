using Subdiffusion.Solver.Special;

namespace Subdiffusion.Solver;

/// <summary>
/// The discrete kernels A of (2.1): (3.1) for L1, and (4.3)–(4.5) for FracCN.
/// The paper's closed forms cancel when τ_k ≪ t_n − t_k; these forms keep about 14 digits on any mesh.
/// </summary>
public sealed class CaputoKernel
{
    // Below this z the series for b is used; above it, the closed form loses at most two digits.
    private const double SeriesLimit = 0.3;

    private readonly double _overGamma1,
        _overGamma2;
    private readonly double[] _series = new double[18];

    /// <summary>The kernels of a scheme, for 0 &lt; α &lt; 1, on a mesh.</summary>
    public CaputoKernel(Scheme scheme, double alpha, TimeMesh mesh)
    {
        if (alpha is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(alpha), alpha, "α must lie strictly between 0 and 1.");
        }

        (Scheme, Alpha, Mesh, Offset) = (scheme, alpha, mesh, scheme == Scheme.FracCN ? alpha / 2 : 0);
        (_overGamma1, _overGamma2) = (Elementary.ReciprocalGamma(1 - alpha), Elementary.ReciprocalGamma(2 - alpha));

        // The odd binomial coefficients of (1 − zy)^−α, each times ½∫ y^(j+1) dy over [−1, 1].
        double binomial = alpha;
        for (int j = 1; j / 2 < _series.Length; j += 2)
        {
            _series[j / 2] = binomial / (j + 2);
            binomial *= (alpha + j) * (alpha + j + 1) / ((j + 1.0) * (j + 2));
        }
    }

    /// <summary>The scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>The order α of the derivative.</summary>
    public double Alpha { get; }

    /// <summary>The time mesh.</summary>
    public TimeMesh Mesh { get; }

    /// <summary>ν: level n approximates the derivative at t_{n−ν}.</summary>
    public double Offset { get; }

    /// <summary>t_{n−ν}.</summary>
    public double OffsetTime(int n) => Mesh[n] - Offset * Mesh.Step(n);

    /// <summary>The weights at level n: element k − 1 is A^{(n)}_{n−k}, which multiplies u^k − u^{k−1}.</summary>
    public double[] Row(int n)
    {
        var row = new double[n];
        RowEnd(n, row);
        return row;
    }

    /// <summary>The last weights of <see cref="Row"/>, as many as <paramref name="row"/> holds.</summary>
    internal void RowEnd(int n, Span<double> row) => RowPart(n, n - row.Length + 1, row);

    /// <summary>The weights at level n of the increments <paramref name="first"/>, <paramref name="first"/> + 1, ….</summary>
    internal void RowPart(int n, int first, Span<double> row)
    {
        double reach = (1 - Offset) * Mesh.Step(n);
        bool quadratic = Scheme == Scheme.FracCN;
        double carried = quadratic && first > 1 ? Ratio(first - 1) * B(first - 1, Gap(first - 1)) : 0;
        for (int k = first; k < first + row.Length; k++)
        {
            // (4.5): a_k − b_k + ρ_{k−1} b_{k−1}. The last step reaches only to t_{n−ν}, and has no b.
            double b = quadratic && k < n ? B(k, Gap(k)) : 0;
            row[k - first] =
                (k < n ? A(Mesh.Step(k), Gap(k)) - b : (1 - Offset) * Math.Pow(reach, -Alpha) * _overGamma2) + carried;
            carried = b == 0 ? 0 : Ratio(k) * b;
        }

        // t_{n−ν} − t_k, summed from parts that are each exact to rounding.
        double Gap(int k) => Mesh[n - 1] - Mesh[k] + reach;
    }

    private double Ratio(int k) => Mesh.Step(k) / Mesh.Step(k + 1);

    /// <summary>a of (4.3): the mean of ω_{1−α} over [gap, gap + τ]. It divides by τ_k; the printed τ_n is a misprint.</summary>
    private double A(double tau, double gap)
    {
        double ratio = tau / gap;
        double mean = ratio < 1e-17 ? 1 - Alpha : Elementary.Expm1((1 - Alpha) * Elementary.Log1p(ratio)) / ratio;
        return Math.Pow(gap, -Alpha) * mean * _overGamma2;
    }

    /// <summary>b of (4.4), from the first moment of ω_{1−α} about the middle of the step, in z = τ_k / 2(t_{n−ν} − t_{k−1/2}).</summary>
    private double B(int k, double gap)
    {
        double tau = Mesh.Step(k),
            middle = gap + tau / 2,
            z = tau / 2 / middle,
            moment = 0;
        if (z < SeriesLimit)
        {
            double square = z < 1e-9 ? 0 : z * z;
            for (int j = z < 0.01 ? 4 : _series.Length - 1; j >= 0; j--)
            {
                moment = moment * square + _series[j];
            }

            moment *= z;
        }
        else
        {
            // ½∫ y (1 − zy)^−α dy, with 1 − z taken as gap/middle so that it keeps its digits.
            double low = Math.Log(gap / middle),
                high = Elementary.Log1p(z);
            moment = (Primitive(1 - Alpha) - Primitive(2 - Alpha)) / (2 * z * z);

            double Primitive(double power) => (Elementary.Expm1(power * high) - Elementary.Expm1(power * low)) / power;
        }

        return moment * Math.Pow(middle, -Alpha) * _overGamma1 * (tau / (tau + Mesh.Step(k + 1)));
    }
}
