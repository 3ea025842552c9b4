using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>The parts of one field at fixed points. Every value that it gives is finite.</summary>
internal sealed class Sampler(Field field, Points points, CancellationToken cancellation)
{
    private NodalFormula? _rest;
    private Dictionary<Expr, Skeleton>? _skeletons;

    /// <summary>g(x, y) of one product.</summary>
    public void Profile(int product, Span<double> values)
    {
        Expr profile = field.Products[product].Profile;
        if (profile is Number constant)
        {
            values.Fill(constant.Value);
        }
        else
        {
            NodalFormula.Evaluate(new Tape(profile), points.Coordinates, 0, values, cancellation);
        }

        TakeLimits(profile, null, values);
    }

    public void Rest(double t, Span<double> values)
    {
        _rest ??= new NodalFormula(field.Rest, points, [], cancellation);
        _rest.Evaluate(t, values);
        TakeLimits(field.Rest, t, values);
        if (field.RestDerivative is { } derivative)
        {
            derivative.AddTo(points, t, values, _skeletons ??= []);
            if (Vectors.FirstNotFinite(values) is >= 0 and var index)
            {
                throw Limit.NotFinite(field.Name, null, points.At(index, t));
            }
        }
    }

    private void TakeLimits(Expr formula, double? t, Span<double> values)
    {
        for (int i = Vectors.FirstNotFinite(values); i >= 0 && i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                cancellation.ThrowIfCancellationRequested();
                values[i] = Limit.Required(field.Name, formula, points.At(i, t));
            }
        }
    }
}
