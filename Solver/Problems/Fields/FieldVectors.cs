using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>Puts values at a space's points into one of its vectors.</summary>
internal delegate void LayOut(ReadOnlySpan<double> values, Pinned vector);

/// <summary>Adds a share of a field at a time t to a sum. The term holds until the next call.</summary>
internal delegate void AddField(Combination sum, double t, double share);

/// <summary>
/// Fields as sums of a space's vectors. A profile that two fields share is held once, which spares the cache.
/// </summary>
internal sealed class FieldVectors(
    Points points,
    int width,
    LayOut layOut,
    Workspace workspace,
    CancellationToken cancellation
)
{
    private readonly Dictionary<Expr, Pinned> _profiles = [];
    private readonly Pinned _values = workspace.Rent(points.Count);

    public Pinned Of(ReadOnlySpan<double> values)
    {
        Pinned vector = workspace.Rent(width);
        layOut(values, vector);
        return vector;
    }

    /// <summary>What adds the field at a time t to a sum.</summary>
    public AddField Sample(Field field)
    {
        var sampler = new Sampler(field, points, cancellation);
        Pinned[] profiles = [.. field.Products.Select((product, p) => Profile(product.Profile, sampler, p))];
        Pinned rest = field.HasRest ? workspace.Rent(width) : default;
        return (sum, t, share) =>
        {
            for (int p = 0; p < profiles.Length; p++)
            {
                sum.Add(share * field.Factor(p, t), profiles[p]);
            }

            if (field.HasRest)
            {
                sampler.Rest(t, _values.Span);
                layOut(_values.Span, rest);
                sum.Add(share, rest);
            }
        };
    }

    private Pinned Profile(Expr formula, Sampler sampler, int product)
    {
        if (!_profiles.TryGetValue(formula, out Pinned profile))
        {
            sampler.Profile(product, _values.Span);
            profile = Of(_values.Span);
            _profiles[formula] = profile;
        }

        return profile;
    }
}
