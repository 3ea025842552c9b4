using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Formulas;

/// <summary>E_{α,β} for one α and β. It keeps all that does not depend on z, and belongs to one thread.</summary>
internal sealed class MittagLefflerFunction(double alpha, double beta)
{
    private const int MostTerms = 400;

    // Below 0 the series cancels, but for negative β the integral cancels more.
    private readonly double _seriesStart = beta < 0 && alpha > 0.9 ? -2 : -0.5;
    private readonly double _seriesEnd = 0.5 * Math.Pow(Math.Max(1, 4 * beta), alpha) + 0.25;
    private readonly List<double> _coefficients = [];
    private MittagLefflerFunction? _lowered;
    private Parabola? _withoutPoles;
    private Parabola? _throughSaddle;
    private Parabola? _narrow;

    public double Alpha => alpha;

    public double Beta => beta;

    // The saddle point of e^s s^−β, where the integrand is least.
    private double Saddle => Math.Max(1, beta);

    public double At(double z)
    {
        if (z >= _seriesStart && z <= _seriesEnd && AsymptoticSeries(z) is { } sum)
        {
            return sum;
        }

        if (double.IsInfinity(z))
        {
            bool oscillates = alpha == 2 && beta <= 1;
            return z < 0 && oscillates ? double.NaN : Math.Max(z, 0);
        }

        // Every algebraic term vanishes here, and the integral would leave only their rounding.
        if (alpha == 1 && beta <= 0 && double.IsInteger(beta))
        {
            return z < -1000 ? 0 : Math.Pow(z, 1 - beta) * Math.Exp(z);
        }

        // Far out, the leading term is taken exactly: it vanishes for β = α, and would leave only rounding.
        if (z < -10 && beta < 2)
        {
            _lowered ??= new MittagLefflerFunction(alpha, beta - alpha);
            return (_lowered.Inversion(z) - _lowered.Coefficient(0)) / z;
        }

        return Inversion(z);
    }

    private double Coefficient(int k)
    {
        if (k == _coefficients.Count)
        {
            _coefficients.Add(Elementary.ReciprocalGamma(alpha * k + beta));
        }

        return _coefficients[k];
    }

    /// <summary>The defining series, if it converges soon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? AsymptoticSeries(double z)
    {
        double sum = 0;
        double power = 1;
        for (int k = 0; k < MostTerms && alpha * k + beta < 170; k++, power *= z)
        {
            double term = power * Coefficient(k);
            sum += term;
            if (power == 0 || (term != 0 && Math.Abs(term) < 1e-18 * Math.Abs(sum) && k > 1))
            {
                return sum;
            }
        }

        return null;
    }

    /// <summary>The inverse Laplace transform: an integral along a parabola, and the poles s^α = z outside.</summary>
    private double Inversion(double z)
    {
        if (z < 0 && alpha <= 1)
        {
            return (_withoutPoles ??= new Parabola(alpha, beta, Saddle, nearPole: false)).Integral(z);
        }

        double radius = Math.Pow(Math.Abs(z), 1 / alpha);

        // A pole lies on the parabola μ = (Re √s)², and at a distance |1 − √(that/μ)| in u from any other.
        double level = z > 0 ? radius : radius * (1 + double.CosPi(1 / alpha)) / 2;
        double distance = Math.Sqrt(level / Saddle) - 1;
        double clearance = Parabola.Clearance(beta);
        double residues = distance > -clearance ? Residues(z, radius) : 0;
        if (Math.Abs(distance) >= clearance)
        {
            return residues + (_throughSaddle ??= new Parabola(alpha, beta, Saddle, nearPole: true)).Integral(z);
        }

        double narrowing = (1 - clearance) / (1 + clearance);
        _narrow ??= new Parabola(alpha, beta, Saddle * narrowing * narrowing, nearPole: true);
        return residues + _narrow.Integral(z);
    }

    /// <summary>Σ e^s s^(1−β)/α over the poles: s = radius for z > 0, and radius·e^(±iπ/α) for z &lt; 0.</summary>
    private double Residues(double z, double radius)
    {
        if (z > 0)
        {
            return double.IsInfinity(radius) ? radius : Math.Exp(radius + (1 - beta) * Math.Log(radius)) / alpha;
        }

        // Near α = 2 many turns go undamped, so the phase Im s is held as √−z and a small rest.
        double excess = (2 - alpha) / (2 * alpha);
        double root = Math.Sqrt(-z);
        double rootRoundedOff = Math.FusedMultiplyAdd(-root, root, -z) / (2 * root);
        double halfSine = double.SinPi(excess / 2);
        double stretch = Elementary.Expm1(excess * Math.Log(-z)) * double.CosPi(excess) - 2 * halfSine * halfSine;
        double rest = rootRoundedOff + root * stretch;
        double turns = (1 - beta) / alpha;
        double cosine = Math.Cos(root) * Math.Cos(rest) - Math.Sin(root) * Math.Sin(rest);
        double sine = Math.Sin(root) * Math.Cos(rest) + Math.Cos(root) * Math.Sin(rest);
        double damping = Math.Exp(-radius * double.SinPi(excess));
        double amplitude = damping == 0 ? 0 : 2 / alpha * damping * Math.Pow(radius, 1 - beta);
        return amplitude * (cosine * double.CosPi(turns) - sine * double.SinPi(turns));
    }
}
