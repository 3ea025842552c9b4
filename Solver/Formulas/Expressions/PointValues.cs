namespace Subdiffusion.Solver.Formulas;

/// <summary>The values of all parts of a bound formula at one point, as plain arithmetic gives them.</summary>
internal sealed class PointValues(double x, double y, double t)
{
    private readonly Dictionary<Call, double> _known = [];

    public double this[Expr e] =>
        e switch
        {
            Number number => number.Value,
            Call call => Of(call),
            { Variables: Variables.X } => x,
            { Variables: Variables.Y } => y,
            { Variables: Variables.T } => t,
            _ => double.NaN,
        };

    /// <summary>The calls that spoil a formula: their arguments are finite, and they are not.</summary>
    public List<Call> SingularCalls(Expr formula)
    {
        var faults = new List<Call>();
        var seen = new HashSet<Call>();
        Visit(formula);
        return faults;

        void Visit(Expr e)
        {
            Call? call = e is Number number ? number.Origin : e as Call;
            if (call is null || double.IsFinite(this[e]) || !seen.Add(call))
            {
                return;
            }

            Expr[] spoilt = [.. Needed(call).Where(argument => !double.IsFinite(this[argument]))];
            if (spoilt.Length == 0)
            {
                faults.Add(call);
            }

            foreach (Expr argument in spoilt)
            {
                Visit(argument);
            }
        }
    }

    private Expr[] Needed(Call call) =>
        call.Function == Piecewise.If ? [call[0], this[call[0]] == 0 ? call[2] : call[1]] : call.Arguments;

    private double Of(Call call)
    {
        if (!_known.TryGetValue(call, out double value))
        {
            value = call.Function.Scalar(Argument(0), Argument(1), Argument(2));
            _known[call] = value;
        }

        return value;

        double Argument(int i) => i < call.Arguments.Length ? this[call[i]] : 0;
    }
}
