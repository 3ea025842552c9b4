using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Solver.Stepping;

/// <summary>Puts fields on the inner nodes of a grid. A profile g(x) that two fields share is held once, which spares the cache.</summary>
internal sealed class Sampler(Grid grid, Pinned scratch, Workspace workspace)
{
    private readonly Dictionary<Expr, Pinned> _profiles = [];

    private Span<double> Values => scratch.Span[..grid.Inner.Length];

    public SampledField Sample(Field field) =>
        new(
            field,
            [.. field.Products.Select(product => Profile(field, product.Space))],
            field.HasRest ? workspace.Rent(grid.Width) : default,
            this
        );

    public void SampleRest(Field field, double t, Pinned rest)
    {
        field.EvaluateRest(grid.Inner, t, Values);
        grid.Scatter(Values, rest);
    }

    private Pinned Profile(Field field, Tape space)
    {
        if (!_profiles.TryGetValue(space.Expression, out Pinned profile))
        {
            space.Evaluate(grid.Inner, 0, Values);
            Field.RequireFinite(field.Name, Values, grid.Inner);
            grid.Scatter(Values, _profiles[space.Expression] = profile = workspace.Rent(grid.Width));
        }

        return profile;
    }
}

/// <summary>A field on the inner nodes. What depends on x alone is computed once a solve, and on t alone once a step.</summary>
internal sealed class SampledField(Field field, Pinned[] profiles, Pinned rest, Sampler sampler)
{
    public void AddTo(Combination sum, double t)
    {
        for (int p = 0; p < profiles.Length; p++)
        {
            double factor = field.Products[p].Time(t);
            sum.Add(double.IsFinite(factor) ? factor : throw Field.NotFinite(field.Name, null, t), profiles[p]);
        }

        if (field.HasRest)
        {
            sampler.SampleRest(field, t, rest);
            sum.Add(1, rest);
        }
    }
}
