using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>g(x, y)·φ(t), ready to evaluate.</summary>
internal sealed record FieldProduct(Expr Profile, TimeFactor Time);

/// <summary>
/// A function of x, y and t: Σ g(x, y)·φ(t), a rest that is no such sum, and the Caputo derivative of such a rest.
/// </summary>
internal sealed class Field(
    string name,
    IReadOnlyList<FieldProduct> products,
    Expr rest,
    CaputoDerivative? derivative = null
)
{
    private Tape[]? _tapes;

    /// <summary>How messages refer to this field, such as "the source `1/(t - 0.5)`".</summary>
    public string Name => name;

    /// <summary>The whole field as one formula; null for a derived source, whose Caputo derivative has none.</summary>
    public Expr? Formula { get; init; }

    public IReadOnlyList<FieldProduct> Products => products;

    public Expr Rest => rest;

    public CaputoDerivative? RestDerivative => derivative;

    public bool HasRest => !rest.IsZero || derivative is not null;

    public bool IsZero => products.Count == 0 && !HasRest;

    /// <summary>Whether it may depend on any of these.</summary>
    public bool Has(Variables any) => Formula?.Has(any) ?? true;

    /// <summary>The value at one place, or the limit there; not finite where there is neither.</summary>
    public double At(double x, double y, double t)
    {
        _tapes ??= [.. products.Select(product => new Tape(product.Profile)), new Tape(rest)];
        double sum = ValueOf(_tapes[^1], x, y, t) + (derivative?.At(x, y, t) ?? 0);
        for (int p = 0; p < products.Count; p++)
        {
            sum += ValueOf(_tapes[p], x, y, t) * products[p].Time.At(t);
        }

        return sum;
    }

    /// <summary>φ(t) of one product, which must be finite.</summary>
    public double Factor(int product, double t)
    {
        TimeFactor phi = products[product].Time;
        double value = phi.At(t);
        return double.IsFinite(value) ? value : throw Limit.NotFinite(name, phi.Formula, new Location(T: t));
    }

    private static double ValueOf(Tape tape, double x, double y, double t)
    {
        double value = tape.At(x, y, t);
        return double.IsFinite(value) ? value : Limit.Of(tape.Expression, x, y, t);
    }
}
