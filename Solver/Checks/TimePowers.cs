using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Checks;

/// <summary>Reads the powers of t with which a formula leaves t = 0.</summary>
internal static class TimePowers
{
    private const double Noise = 1e-12;

    /// <summary>The least power but 0 and 1, which interpolation reproduces: the σ of a solution.</summary>
    public static LocalPower? BeyondLinear(Expr formula, Region region) =>
        Least(formula, region, Noise * region.SizeOf(formula), (v, t) => v(t) - 2 * v(2 * t) + v(3 * t));

    /// <summary>The least power but 0.</summary>
    public static LocalPower? BeyondConstant(Expr formula, Region region) =>
        Least(formula, region, Noise * region.SizeOf(formula), (v, t) => v(2 * t) - v(t));

    /// <summary>The least power, of values that are rounding under <paramref name="noise"/>.</summary>
    public static LocalPower? Leading(Expr formula, Region region, double noise) =>
        Least(formula, region, noise, (v, t) => v(t));

    private static LocalPower? Least(
        Expr formula,
        Region region,
        double noise,
        Func<Func<double, double>, double, double> difference
    )
    {
        var tape = new Tape(formula);
        LocalPower? least = null;
        foreach (Spot spot in Spots(formula, region))
        {
            Func<double, double> value = t => (spot with { T = t }).ValueOf(tape);
            if (LocalPower.Read(t => difference(value, t), region.Time.Length, noise) is not { } power)
            {
                return null;
            }

            least = least is { } other && other.Power <= power.Power ? other : power;
        }

        return least;
    }

    // Two ordinary places, and those where a part that is confined to a small region shows.
    private static IEnumerable<Spot> Spots(Expr formula, Region region)
    {
        if (!formula.HasSpace)
        {
            return [region.Ordinary];
        }

        bool confined = Landmarks.Parts(formula).Any(part => part.HasSpace);
        IEnumerable<Spot> features = confined ? new Survey([new("", formula)], region).TellingSpots : [];
        return region.Scattered.Take(2).Concat(features);
    }
}
