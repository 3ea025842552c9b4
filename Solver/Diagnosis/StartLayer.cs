using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>
/// Finds a layer in an exact solution that thins to nothing as t → 0, as that of erfc(x/√t) does. At any fixed place
/// such a solution starts smoothly, so its powers of t do not show how rough it is.
/// </summary>
internal static class StartLayer
{
    public static IEnumerable<Roughness> In(Expr exact, Region region, double alpha)
    {
        SpaceTimePoint start = region.GenericPoint with { T = 0 };
        return from part in CriticalPoints.Parts(exact)
            where part.HasSpace && part.HasT && double.IsInfinity(start.ValueOf(new Tape(part)))
            from along in region.Space
            where along.Moves(part)
            from place in Centres(region.Along(along, part, region.GenericPoint), along)
            let layer = At(exact, region, along, place, alpha)
            where layer is not null
            select layer;
    }

    private static IEnumerable<double> Centres(Expr line, Coordinate along)
    {
        var curve = new Curve(line, along, []);
        double[] places = [along.From, along.To, .. CriticalPoints.Of([line], along)];
        return places.Where(place => Math.Abs(curve[place]) <= 1e-12 * curve.Size);
    }

    /// <summary>The layer is t^(α/2) wide, and the power of t in its height is read by following it inward.</summary>
    private static Roughness? At(Expr exact, Region region, Coordinate along, double place, double alpha)
    {
        var tape = new Tape(exact);
        double inward = place < along.To ? along.Length / 8 : -along.Length / 8;
        double least = region.Time.To * Math.Pow(1e-9, 2 / alpha);
        return
            LocalPower.Read(Height, region.Time.Length, 1e-9 * region.SizeOf(exact), least)
                is { Vanishes: false } height
            ? new(
                $"the exact solution starts with a layer at {along.Describe(place)}",
                new(height.Amplitude),
                Roughness.Jump,
                height.Rounded
            )
            : null;

        double Height(double t)
        {
            SpaceTimePoint point = region.GenericPoint.With(
                along,
                place + inward * Math.Pow(t / region.Time.To, alpha / 2)
            );
            return (point with { T = t }).ValueOf(tape) - (point with { T = t / 4 }).ValueOf(tape);
        }
    }
}
