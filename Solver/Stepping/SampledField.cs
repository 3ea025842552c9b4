using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Solver.Stepping;

/// <summary>A field on the inner nodes. What depends on x alone is computed once a solve, and on t alone once a step.</summary>
internal sealed class SampledField
{
    private readonly Field _field;
    private readonly Grid _grid;
    private readonly Pinned[] _profiles;
    private readonly Pinned _scratch, _rest;

    public SampledField(Field field, Grid grid, Pinned scratch, Workspace workspace)
    {
        (_field, _grid, _scratch) = (field, grid, scratch.Slice(0, grid.Inner.Length));
        _profiles = new Pinned[field.Products.Count];
        for (int p = 0; p < _profiles.Length; p++)
        {
            Tape space = field.Products[p].Space;
            space.Evaluate(grid.Inner, 0, _scratch.Span);
            Field.RequireFinite(field.Name, _scratch.Span, grid.Inner);
            grid.Scatter(_scratch.Span, _profiles[p] = workspace.Rent(grid.Width));
        }

        _rest = field.HasRest ? workspace.Rent(grid.Width) : default;
    }

    public void AddTo(Combination sum, double t)
    {
        for (int p = 0; p < _profiles.Length; p++)
        {
            double factor = _field.Products[p].Time(t);
            sum.Add(double.IsFinite(factor) ? factor : throw Field.NotFinite(_field.Name, null, t), _profiles[p]);
        }

        if (_field.HasRest)
        {
            _field.EvaluateRest(_grid.Inner, t, _scratch.Span);
            _grid.Scatter(_scratch.Span, _rest);
            sum.Add(1, _rest);
        }
    }
}
