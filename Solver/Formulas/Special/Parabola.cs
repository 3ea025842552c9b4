using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// (1/2πi) ∫ e^s s^(α−β) / (s^α − z) ds along s = μ(1 + iu)², by the trapezoidal rule in u. With the nodes laid out
/// once, it is a rational function of z: Σ Re w/(p + 1 − z), where p = s^α − 1.
/// </summary>
internal sealed class Parabola
{
    // A fixed width, so that every processor adds in the same order.
    private const int Lanes = 4;

    private readonly Node[] _nodes;
    private readonly double _alpha;

    /// <summary>With <paramref name="nearPole"/>, a pole may lie at the <see cref="Clearance"/>.</summary>
    public Parabola(double alpha, double beta, double mu, bool nearPole)
    {
        // A singularity at distance d in u leaves e^(−2πd/step): 4e-17 for such a pole. The cut lies at d = 1.
        double step = Clearance(beta) / (nearPole ? 6 : 3);
        double end = Math.Sqrt(1 + (42 + 5 * Math.Max(0, -beta)) / mu);
        _alpha = alpha;
        _nodes = new Node[(int)(end / step) / Lanes + 1];
        var weights = new Complex[Lanes];
        var poles = new Complex[Lanes];
        for (int k = 0; k < _nodes.Length * Lanes; k++)
        {
            var root = new Complex(1, k * step);
            Complex s = mu * root * root;
            Complex log = Complex.Log(s);

            // The nodes below the axis are the conjugates of those above.
            double share = (k == 0 ? 1 : 2) * mu * step / Math.PI;
            weights[k % Lanes] = share * Complex.Exp(s + (alpha - beta) * log) * root;
            poles[k % Lanes] = Expm1(alpha * log);
            if (k % Lanes == Lanes - 1)
            {
                _nodes[k / Lanes] = new(Real(weights), Imaginary(weights), Real(poles), Imaginary(poles));
            }
        }
    }

    /// <summary>How near in u a pole may lie. It shrinks with the width of the saddle of e^s s^−β.</summary>
    public static double Clearance(double beta) => 0.3 / Math.Sqrt(Math.Max(1, beta / 4));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Integral(double z)
    {
        // Scaled by a power of two, so that the squares neither overflow nor underflow: |p| is of the order of α.
        double scale = Math.ScaleB(1, -Math.ILogB(Math.Abs(1 - z) + _alpha));
        var shift = Vector256.Create(1 - z);
        Vector256<double> sum = Vector256<double>.Zero;
        for (int i = _nodes.Length - 1; i >= 0; i--)
        {
            ref readonly Node node = ref _nodes[i];
            Vector256<double> real = (node.PoleReal + shift) * scale;
            Vector256<double> imaginary = node.PoleImaginary * scale;
            sum += (node.WeightReal * real + node.WeightImaginary * imaginary) / (real * real + imaginary * imaginary);
        }

        return scale * (sum[0] + sum[1] + (sum[2] + sum[3]));
    }

    private static Vector256<double> Real(Complex[] c) => Vector256.Create(c[0].Real, c[1].Real, c[2].Real, c[3].Real);

    private static Vector256<double> Imaginary(Complex[] c) =>
        Vector256.Create(c[0].Imaginary, c[1].Imaginary, c[2].Imaginary, c[3].Imaginary);

    // s^α − z cancels for small α and z near 1 unless s^α − 1 is computed as such.
    private static Complex Expm1(Complex w)
    {
        double half = Math.Sin(w.Imaginary / 2);
        double grown = Elementary.Expm1(w.Real);
        return new Complex(grown * Math.Cos(w.Imaginary) - 2 * half * half, (1 + grown) * Math.Sin(w.Imaginary));
    }

    private readonly record struct Node(
        Vector256<double> WeightReal,
        Vector256<double> WeightImaginary,
        Vector256<double> PoleReal,
        Vector256<double> PoleImaginary
    );
}
