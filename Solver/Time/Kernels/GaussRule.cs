using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Time;

/// <summary>The Gauss rule of positive masses at points of [0, 1]: a few nodes with the same first moments.</summary>
internal sealed class GaussRule
{
    public const int Size = 8;

    // The recurrence of the orthonormal polynomials: beside[k + 1]·p_{k+1} = (x − diagonal[k])·p_k − beside[k]·p_{k−1}.
    private readonly double[] _diagonal = new double[Size];
    private readonly double[] _beside = new double[Size + 1];

    public GaussRule(double[] points, double[] masses)
    {
        double total = masses.Sum();
        Lanczos(points, masses, total);
        for (int i = 0; i < Size; i++)
        {
            Nodes[i] = NextRoot(Nodes.AsSpan(0, i));
            Weights[i] = total / Evaluate(Nodes[i]).SumOfSquares;
        }
    }

    /// <summary>In increasing order.</summary>
    public double[] Nodes { get; } = new double[Size];

    public double[] Weights { get; } = new double[Size];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Lanczos(double[] points, double[] masses, double total)
    {
        // p_k and p_{k−1} at the points.
        var current = new double[points.Length];
        var previous = new double[points.Length];
        Array.Fill(current, 1 / Math.Sqrt(total));
        for (int k = 0; k < Size; k++)
        {
            double diagonal = 0;
            for (int j = 0; j < points.Length; j++)
            {
                diagonal += masses[j] * points[j] * current[j] * current[j];
            }

            double square = 0;
            for (int j = 0; j < points.Length; j++)
            {
                double next = (points[j] - diagonal) * current[j] - _beside[k] * previous[j];
                previous[j] = current[j];
                current[j] = next;
                square += masses[j] * next * next;
            }

            _diagonal[k] = diagonal;
            _beside[k + 1] = Math.Sqrt(square);
            double scale = 1 / _beside[k + 1];
            for (int j = 0; j < points.Length; j++)
            {
                current[j] *= scale;
            }
        }
    }

    /// <summary>The least root not yet found. From the left of all roots, Newton's method cannot overshoot.</summary>
    private double NextRoot(ReadOnlySpan<double> found)
    {
        double x = found.IsEmpty ? -0.01 : found[^1] + 1e-3;
        for (int iteration = 0, settled = 0; iteration < 100 && settled < 2; iteration++)
        {
            double deflation = 0;
            foreach (double root in found)
            {
                deflation += 1 / (x - root);
            }

            (double value, double slope, _) = Evaluate(x);
            double step = value / (slope - value * deflation);
            x -= step;
            settled += Math.Abs(step) <= 1e-12 * Math.Abs(x) ? 1 : 0;
        }

        return Math.Max(x, 0);
    }

    /// <summary>The last polynomial, its slope, and the sum of the squares of those before it.</summary>
    private (double Value, double Slope, double SumOfSquares) Evaluate(double x)
    {
        double value = 1;
        double slope = 0;
        double valueBefore = 0;
        double slopeBefore = 0;
        double squares = 0;
        for (int k = 0; k < Size; k++)
        {
            squares += value * value;
            double scale = 1 / _beside[k + 1];
            double nextValue = ((x - _diagonal[k]) * value - _beside[k] * valueBefore) * scale;
            double nextSlope = (value + (x - _diagonal[k]) * slope - _beside[k] * slopeBefore) * scale;
            valueBefore = value;
            slopeBefore = slope;
            value = nextValue;
            slope = nextSlope;
        }

        return (value, slope, squares);
    }
}
