using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// The Caputo derivative (1.2) of any formula v(x, y, t), to about 1e-12 of the size of v/t^α.
/// Both ends of the integral are singular. So it is split at t/2, the first half is integrated by parts, and v′(t) is
/// taken out of the second:
/// Γ(1−α) D^α v = (t/2)^−α (v(t/2) − v(0)) − α ∫₀^{t/2} (t−s)^(−α−1) (v(s) − v(0)) ds
///              + (t/2)^(1−α) v′(t)/(1−α) + ∫₀^{t/2} r^−α (v′(t−r) − v′(t)) dr.
/// The two integrands are bounded for every α and every continuous v, and the tanh-sinh rule copes with what roughness
/// is left.
/// </summary>
internal sealed class CaputoQuadrature(Expr v, string name, CancellationToken cancellation)
{
    private const int Levels = 5;
    private const int MaxPanels = 2000;
    private const int WorkVectors = 7;
    private const double Tolerance = 1e-13;

    // Level j adds the odd multiples of 2^−(j+1) in the rule's variable. A node is a fraction of the panel from an end.
    private static readonly (double Fraction, double Weight)[][] Nodes =
    [
        .. Enumerable.Range(0, Levels).Select(NodesOfLevel),
    ];

    private readonly Tape _value = new(v);
    private readonly Tape _rate = new(v.Derivative(Expr.T));
    private readonly double? _uniformStart = v.HasSpace ? null : InitialLimit.Of(v);
    private readonly double[] _work = new double[WorkVectors * (v.HasSpace ? Tape.Chunk : 1)];

    // The derivative being taken, and the chunk of points at which.
    private Points _points = new([]);
    private int _first;
    private int _count;
    private int _panels;
    private double _alpha;
    private double _t;
    private double _tolerance;

    /// <summary>The error that the last derivative was allowed.</summary>
    public double Accuracy => _tolerance * Math.Abs(Elementary.Omega(1 - _alpha, _t));

    private Span<double> Start => Work(0);

    private Span<double> RateNow => Work(1);

    private Span<double> Total => Work(2);

    private Span<double> Sum => Work(3);

    private Span<double> Previous => Work(4);

    private Span<double> Sample => Work(5);

    private Span<double> Middle => Work(6);

    /// <summary>Adds weight·D^α v at the points to <paramref name="result"/>, for −2 ≤ α ≤ 1.</summary>
    public void AddTo(Points points, double alpha, double t, double weight, Span<double> result)
    {
        _points = points;
        _alpha = alpha;
        _t = t;
        for (_first = 0; _first < points.Count; _first += _count)
        {
            cancellation.ThrowIfCancellationRequested();
            _count = Math.Min(_work.Length / WorkVectors, points.Count - _first);
            if (alpha == 1)
            {
                Evaluate(_rate, t, Total);
            }
            else if (alpha < 0)
            {
                IntegrateMemory();
            }
            else if (t == 0)
            {
                TakeInitialLimit();
            }
            else
            {
                Integrate();
            }

            Vectors.AddScaled(result.Slice(_first, _count), weight, Total);
        }
    }

    private static (double, double)[] NodesOfLevel(int level)
    {
        var nodes = new List<(double, double)>();
        double step = Math.ScaleB(1, -1 - level);
        for (int k = level == 0 ? 0 : 1; k * step <= 3.25; k += level == 0 ? 1 : 2)
        {
            double fraction = 1 / (1 + Math.Exp(Math.PI * Math.Sinh(k * step)));
            double weight = Math.PI * Math.Cosh(k * step) * fraction * (1 - fraction);
            nodes.Add((fraction, k == 0 ? weight / 2 : weight));
        }

        return [.. nodes];
    }

    private Span<double> Work(int index) => _work.AsSpan(index * _count, _count);

    private void Evaluate(Tape formula, double t, Span<double> values)
    {
        double[][] at = _points.Coordinates;
        if (_count == 1)
        {
            values[0] = formula.At(at[0][_first], at[1][_first], t);
        }
        else
        {
            formula.Evaluate(at, _first, t, values);
        }

        for (int i = Vectors.FirstNotFinite(values); i >= 0 && i < _count; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                values[i] = Limit.Of(formula.Expression, at[0][_first + i], at[1][_first + i], t);
            }
        }
    }

    /// <summary>
    /// D^α v → Γ(α) t^(1−α) v′(t) as t → 0. For v′ like a power of t, that is constant, falls to 0, or grows.
    /// </summary>
    private void TakeInitialLimit()
    {
        const double Near = 1e-140;
        const double Nearer = 1e-280;
        Evaluate(_rate, Near, Sample);
        Evaluate(_rate, Nearer, RateNow);
        for (int i = 0; i < _count; i++)
        {
            double before = Sample[i] / Elementary.Omega(_alpha, Near);
            double after = RateNow[i] / Elementary.Omega(_alpha, Nearer);
            bool settled = Math.Abs(after - before) <= 1e-9 * Math.Abs(after);
            double unsettledLimit = Math.Abs(after) < Math.Abs(before) ? 0 : double.PositiveInfinity;
            Total[i] = settled ? after : unsettledLimit;
        }
    }

    private void Integrate()
    {
        if (_uniformStart is { } start)
        {
            Start.Fill(start);
        }
        else
        {
            Evaluate(_value, 0, Start);
        }

        Evaluate(_value, _t / 2, Middle);
        Evaluate(_value, _t, Sample);
        Evaluate(_rate, _t, RateNow);

        // In the variable s/t, so that every term has the size of v whatever t is.
        double size = 0;
        double half = Math.Pow(2, _alpha);
        for (int i = 0; i < _count; i++)
        {
            double change = _t * RateNow[i];
            Total[i] = half * (Middle[i] - Start[i] + change / (2 * (1 - _alpha)));
            size = Math.Max(size, Math.Abs(Start[i]) + Math.Abs(Middle[i]) + Math.Abs(Sample[i]) + Math.Abs(change));
        }

        _tolerance = Tolerance * size;
        _panels = 0;
        AddPanel(early: true, 0, 0.5);
        AddPanel(early: false, 0, 0.5);
        Vectors.Scale(Total, Elementary.Omega(1 - _alpha, _t));
    }

    /// <summary>With β = −α: I^β v = ω_{1+β}(t) (v(t) + β ∫₀¹ r^(β−1) (v(t − t r) − v(t)) dr).</summary>
    private void IntegrateMemory()
    {
        Total.Clear();
        if (_t == 0)
        {
            return;
        }

        Evaluate(_value, _t / 2, Sample);
        Evaluate(_value, _t, Middle);
        Middle.CopyTo(Total);
        _tolerance = Tolerance * (Vectors.MaxAbs(Middle) + Vectors.MaxAbs(Sample));
        _panels = 0;
        AddPanel(early: true, 0, 0.5);
        AddPanel(early: false, 0, 0.5);
        Vectors.Scale(Total, Elementary.Omega(1 - _alpha, _t));
    }

    /// <summary>
    /// Adds one panel to the total, or its halves where the rule does not settle: a kink, or many oscillations.
    /// </summary>
    private void AddPanel(bool early, double from, double to)
    {
        if (++_panels > MaxPanels)
        {
            throw new SolveException(
                $"The Caputo derivative of {name} does not settle at {new Location(T: _t)}: "
                    + "it is too rough in t. Give `source` as well."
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

            double step = width * Math.ScaleB(1, -1 - level);
            double change = 0;
            double size = 0;
            for (int i = 0; i < _count; i++)
            {
                change = Math.Max(change, step * Math.Abs(Sum[i] - 2 * Previous[i]));
                size = Math.Max(size, step * Math.Abs(Sum[i]));
            }

            // A value that is not finite ends the search too; the caller reports it with its place.
            if ((level >= 2 && change <= _tolerance + Tolerance * size) || !double.IsFinite(change) || width < 1e-14)
            {
                Vectors.AddScaled(Total, step, Sum);
                return;
            }
        }

        AddPanel(early, from, from + width / 2);
        AddPanel(early, from + width / 2, to);
    }

    private void Accumulate(bool early, double fraction, double weight)
    {
        if (_alpha < 0)
        {
            Evaluate(_value, _t * (early ? fraction : 1 - fraction), Sample);
            AddDifference(-weight * _alpha * Math.Pow(early ? 1 - fraction : fraction, -_alpha - 1), Middle);
        }
        else if (!early)
        {
            Evaluate(_rate, _t * (1 - fraction), Sample);
            AddDifference(weight * _t * Math.Pow(fraction, -_alpha), RateNow);
        }
        else if (_t * fraction > 0)
        {
            Evaluate(_value, _t * fraction, Sample);
            AddDifference(-weight * _alpha * Math.Pow(1 - fraction, -_alpha - 1), Start);
        }
    }

    private void AddDifference(double weight, ReadOnlySpan<double> anchor)
    {
        Span<double> sum = Sum;
        ReadOnlySpan<double> sample = Sample;
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += weight * (sample[i] - anchor[i]);
        }
    }
}
