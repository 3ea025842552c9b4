using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// A few of many points, whose values tell those at all the others, for every sum of a formula's profiles w(·, s) up to
/// some time. A fractional derivative or integral is such a sum, so its quadrature is needed only there. This is
/// empirical interpolation: a profile that the points so far do not tell adds the point where they miss it most.
/// </summary>
internal sealed class Skeleton(Expr formula, Points points, CancellationToken cancellation)
{
    /// <summary>Fewer points are integrated one by one.</summary>
    public const int LeastPoints = 128;

    /// <summary>Each point that it keeps takes a vector.</summary>
    public const int MostVectors = 96;

    // The share of a profile that may be missed; and of a result, at the witnesses.
    private const double ProfileTolerance = 1e-13;
    private const double WitnessTolerance = 1e-11;

    // Profiles are looked at once the time has grown by this factor: as finely as the quadrature itself sees.
    private const double Growth = 1.01;

    // The most profiles looked at within one step, so long as none is new.
    private const int LooksAStep = 4;
    private const int Witnesses = 6;

    private readonly NodalFormula _formula = new(formula, points, [], cancellation);

    // Vector k is 1 at place k, and 0 at the places before it.
    private readonly List<double[]> _vectors = [];
    private readonly List<int> _places = [];
    private readonly double[] _profile = new double[points.Count];
    private double _seenUntil;
    private double _witness;
    private bool _hasGivenUp;

    

    public int Rank => _places.Count;

    /// <summary>
    /// Adds a sum of the profiles up to t, which <paramref name="addAt"/> gives at any points, returning its accuracy. Returns false, with
    /// nothing added, if the rank is too high or the result fails its check. It then never tries again.
    /// </summary>
    public bool TryAdd(double t, Func<Points, double[], double> addAt, double[] result)
    {
        _hasGivenUp = _hasGivenUp || !LookUntil(t) || !Interpolate(addAt, result);
        if (_hasGivenUp) { if(Rank>0&&_vectors.Count>0)Console.WriteLine($"gave up {t} {Rank}");/*DBG*/
            _vectors.Clear();
        }

        return !_hasGivenUp;
    }

    private bool LookUntil(double t)
    {
        if (t <= Growth * _seenUntil)
        {
            return true;
        }

        double from = _seenUntil;
        int looks = (int)Math.Clamp(Math.Log(t / from) / Math.Log(Growth), 1, LooksAStep);
        _seenUntil = t;
        for (int k = 0; k < looks; k++)
        {
            if (!Look(from + (t - from) * k / looks, from + (t - from) * (k + 1) / looks))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Learns the profile at the end of a stretch, and while that is new, those within the stretch.</summary>
    private bool Look(double from, double to)
    {
        int rank = Rank;
        return Learn(to) && (Rank == rank || LookWithin(from, to));
    }

    private bool LookWithin(double from, double to)
    {
        int rank = Rank;
        double middle = (from + to) / 2;
        return Learn(middle) && (Rank == rank || (LookWithin(from, middle) && LookWithin(middle, to)));
    }

    private bool Learn(double s)
    {
        _formula.Evaluate(s, _profile);
        if (Vectors.FirstNotFinite(_profile) >= 0)
        {
            return false;
        }

        double size = Vectors.MaxAbs(_profile);
        double[] coordinates = Coordinates([.. _places.Select(place => -_profile[place])]);
        ManyVectors.AddCombination(_profile, coordinates, [.. _vectors]);
        (double least, double greatest) = Vectors.Range(_profile);
        double miss = greatest > -least ? greatest : least;
        if (Math.Abs(miss) <= ProfileTolerance * size || Math.Abs(miss) < 1e-290)
        {
            return true;
        }

        if (Rank >= Math.Min(MostVectors, points.Count / 2))
        {
            return false;
        }

        double[] vector = [.. _profile];
        Vectors.Scale(vector, 1 / miss);
        _places.ForEach(place => vector[place] = 0);
        _places.Add(Array.IndexOf(_profile, miss));
        _vectors.Add(vector);
        return true;
    }

    private bool Interpolate(Func<Points, double[], double> addAt, double[] result)
    {
        // The witnesses are integrated too, as a check.
        int[] places = [.. _places, .. Enumerable.Range(0, Witnesses).Select(_ => NextWitness())];
        var values = new double[places.Length];
        double accuracy = addAt(points.Among(places), values);
        double[] coordinates = Coordinates(values[..Rank]);
        double allowed = WitnessTolerance * Vectors.MaxAbs(values) + 10 * accuracy;
        for (int i = Rank; i < places.Length; i++)
        {
            if (!(Math.Abs(values[i] - Sum(coordinates, places[i])) <= allowed))
            {
                return false;
            }
        }

        ManyVectors.AddCombination(result, coordinates, [.. _vectors]);
        return true;
    }

    // Steps of the golden ratio spread them evenly.
    private int NextWitness()
    {
        _witness = (_witness + 0.6180339887498949) % 1;
        return (int)(_witness * points.Count);
    }

    /// <summary>Overwrites values at the places with the coordinates of the sum that has them.</summary>
    private double[] Coordinates(double[] values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            values[k] -= Sum(values.AsSpan(0, k), _places[k]);
        }

        return values;
    }

    private double Sum(ReadOnlySpan<double> coordinates, int place)
    {
        double sum = 0;
        for (int k = 0; k < coordinates.Length; k++)
        {
            sum += coordinates[k] * _vectors[k][place];
        }

        return sum;
    }
}
