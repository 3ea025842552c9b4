using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// The φ(t) of a product g(x, y)·φ(t). A step asks for one time again and again, so the last value is kept.
/// </summary>
internal sealed class TimeFactor(Func<double, double> evaluate, Expr? formula = null)
{
    private double _time = double.NaN;
    private double _value;

    /// <summary>Null for a Caputo derivative.</summary>
    public Expr? Formula => formula;

    public static TimeFactor Of(Expr phi)
    {
        if (phi is Number constant)
        {
            return new(_ => constant.Value, phi);
        }

        Tape? tape = null;
        return new(ValueAt, phi);

        double ValueAt(double t)
        {
            tape ??= new Tape(phi);
            double value = tape.At(0, t);
            return double.IsFinite(value) ? value : Limit.Of(phi, 0, 0, t);
        }
    }

    public double At(double t)
    {
        if (t != _time)
        {
            _value = evaluate(t);
            _time = t;
        }

        return _value;
    }
}
