using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>Reads the powers of t with which a formula leaves t = 0. Belongs to one thread.</summary>
/// <param name="formula">What to read.</param>
/// <param name="points">The places to read it at; the least power over them counts.</param>
/// <param name="finalTime">T.</param>
/// <param name="noise">Values under this may be rounding.</param>
internal sealed class TimePowers(Tape formula, SpaceTimePoint[] points, double finalTime, double noise)
{
    public static TimePowers OfSolution(Expr exact, Region region)
    {
        var tape = new Tape(exact);
        SpaceTimePoint[] points =
        [
            .. region.GenericPoints,
            .. new DataFeatures([new("", exact)], region).FeaturePoints,
        ];

        // Every place of a product g(x)·φ(t) tells the same, and that of the largest g tells it best.
        if (!PlainPowers.Without(exact).HasT || Separation.Of(exact) is { Products.Count: <= 1, Rest.IsZero: true })
        {
            double t = region.GenericPoint.T;
            points = [points.MaxBy(point => Math.Abs((point with { T = t }).ValueOf(tape)))];
        }

        return new(tape, points, region.Time.To, 1e-12 * region.SizeOf(tape));
    }

    public LocalPower? Leading() => Least((v, t) => v(t));

    /// <summary>The least power but 0.</summary>
    public LocalPower? BeyondConstant() => Least((v, t) => v(2 * t) - v(t));

    /// <summary>The least power but 0 and 1, which interpolation reproduces: the σ of a solution.</summary>
    public LocalPower? BeyondLinear()
    {
        LocalPower? second = Least((v, t) => v(t) - 2 * v(2 * t) + v(3 * t));
        if (second is { Doubt: < 0.01 })
        {
            return second;
        }

        // A term t² blurs the reading of a power just under 2, and the third difference is free of it.
        LocalPower? third = Least((v, t) => v(t) - 3 * v(2 * t) + 3 * v(3 * t) - v(4 * t));
        return third is { Power: < 1.98 } && !(second?.Doubt < third.Value.Doubt) ? third : second;
    }

    private LocalPower? Least(Func<Func<double, double>, double, double> difference)
    {
        LocalPower? least = null;
        foreach (SpaceTimePoint point in points)
        {
            Func<double, double> value = t => (point with { T = t }).ValueOf(formula);
            if (LocalPower.Read(t => difference(value, t), finalTime, noise) is not { } power)
            {
                return null;
            }

            least = least?.Power <= power.Power ? least : power;
        }

        return least;
    }
}
