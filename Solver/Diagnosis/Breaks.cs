using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>A place where a curve behaves like |x − Place|^Order: 0 is a jump, and 1 a kink.</summary>
/// <param name="Place">Where.</param>
/// <param name="Order">How smooth the curve is there.</param>
/// <param name="AtEnd">Whether that is an end of the range, which a periodic coordinate does not have.</param>
internal sealed record CurveBreak(double Place, double Order, bool AtEnd)
{
    public bool IsJump => Order < 0.05;
}

/// <summary>Measures how smooth a curve is at its critical points and ends, by how its fourth difference shrinks.</summary>
internal static class Breaks
{
    private const double Smooth = 3.5;
    private const double Noise = 1e-9;

    public static IEnumerable<CurveBreak> Of(Curve curve, double[] criticalPoints)
    {
        Coordinate range = curve.Coordinate;
        List<CurveBreak?> breaks = [.. criticalPoints.Select(place => Across(curve, place, gap => curve[place + gap]))];
        if (range.IsPeriodic)
        {
            breaks.Add(Across(curve, range.From, gap => curve[(gap < 0 ? range.To : range.From) + gap]));
        }
        else
        {
            // What happens as t → 0 is what the mesh is graded for.
            breaks.Add(range.IsTime ? null : Beside(curve, range.From, inward: 1));
            breaks.Add(Beside(curve, range.To, inward: -1));
        }

        return breaks.OfType<CurveBreak>();
    }

    // Lopsided, so that neither an odd nor an even break cancels, and never at the place itself.
    private static CurveBreak? Across(Curve curve, double place, Func<double, double> valueAtGap) =>
        Order(curve, place, valueAtGap, first: -1.75) is { } order ? new(place, order, AtEnd: false) : null;

    private static CurveBreak? Beside(Curve curve, double end, int inward) =>
        Order(curve, end, gap => curve[end + inward * gap], first: 0.25) is { } order
            ? new(end, order, AtEnd: true)
            : null;

    private static double? Order(Curve curve, double place, Func<double, double> valueAtGap, double first)
    {
        double length = curve.Coordinate.Length;

        // Far from the origin, the rounding of x itself is noise in the values.
        double reach = Math.Max(length, Math.Abs(place));
        double noise = curve.Size * Math.Max(Noise, 1e-13 * reach / length);
        return LocalPower.Read(FourthDifference, length, noise, least: 1e-11 * reach) is { Power: < Smooth } found
            ? Math.Round(found.Power, 2) + 0.0
            : null;

        double FourthDifference(double w) => At(0, w) - 4 * At(1, w) + 6 * At(2, w) - 4 * At(3, w) + At(4, w);

        double At(int i, double w) => valueAtGap((first + i) * w);
    }
}
