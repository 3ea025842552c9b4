using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// A fractional derivative or integral is a sum of its integrand's profiles w(·, s), for s up to t. Where a few dozen
/// vectors span those, its quadrature is needed at as few places, and tells its values at all the others.
/// </summary>
internal sealed class Skeleton(Expr integrand, Points points, CancellationToken cancellation)
{
    /// <summary>Fewer points are integrated one by one.</summary>
    public const int LeastPoints = 200;

    // Profiles are looked at once the time has grown by this factor, and at least so often within a step.
    private const double Growth = 1.01;
    private const int LooksAStep = 2;

    // So many other places are integrated too, and must agree to this share, or to the quadrature's own accuracy.
    private const int Witnesses = 6;
    private const double WitnessTolerance = 1e-11;

    private CrossApproximation? _cross = new(integrand, points, cancellation);
    private double _seenUntil;
    private double _witness;

    /// <summary>The number of places; null once it has given up.</summary>
    public int? Rank => _cross?.Places.Count;

    /// <summary>
    /// Adds a sum of the profiles up to t, which <paramref name="addAt"/> gives at any points, returning its accuracy.
    /// Returns false, with nothing added, if the rank is too high or the result fails its check. It then gives up.
    /// </summary>
    public bool TryAdd(double t, Func<Points, double[], double> addAt, double[] result)
    {
        if (_cross is not null && !(LookUntil(_cross, t) && Interpolate(_cross, addAt, result)))
        {
            _cross = null;
        }

        return _cross is not null;
    }

    private bool LookUntil(CrossApproximation cross, double t)
    {
        if (t <= Growth * _seenUntil)
        {
            return true;
        }

        double from = _seenUntil;
        int looks = (int)Math.Clamp(Math.Log(t / from) / Math.Log(Growth), 1, LooksAStep);
        _seenUntil = t;
        return (t <= cross.Horizon || cross.Widen(2 * t))
            && Enumerable.Range(0, looks).All(k => Look(Time(k), Time(k + 1), Time(k + 1)));

        double Time(int look) => from + (t - from) * look / looks;

        // While a profile is new, so may be those on either side of it.
        bool Look(double start, double s, double end)
        {
            int rank = cross.Places.Count;
            return cross.Learn(s)
                && (
                    cross.Places.Count == rank
                    || (Look(start, (start + s) / 2, s) && (s == end || Look(s, (s + end) / 2, end)))
                );
        }
    }

    private bool Interpolate(CrossApproximation cross, Func<Points, double[], double> addAt, double[] result)
    {
        int[] places = [.. cross.Places, .. Enumerable.Range(0, Witnesses).Select(_ => NextWitness())];
        var values = new double[places.Length];
        double allowed = 10 * addAt(points.Among(places), values) + WitnessTolerance * Vectors.MaxAbs(values);
        double[] coordinates = cross.Coordinates(values[..^Witnesses]);
        for (int i = coordinates.Length; i < places.Length; i++)
        {
            if (!(Math.Abs(values[i] - cross.SumAt(places[i], coordinates)) <= allowed))
            {
                return false;
            }
        }

        cross.AddSum(coordinates, result);
        return true;
    }

    // Steps of the golden ratio spread them evenly.
    private int NextWitness()
    {
        _witness = (_witness + 0.6180339887498949) % 1;
        return (int)(_witness * points.Count);
    }
}
