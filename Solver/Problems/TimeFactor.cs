using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>The φ(t) of a product g(x, y)·φ(t). A step asks for one time again and again, so the last value is kept.</summary>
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

        var tape = new Tape(phi);
        return new(t => tape.At(0, t) is var value && double.IsFinite(value) ? value : Limit.Of(phi, 0, 0, t), phi);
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
