using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>One vector v of a basis, with all that the small problem needs to know of it.</summary>
/// <param name="Values">v, which is 0 at the fixed nodes.</param>
/// <param name="Image">E v. It is kept, since applying E to a sum of the v would magnify that sum's rounding.</param>
/// <param name="Masses">(v, v_j) for the vectors up to and with itself.</param>
/// <param name="Loads">(v, load) for each profile.</param>
/// <param name="Readings">The probes' readings of v.</param>
/// <param name="ImageReadings">Those of E v.</param>
internal sealed record BasisVector(
    double[] Values,
    double[] Image,
    double[] Masses,
    double[] Loads,
    double[] Readings,
    double[] ImageReadings
);

/// <summary>
/// Vectors that are orthonormal in E. It never changes: adding a vector gives a new basis that shares the others.
/// </summary>
internal sealed class Basis(BasisContext context, BasisVector[] members)
{
    // A vector that the basis holds but for this share of itself is held to rounding.
    private const double Dependent = 1e-15;

    private readonly double[][] _vectors = [.. members.Select(member => member.Values)];

    public BasisContext Context => context;

    public IReadOnlyList<BasisVector> Members => members;

    /// <summary>r.</summary>
    public int Size => members.Length;

    /// <summary>The most vectors that a basis on so many nodes may have, which bounds its memory.</summary>
    public static int LargestSize(double nodes) => (int)Math.Min(192, 5e7 / nodes);

    /// <summary>The basis with what is new in v, or this one if nothing is. It takes v for its own.</summary>
    public Basis With(double[] v, EnergyOperator e)
    {
        if (Orthonormalise(v, e) is not { } image)
        {
            return this;
        }

        double[] weighted = e.Scratch;
        Vectors.Multiply(weighted, v, e.Grid.Weights);
        var member = new BasisVector(
            v,
            image,
            Masses: ManyVectors.Dots(weighted, [.. _vectors, v]),
            Loads: ManyVectors.Dots(weighted, context.Loads),
            context.Probes.Read(v),
            context.Probes.Read(image)
        );
        return new Basis(context, [.. members, member]);
    }

    /// <summary>values ← values + Σ coordinate_j·v_j.</summary>
    public void AddTo(Span<double> values, double[] coordinates) =>
        ManyVectors.AddCombination(values, coordinates, _vectors);

    /// <summary>Σ factor·load − Σ x_j E v_j − Σ y_j v_j, on the grid.</summary>
    public void Residual(ReadOnlySpan<double> factors, double[] x, double[] y, double[] residual)
    {
        Array.Clear(residual);
        ManyVectors.AddCombination(residual, x, [.. members.Select(member => member.Image)]);
        ManyVectors.AddCombination(residual, y, _vectors);
        Vectors.Scale(residual, -1);
        ManyVectors.AddCombination(residual, factors, context.Loads);
    }

    /// <summary>
    /// Gram–Schmidt, again while a pass takes most of v away. Returns E v, or null if nothing is left.
    /// </summary>
    private double[]? Orthonormalise(double[] v, EnergyOperator e)
    {
        double size = Vectors.MaxAbs(v);
        if (!(size > 1e-290))
        {
            return null;
        }

        Vectors.Scale(v, 1 / size);
        double[] image = GC.AllocateUninitializedArray<double>(v.Length);
        double[] weighted = e.Scratch;
        double first = Length();
        double length = first;
        for (double before = double.PositiveInfinity; length < 0.7 * before; )
        {
            if (!(length > Dependent * first))
            {
                return null;
            }

            double[] parts = ManyVectors.Dots(weighted, _vectors);
            Vectors.Scale(parts, -1);
            AddTo(v, parts);

            before = length;
            length = Length();
        }

        // Scaling rounds v anew, so its image is taken anew.
        Vectors.Scale(v, 1 / length);
        e.Operator.Apply(e.Shift, v, image);
        return image;

        double Length()
        {
            e.Operator.Apply(e.Shift, v, image);
            Vectors.Multiply(weighted, image, e.Grid.Weights);
            return Math.Sqrt(Math.Max(0, Vectors.Dot(weighted, v)));
        }
    }
}
