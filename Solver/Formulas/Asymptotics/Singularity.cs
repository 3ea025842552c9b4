namespace Subdiffusion.Solver.Formulas;

/// <summary>What a bound formula does at a point where plain arithmetic gives no finite value.</summary>
internal static class Singularity
{
    // Few terms mostly do, and the work grows as their cube.
    private static readonly int[] Lengths = [3, 8, 20];

    /// <summary>
    /// The limit at the point, from every side on which the formula is defined; NaN where there is none. Only the
    /// variables of the singular parts move, and time does not run back from 0.
    /// </summary>
    public static double Limit(Expr formula, double x, double y, double t)
    {
        var point = new PointValues(x, y, t);
        if (double.IsFinite(point[formula]))
        {
            return point[formula];
        }

        List<Call> faults = point.SingularCalls(formula);
        Variables singular = faults.Aggregate(Variables.None, (all, fault) => all | Cause(fault).Variables);

        // exp(-1/x)/x is meant on the side where it dies away, and x*exp(1/x) on the side where it does not.
        bool overflows = formula.Calls().Any(f => f.Function.Name is "exp" && double.IsInfinity(point[f]));
        AsymptoticTerm? limit = null;
        foreach (Ray direction in Directions(singular, t))
        {
            AsymptoticSeries series = Along(direction, formula, point);
            if (!overflows && (series == AsymptoticSeries.Undefined || series == AsymptoticSeries.Huge))
            {
                continue;
            }

            limit ??= series.Constant;
            if (!series.Converges || !(AsymptoticSeries.Of(limit.Value) - AsymptoticSeries.Of(series.Constant)).IsZero)
            {
                return double.NaN;
            }
        }

        return limit?.Coefficient ?? double.NaN;
    }

    /// <summary>A clause that names the part at fault and what befell it, with a mend where one is known.</summary>
    public static string Explain(Expr formula, double x, double y, double t)
    {
        var point = new PointValues(x, y, t);
        List<Call> faults = point.SingularCalls(formula);

        // A division by 0 may be removable, so any other fault is the likelier cause.
        Call? fault = faults.FirstOrDefault(f => f.Function != Functions.Divide && double.IsNaN(point[f]))
            ?? faults.Take(8).FirstOrDefault(f => double.IsNaN(Limit(f, x, y, t)))
            ?? faults.FirstOrDefault();
        return fault is null ? "it overflows" : new FaultWording(formula, point).Of(fault);
    }

    /// <summary>The series in one direction, long enough to show its limit if any does.</summary>
    public static AsymptoticSeries Along(Ray direction, Expr formula, PointValues point)
    {
        AsymptoticSeries series = AsymptoticSeries.Unknown;
        foreach (int length in Lengths)
        {
            series = new Asymptotics(point, direction, length).Of(formula);
            if (
                series.Converges
                || series.Diverges
                || series == AsymptoticSeries.Undefined
                || series == AsymptoticSeries.Huge
            )
            {
                break;
            }
        }

        return series;
    }

    private static Expr Cause(Call fault) => fault.Function == Functions.Divide ? fault[1] : fault;

    // Each at a slope of its own, so that x²/(x² + y²) shows two values, and none runs along a line such as x = t.
    private static IEnumerable<Ray> Directions(Variables moving, double t) =>
        from dx in Steps(moving.HasFlag(Variables.X), 1, -1)
        from dy in Steps(moving.HasFlag(Variables.Y), 0.59375, -1.40625)
        from dt in Steps(moving.HasFlag(Variables.T), 0.84375, -0.71875)
        where t != 0 || dt >= 0
        select new Ray(dx, dy, dt);

    private static double[] Steps(bool moves, double forward, double back) => moves ? [forward, back] : [0];
}
