using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// A field at fixed points. What depends on x and y alone is computed once a solve, and on t alone once a step.
/// </summary>
internal sealed class SampledField
{
    private readonly Sampler _sampler;
    private readonly double[][] _profiles;

    public SampledField(Field field, Points points, CancellationToken cancellation)
    {
        Field = field;
        _sampler = new Sampler(field, points, cancellation);
        _profiles = new double[field.Products.Count][];
        for (int p = 0; p < _profiles.Length; p++)
        {
            _profiles[p] = new double[points.Count];
            _sampler.Profile(p, _profiles[p]);
        }
    }

    public Field Field { get; }

    /// <summary>The values at one time, for a field that is needed only once.</summary>
    public static double[] Once(Field field, Points points, double t, CancellationToken cancellation)
    {
        var values = new double[points.Count];
        new SampledField(field, points, cancellation).Evaluate(t, values);
        return values;
    }

    /// <summary>The value, where there is one point.</summary>
    public double Single(double t)
    {
        Span<double> value = [0];
        Evaluate(t, value);
        return value[0];
    }

    /// <summary>The values at a time, <paramref name="less"/> a vector if one is given.</summary>
    public void Evaluate(double t, Span<double> values, ReadOnlySpan<double> less = default)
    {
        bool startsFromProduct = !Field.HasRest && _profiles.Length > 0;
        if (startsFromProduct)
        {
            Vectors.Combine(
                values,
                Field.Factor(0, t),
                _profiles[0],
                less.IsEmpty ? 0 : -1,
                less.IsEmpty ? _profiles[0] : less
            );
        }
        else if (Field.HasRest)
        {
            _sampler.Rest(t, values);
        }
        else
        {
            values.Clear();
        }

        for (int p = startsFromProduct ? 1 : 0; p < _profiles.Length; p++)
        {
            Vectors.AddScaled(values, Field.Factor(p, t), _profiles[p]);
        }

        if (!startsFromProduct && !less.IsEmpty)
        {
            Vectors.AddScaled(values, -1, less);
        }
    }
}
