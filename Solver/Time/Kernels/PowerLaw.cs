using System.Numerics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// The two moments of ω = ω_{1−α}(t_{n−ν} − s) over a step: its mean (1/τ)∫ ω ds, which is a of (4.3), and its tilt
/// (2/τ²)∫ (s − t_{k−1/2}) ω ds, which gives b of (4.4). The paper's closed forms cancel when τ_k ≪ t_n − t_k; these
/// keep about 14 digits on any mesh. For α = 1, ω is a point mass at t_{n−ν}.
/// </summary>
internal readonly struct PowerLaw
{
    // A step shorter than this share of its gap sees a straight kernel, and the powers of that share would underflow.
    private const double StraightBelow = 1e-18;

    // Up to this τ/gap the tilt is its series, and beyond it the closed form does not cancel.
    private const double SeriesLimit = 6.4;

    private readonly double _alpha;
    private readonly double _overGamma2;
    private readonly Coefficients _series;

    public PowerLaw(double alpha)
    {
        _alpha = alpha;
        _overGamma2 = Elementary.ReciprocalGamma(2 - alpha);

        // Coefficient k − 1 is D_k/(2k + 1)!, with D_k = ((2 − α)^2k − α^2k)/(1 − α) by a recurrence of positive terms.
        double d = 4;
        double alphaPower = 1;
        double factorial = 1;
        for (int k = 1; k <= Coefficients.Length; k++)
        {
            factorial *= 2 * k * (2 * k + 1);
            _series[k - 1] = d / factorial;
            alphaPower *= alpha * alpha;
            d = (2 - alpha) * (2 - alpha) * d + 4 * alphaPower;
        }
    }

    /// <summary>Whether the steps before the last count at all.</summary>
    public bool HasMemory => _alpha < 1;

    /// <summary>The moments over step n, of length τ, where the integrals end at t_{n−ν}.</summary>
    public (double Mean, double Tilt) LastStep(double tau, double nu)
    {
        double mean = (1 - nu) * Math.Pow((1 - nu) * tau, -_alpha) * _overGamma2;
        return (mean, mean * (_alpha - 2 * nu) / (2 - _alpha));
    }

    /// <summary>The moments over steps that end a gap before t_{n−ν}; the tilt is 0 unless wanted.</summary>
    /// <remarks>The mean divides by τ_k: the τ_n printed in (4.3) is a misprint.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector<double> Mean, Vector<double> Tilt) PastSteps(Vector<double> tau, Vector<double> gap, bool withTilt)
    {
        // With ρ = τ/gap, both moments are functions of log(1 + ρ) and rise = (1 + ρ)^(1−α) − 1.
        Vector<double> one = Vector<double>.One;
        Vector<double> trueRatio = tau / gap;
        Vector<double> ratio = Vector.MaxNative(trueRatio, Vector.Create(StraightBelow));
        Vector<double> overRatio = one / ratio;
        Vector<double> scale = VectorMath.Power(gap, -_alpha) * _overGamma2;
        Vector<double> log = VectorMath.Log1p(ratio);
        Vector<double> rise = VectorMath.Exp(log * (1 - _alpha)).LessOne;
        Vector<double> mean = rise * overRatio;
        if (!withTilt)
        {
            return (scale * mean, Vector<double>.Zero);
        }

        // Integrated by parts and centred in log distance, the tilt is a series of positive terms in λ = ½ log(1 + ρ).
        Vector<double> lambda = log * 0.5;
        Vector<double> share = lambda * overRatio;
        Vector<double> series = VectorMath.Polynomial(lambda * lambda, _series) * (2 * _alpha * (1 - _alpha));
        series *= Vector.SquareRoot((one + ratio) * (one + rise)) * (share * share * share) * trueRatio;

        Vector<double> closed = mean * (one + ratio * (_alpha / 2)) - Vector.Create(1 - _alpha);
        closed *= overRatio * (2 / (2 - _alpha));
        Vector<long> isShort = Vector.LessThan(ratio, Vector.Create(SeriesLimit));
        return (scale * mean, scale * Vector.ConditionalSelect(isShort, series, closed));
    }

    [InlineArray(Length)]
    private struct Coefficients
    {
        public const int Length = 12;

        private double _first;
    }
}
