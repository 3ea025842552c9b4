namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// Beside its 0/0, a formula such as (exp(t) − 1)/t loses all its digits to rounding, and a graded mesh samples it just
/// there. So it is replaced by its series, out to where the two agree.
/// </summary>
internal static class SeriesPatch
{
    /// <summary>Whether 0 ≤ h &lt; radius. It declares no break, since the two branches join smoothly.</summary>
    public static readonly Function Within = new(
        "within",
        2,
        (h, radius, _) => h >= 0 && h < radius ? 1 : 0,
        (_, _) => 0
    );

    private const int Length = 20;

    /// <summary>Patches each part that depends on the variable alone, on one side of a place.</summary>
    /// <param name="formula">A bound formula.</param>
    /// <param name="variable">x, y or t.</param>
    /// <param name="at">The place, such as an end of the domain.</param>
    /// <param name="side">1 for above it, and −1 for below.</param>
    public static Expr Apply(Expr formula, Name variable, double at, int side)
    {
        var point = new PointValues(at, at, at);
        var patched = new Dictionary<Call, Expr>();
        return Visit(formula);

        Expr Visit(Expr e)
        {
            if (e is not Call call || !e.Has(variable.Variables))
            {
                return e;
            }

            if (!patched.TryGetValue(call, out Expr? result))
            {
                result = call.Variables == variable.Variables ? Patch(call) : WithPatchedArguments(call);
                patched[call] = result;
            }

            return result;
        }

        Expr WithPatchedArguments(Call call)
        {
            Expr[] arguments = [.. call.Arguments.Select(Visit)];
            return arguments.SequenceEqual(call.Arguments) ? call : new Call(call.Function, arguments);
        }

        Expr Patch(Call part)
        {
            if (
                !point
                    .Faults(part)
                    .Any(fault => fault.Function == Functions.Divide || fault.Function == Functions.Power)
            )
            {
                return part;
            }

            Series series = new Asymptotics(point, new Direction(side, side, side), Length).Of(part);
            if (!series.Converges || series.Terms.Count < 2)
            {
                return part;
            }

            Expr h = side * (variable - at);
            Expr sum = Sum(series, h);
            return Radius(series, Disagreement) is { } radius
                ? Piecewise.Choice(Within.Of(h, radius), sum, part)
                : part;

            double Disagreement(double distance)
            {
                double place = at + side * distance;
                var values = new PointValues(place, place, place);
                return Math.Abs(values[part] / values[sum] - 1);
            }
        }
    }

    /// <summary>Where to pass from the series to the formula; null if it needs no patch, or none fits.</summary>
    private static double? Radius(Series series, Func<double, double> disagreement)
    {
        // The distance at which a later term first rivals the leading one.
        SeriesTerm first = series.Terms[0];
        double reach = series
            .Terms.Where(term => term.Size.Power > first.Size.Power)
            .Select(term =>
                Math.Pow(Math.Abs(first.Coefficient / term.Coefficient), 1 / (term.Size.Power - first.Size.Power))
            )
            .DefaultIfEmpty(double.NaN)
            .Min();
        double[] radii = [.. Enumerable.Range(1, 60).Select(k => reach * Math.Pow(0.7, k))];

        // Farther out the series is cut too short, and nearer in the formula agrees only by chance.
        double[] agreeing = [.. radii.SkipWhile(r => !(disagreement(r) <= 1e-11)).Take(4)];
        if (agreeing.Length == 0)
        {
            return null;
        }

        double radius = agreeing.MinBy(disagreement);
        bool losesDigits = disagreement(radius * 1e-7) > 1e-11 || disagreement(radius * 1e-40) > 1e-11;
        return losesDigits ? radius : null;
    }

    private static Expr Sum(Series series, Expr h)
    {
        Expr sum = 0;
        foreach ((double coefficient, Magnitude size, _) in series.Terms.Reverse())
        {
            sum += coefficient * h.Pow(size.Power) * (-Functions.Log.Of(h)).Pow(size.Log);
        }

        return sum;
    }
}
