namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// Beside its 0/0, a formula such as (exp(t) − 1)/t loses all its digits to rounding, and a graded mesh samples it just
/// there. So it is replaced by its series, out to where the two agree.
/// </summary>
internal static class SeriesPatch
{
    private const int Length = 20;
    private const double Agreement = 1e-11;

    // The distances tried span nine decades. Noise may agree at one of them by chance, but not in a whole window.
    private const int Distances = 1050;
    private const double Stride = 1.02;
    private const int Window = 8;

    /// <summary>Patches each part that depends on the variable alone, on one side of a place.</summary>
    /// <param name="formula">A bound formula.</param>
    /// <param name="variable">x, y or t.</param>
    /// <param name="at">The place, such as an end of the domain.</param>
    /// <param name="side">1 for above it, and −1 for below.</param>
    public static Expr Apply(Expr formula, Name variable, double at, int side) =>
        formula is Call && formula.Has(variable.Variables) ? PatchParts(formula, variable, at, side) : formula;

    private static Expr PatchParts(Expr formula, Name variable, double at, int side)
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
            if (double.IsFinite(point[part]))
            {
                return part;
            }

            AsymptoticSeries series = new Asymptotics(point, new Ray(side, side, side), Length).Of(part);
            if (!series.Converges || series.Terms.Count < 2)
            {
                return part;
            }

            Expr h = side * (variable - at);
            Expr sum = Sum(series, h);
            var ratio = new Tape(part / sum);
            return Radius(Reach(series), Disagreement) is { } radius
                ? Piecewise.Choice(Piecewise.Within.Of(h, radius), sum, part)
                : part;

            double Disagreement(double distance)
            {
                double place = at + side * distance;
                return Math.Abs(ratio.At(place, place, place) - 1);
            }
        }
    }

    /// <summary>The distance at which a later term first rivals the leading one.</summary>
    private static double Reach(AsymptoticSeries series)
    {
        AsymptoticTerm first = series.Terms[0];
        IEnumerable<double> distances =
            from term in series.Terms
            let gain = term.Size.Power - first.Size.Power
            where gain > 0
            select Math.Pow(Math.Abs(first.Coefficient / term.Coefficient), 1 / gain);
        return distances.DefaultIfEmpty(double.NaN).Min();
    }

    /// <summary>Where to pass from the series to the formula; null if it needs no patch, or none fits.</summary>
    private static double? Radius(double reach, Func<double, double> disagreement)
    {
        // Outward in short steps, so as to stop at any pulse or jump, of which the series knows nothing.
        var recent = new Queue<double>();
        double least = Agreement;
        double? radius = null;
        for (int k = Distances; k > 0; k--)
        {
            double distance = reach * Math.Pow(Stride, -k);
            double gap = disagreement(distance);
            if (radius is not null && !(gap <= 100 * Agreement))
            {
                break;
            }

            recent.Enqueue(double.IsNaN(gap) ? 1 : gap);
            if (recent.Count > Window)
            {
                recent.Dequeue();
                if (recent.Max() <= least)
                {
                    least = recent.Max();
                    radius = distance;
                }
            }
        }

        return radius is { } r && (disagreement(r * 1e-7) > Agreement || disagreement(r * 1e-40) > Agreement)
            ? r
            : null;
    }

    private static Expr Sum(AsymptoticSeries series, Expr h)
    {
        Expr sum = 0;
        foreach ((double coefficient, Magnitude size, _) in series.Terms.Reverse())
        {
            sum += coefficient * h.Pow(size.Power) * (-Functions.Log.Of(h)).Pow(size.Log);
        }

        return sum;
    }
}
