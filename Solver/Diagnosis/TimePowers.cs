using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>A term t^Power with which a function leaves t = 0, and its size at T.</summary>
/// <param name="Power">To six decimals.</param>
/// <param name="Amplitude">Infinite for the remainder, which stands for all later terms.</param>
/// <param name="HasLogarithm">Whether a power of log t multiplies it.</param>
internal readonly record struct TimePower(double Power, double Amplitude, bool HasLogarithm = false)
{
    /// <summary>Whether it is plainly 1, t, t², ….</summary>
    public bool Is(int whole) => Power == whole && !HasLogarithm;
}

/// <summary>Reads the powers of t in a formula from its asymptotic series.</summary>
internal static class TimePowers
{
    private const int Terms = 7;

    // Smaller terms than this share of the formula are the rounding of terms that cancel.
    private const double Rounding = 1e-13;

    private static readonly Memo<Expr, AsymptoticSeries> OfFactor = new();

    /// <summary>The least first, from generic points and these; null where the formula has no such series.</summary>
    public static TimePower[]? Of(Expr formula, Region region, IEnumerable<SpaceTimePoint> features)
    {
        Separation parts = Separation.Of(formula);
        AsymptoticSeries[] factors =
        [
            .. parts.Products.Select(product => OfFactor.Of(product.Time, () => Series(product.Time, default))),
        ];
        Tape[] profiles = [.. parts.Products.Select(product => new Tape(product.Space))];
        double noise = Rounding * region.SizeOf(formula);

        List<TimePower> powers = [];
        foreach (SpaceTimePoint point in region.GenericPoints.Concat(features))
        {
            AsymptoticSeries series = Series(parts.Rest, point);
            for (int p = 0; p < factors.Length; p++)
            {
                series += point.ValueOf(profiles[p]) * factors[p];
            }

            if (!series.IsProper)
            {
                return null;
            }

            powers.AddRange(
                series.Terms.Select(term => AtEnd(term, region.Time.To)).Where(power => power.Amplitude > noise)
            );
            powers.Add(new(Math.Round(series.Remainder.Power, 6), double.PositiveInfinity, series.Remainder.Log != 0));
        }

        return [.. powers.OrderBy(power => power.Power)];
    }

    private static AsymptoticSeries Series(Expr formula, SpaceTimePoint point) =>
        new Asymptotics(new PointValues(point.X, point.Y, 0), Ray.Later, Terms).Of(formula);

    private static TimePower AtEnd(AsymptoticTerm term, double finalTime) =>
        new(
            Math.Round(term.Size.Power, 6) + 0.0,
            Math.Abs(term.Coefficient) * Math.Pow(finalTime, term.Size.Power),
            term.Size.Log != 0
        );
}
