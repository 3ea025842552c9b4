using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// How the lines of one direction lie in a vector: <paramref name="Blocks"/> blocks, in each of which neighbours along
/// the direction are <paramref name="Stride"/> apart.
/// </summary>
internal readonly record struct Lines(int Stride, int Blocks);

/// <summary>A linear map that acts on every line of one direction.</summary>
internal delegate void LineMap(Lines lines, double[] values, double[] result);

/// <summary>
/// One direction of a grid: nodes with weights w, flux points with weights ŵ, and a derivative J from the first to the
/// second. Along it, −(μ u′)′ is w⁻¹ Jᵀ (ŵ μ J u).
/// </summary>
internal abstract class Direction(double low, double high, bool isPeriodic)
{
    public double Low => low;

    public double High => high;

    public double Length => high - low;

    /// <summary>If so, the node at <see cref="High"/> is left out: it is the one at <see cref="Low"/>.</summary>
    public bool IsPeriodic => isPeriodic;

    public virtual int NodeCount => Nodes.Length;

    public abstract double[] Nodes { get; }

    public abstract double[] Weights { get; }

    public abstract double[] FluxPoints { get; }

    public abstract double[] FluxWeights { get; }

    /// <summary>slopes ← J u.</summary>
    public abstract void Differentiate(Lines lines, double[] u, double[] slopes);

    /// <summary>A stretch of J u, from its element <paramref name="first"/> on.</summary>
    public abstract void Differentiate(Lines lines, double[] u, int first, Span<double> slopes);

    /// <summary>result ← result + w⁻¹ Jᵀ ŵ flux.</summary>
    public abstract void SubtractDivergence(Lines lines, double[] flux, double[] result);

    /// <summary>result ← result + w⁻¹ Jᵀ ŵ μ J u.</summary>
    public void AddDiffusion(Lines lines, double[] mu, double[] u, double[] scratch, double[] result)
    {
        Differentiate(lines, u, scratch);
        Vectors.Multiply(scratch.AsSpan(0, mu.Length), mu, scratch);
        SubtractDivergence(lines, scratch, result);
    }

    /// <summary>Σ ŵ (J u)² and Σ ŵ μ (J u)², with the whole grid's ŵ.</summary>
    public (double Plain, double Weighted) SquaredSlopes(
        Lines lines,
        double[] weights,
        double[] mu,
        double[] u,
        double[] scratch
    )
    {
        Span<double> squares = scratch.AsSpan(0, weights.Length);
        Differentiate(lines, u, scratch);
        Vectors.Multiply(squares, squares, squares);
        return (Vectors.Dot(weights, squares), Vectors.Dot(weights, mu, squares));
    }

    /// <summary>slopes ← u′ at the nodes.</summary>
    public abstract void Slope(Lines lines, double[] u, double[] slopes);

    /// <summary>
    /// The map from values at these nodes to values at those of a coarser direction of the same kind.
    /// </summary>
    public abstract LineMap RestrictionTo(Direction coarse);

    /// <summary>low + (i + offset)·h, for equal steps h.</summary>
    protected double[] EquallySpaced(int count, int intervals, double offset = 0)
    {
        var points = new double[count];
        double spacing = Length / intervals;
        for (int i = 0; i < count; i++)
        {
            points[i] = i == intervals ? high : low + (i + offset) * spacing;
        }

        return points;
    }

    protected static double[] Repeated(double value, int count)
    {
        var values = new double[count];
        Array.Fill(values, value);
        return values;
    }
}
