using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>
/// Finds where a formula may change abruptly. No sampling finds the peak of exp(−(x − a)²/ε), but the exponent is a
/// plain parabola: so the zeros and extrema of the inner parts say where to look at the whole.
/// </summary>
internal static class CriticalPoints
{
    // These bound the work on a formula with very many parts, or zeros.
    private const int MostParts = 48;
    private const int MostPlaces = 32;

    private static readonly Memo<(Expr, Coordinate), double[]> OfPart = new();
    private static readonly Memo<Expr, Expr[]> PartsOfFormula = new();

    /// <summary>The inner parts at whose zeros or extrema the formula may jump, kink or peak.</summary>
    public static Expr[] Parts(Expr formula)
    {
        Expr rest = PlainPowers.Without(formula);
        return rest is Call ? PartsOfFormula.Of(rest, () => [.. AllParts(rest).Take(MostParts)]) : [];
    }

    /// <summary>The critical points of a formula of one coordinate.</summary>
    public static double[] In(Expr line, Coordinate coordinate) => Of(Parts(line), coordinate);

    /// <summary>The zeros and extrema of parts that are formulas of one coordinate, inside its range.</summary>
    public static double[] Of(IEnumerable<Expr> parts, Coordinate coordinate)
    {
        double near = 1e-13 * coordinate.Length;
        List<double> places = [];
        foreach (double place in parts.Where(coordinate.Moves).SelectMany(PlacesOf))
        {
            bool inside = place > coordinate.From + near && place < coordinate.To - near;
            if (inside && places.Count < MostPlaces && places.All(other => Math.Abs(other - place) > near))
            {
                places.Add(place);
            }
        }

        return [.. places];

        double[] PlacesOf(Expr part) => OfPart.Of((part, coordinate), () => ZerosAndExtrema(part, coordinate));
    }

    private static IEnumerable<Expr> AllParts(Expr formula) =>
        Break
            .In(formula)
            .Select(one => one.Switch)
            .Concat(formula.Calls().Select(SharpenedPart).OfType<Expr>())
            .Where(part => part is not Number)
            .Distinct();

    /// <summary>The argument, if the function can make a narrow feature of a broad one.</summary>
    private static Expr? SharpenedPart(Call call) =>
        call switch
        {
            { Function.Name: "+" or "-" or "*" or "sin" or "cos" } => null,
            { Function.Name: "^", Arguments: [_, Number { Value: >= 0 and <= 8 }] } => null,
            { Function.Name: "^", Arguments: [not Number and var inner, _] } => inner,
            _ => call.Function.Break is null || call.Function.Name == "^" ? call.Arguments[^1] : null,
        };

    private static double[] ZerosAndExtrema(Expr part, Coordinate coordinate)
    {
        var curve = new Curve(part, coordinate, In(part, coordinate));
        return
        [
            .. curve.Zeros().Take(MostPlaces),
            .. curve.Turns(1e-12 * curve.Size).Take(MostPlaces).Select(curve.Top),
        ];
    }
}
