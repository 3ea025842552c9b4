using System.Numerics.Tensors;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Special;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// The Caputo derivative (1.2) of any formula v(x, t), to about 1e-12 of the size of v/t^α.
/// Both ends of the integral are singular, so it is split at t/2, the first half is integrated by parts, and v′(t) is taken out of the second:
/// Γ(1−α) D^α v = (t/2)^−α (v(t/2) − v(0)) − α ∫₀^{t/2} (t−s)^(−α−1) (v(s) − v(0)) ds
///              + (t/2)^(1−α) v′(t)/(1−α) + ∫₀^{t/2} r^−α (v′(t−r) − v′(t)) dr.
/// The two integrands are bounded for every α and every continuous v, and the tanh-sinh rule copes with what roughness is left.
/// </summary>
internal sealed class CaputoQuadrature(Expr v, double alpha, string name, CancellationToken cancellation)
{
    private const int Levels = 5,
        MaxPanels = 2000;
    private const double Tolerance = 1e-13;

    // Level j adds the odd multiples of 2^−(j+1) in the rule's variable. Each node is a fraction of the panel from either end.
    private static readonly (double Fraction, double Weight)[][] Nodes =
    [
        .. Enumerable.Range(0, Levels).Select(NodesOfLevel),
    ];

    private readonly Tape _value = new(v),
        _rate = new(v.Derivative(Expr.T));
    private readonly double? _constantStart = v.HasSpace ? null : InitialLimit.Of(v);
    private readonly double _scale = Elementary.ReciprocalGamma(1 - alpha);
    private readonly double[] _work = new double[8 * (v.HasSpace ? Tape.Chunk : 1)];
    private int _count,
        _panels;
    private double _t,
        _tolerance;

    private Span<double> X => Work(0);

    private Span<double> Start => Work(1);

    private Span<double> RateNow => Work(2);

    private Span<double> Total => Work(3);

    private Span<double> Sum => Work(4);

    private Span<double> Previous => Work(5);

    private Span<double> Sample => Work(6);

    private Span<double> Middle => Work(7);

    public double At(double x, double t)
    {
        Span<double> result = [0];
        AddTo([x], t, result);
        return result[0];
    }

    /// <summary>Adds D^α v(x, t) to <paramref name="result"/>.</summary>
    public void AddTo(ReadOnlySpan<double> x, double t, Span<double> result)
    {
        for (int first = 0; first < x.Length; first += _count)
        {
            cancellation.ThrowIfCancellationRequested();
            (_count, _t, _panels) = (Math.Min(_work.Length / 8, x.Length - first), t, 0);
            x.Slice(first, _count).CopyTo(X);
            _value.Evaluate(X, t / 2, Middle);
            _value.Evaluate(X, t, Sample);
            _rate.Evaluate(X, t, RateNow);

            // In the variable s/t, so that every term has the size of v whatever t is.
            double size = 0,
                half = Math.Pow(2, alpha);
            for (int i = 0; i < _count; i++)
            {
                Start[i] = _constantStart ?? InitialLimit.At(_value, X[i]);
                Total[i] = half * (Middle[i] - Start[i] + t * RateNow[i] / (2 * (1 - alpha)));
                size = Math.Max(
                    size,
                    Math.Abs(Start[i]) + Math.Abs(Middle[i]) + Math.Abs(Sample[i]) + Math.Abs(t * RateNow[i])
                );
            }

            _tolerance = Tolerance * size;
            Integrate(early: true, 0, 0.5);
            Integrate(early: false, 0, 0.5);
            TensorPrimitives.MultiplyAdd(
                Total,
                _scale * Math.Pow(t, -alpha),
                result.Slice(first, _count),
                result.Slice(first, _count)
            );
        }
    }

    private static (double, double)[] NodesOfLevel(int level)
    {
        var nodes = new List<(double, double)>();
        double step = Math.ScaleB(1, -1 - level);
        for (int k = level == 0 ? 0 : 1; k * step <= 3.25; k += level == 0 ? 1 : 2)
        {
            double fraction = 1 / (1 + Math.Exp(Math.PI * Math.Sinh(k * step)));
            nodes.Add((fraction, (k == 0 ? 0.5 : 1) * Math.PI * Math.Cosh(k * step) * fraction * (1 - fraction)));
        }

        return [.. nodes];
    }

    private Span<double> Work(int index) => _work.AsSpan(index * _count, _count);

    /// <summary>Adds one panel to the total, or its halves where the rule does not settle: a kink, or many oscillations.</summary>
    private void Integrate(bool early, double from, double to)
    {
        if (++_panels > MaxPanels)
        {
            throw new SolveException(
                FormattableString.Invariant(
                    $"The Caputo derivative of {name} does not settle at t = {_t:G6}: it is too rough in t. Give `source` as well."
                )
            );
        }

        double width = to - from;
        Sum.Clear();
        for (int level = 0; level < Levels; level++)
        {
            Sum.CopyTo(Previous);
            foreach ((double fraction, double weight) in Nodes[level])
            {
                Accumulate(early, from + width * fraction, weight);
                Accumulate(early, to - width * fraction, weight);
            }

            double step = width * Math.ScaleB(1, -1 - level),
                change = 0,
                size = 0;
            for (int i = 0; i < _count; i++)
            {
                change = Math.Max(change, step * Math.Abs(Sum[i] - 2 * Previous[i]));
                size = Math.Max(size, step * Math.Abs(Sum[i]));
            }

            // A value that is not finite ends the search too; the caller reports it with its place.
            if ((level >= 2 && change <= _tolerance + Tolerance * size) || !double.IsFinite(change) || width < 1e-14)
            {
                TensorPrimitives.MultiplyAdd(Sum, step, Total, Total);
                return;
            }
        }

        Integrate(early, from, from + width / 2);
        Integrate(early, from + width / 2, to);
    }

    private void Accumulate(bool early, double fraction, double weight)
    {
        if (early && _t * fraction == 0)
        {
            return;
        }

        (early ? _value : _rate).Evaluate(X, _t * (early ? fraction : 1 - fraction), Sample);
        weight *= early ? -alpha * Math.Pow(1 - fraction, -alpha - 1) : _t * Math.Pow(fraction, -alpha);
        Span<double> sum = Sum,
            sample = Sample,
            anchor = early ? Start : RateNow;
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += weight * (sample[i] - anchor[i]);
        }
    }
}
