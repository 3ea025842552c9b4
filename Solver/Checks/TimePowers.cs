using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Checks;

/// <summary>Reads the powers of t with which a formula leaves t = 0.</summary>
internal static class TimePowers
{
    private const double Noise = 1e-12;

    /// <summary>The least power but 0 and 1, which interpolation reproduces: the σ of a solution.</summary>
    public static LocalPower? BeyondLinear(Expr formula, Region region)
    {
        LocalPower? second = Least(formula, region, noise: null, (v, t) => v(t) - 2 * v(2 * t) + v(3 * t));
        if (second is { Doubt: < 0.01 })
        {
            return second;
        }

        // A term t² blurs the reading of a power just under 2, and the third difference is free of it.
        LocalPower? third = Least(formula, region, noise: null, (v, t) =>
            v(t) - 3 * v(2 * t) + 3 * v(3 * t) - v(4 * t)
        );
        return third is { Power: < 1.98 } && !(second?.Doubt < third.Value.Doubt) ? third : second;
    }

    /// <summary>The least power but 0.</summary>
    public static LocalPower? BeyondConstant(Expr formula, Region region) =>
        Least(formula, region, noise: null, (v, t) => v(2 * t) - v(t));

    /// <summary>The least power, of values that are rounding under <paramref name="noise"/>.</summary>
    public static LocalPower? Leading(Expr formula, Region region, double noise) =>
        Least(formula, region, noise, (v, t) => v(t));

    private static LocalPower? Least(
        Expr formula,
        Region region,
        double? noise,
        Func<Func<double, double>, double, double> difference
    )
    {
        var tape = new Tape(formula);
        double floor = noise ?? Noise * region.SizeOf(tape);
        LocalPower? least = null;
        foreach (Spot spot in Spots(tape, region))
        {
            Func<double, double> value = t => (spot with { T = t }).ValueOf(tape);
            if (LocalPower.Read(t => difference(value, t), region.Time.Length, floor) is not { } power)
            {
                return null;
            }

            least = least is { } other && other.Power <= power.Power ? other : power;
        }

        return least;
    }

    // Every place of a product g(x)·φ(t) tells the same, but a part of any other formula may show only in a few.
    private static IEnumerable<Spot> Spots(Tape tape, Region region)
    {
        Expr formula = tape.Expression;
        IEnumerable<Spot> telling = new Survey([new("", formula)], region).TellingSpots;
        bool isProduct =
            !PlainPowers.Without(formula).HasT || Separation.Of(formula) is { Products.Count: <= 1, Rest.IsZero: true };
        if (!isProduct)
        {
            return region.Scattered.Concat(telling);
        }

        return
        [
            region
                .Scattered.Take(3)
                .Concat(telling)
                .MaxBy(spot => Math.Abs((spot with { T = region.Ordinary.T }).ValueOf(tape))),
        ];
    }
}
