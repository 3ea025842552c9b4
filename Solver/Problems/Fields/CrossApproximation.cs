using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// Vectors that span a formula's profiles w(·, s) at many points, and as many places, whose values tell a profile's
/// coordinates. A profile that they miss adds the place where they miss it most.
/// </summary>
internal sealed class CrossApproximation(Expr formula, Points points, CancellationToken cancellation)
{
    public const int MostVectors = 96;

    // The share of a profile that may be missed.
    private const double Tolerance = 1e-13;

    private readonly NodalFormula _formula = new(formula, points, [], cancellation);
    private readonly Tape _tape = new(formula);
    private readonly double[] _missed = new double[points.Count];

    // Vector k is 1 at place k, and 0 at the places before it. Those past the rank are spare.
    private readonly List<double[]> _vectors = [];
    private readonly List<int> _places = [];
    private readonly List<double> _times = [];
    private List<Candidate> _candidates = [];

    public IReadOnlyList<int> Places => _places;

    /// <summary>The latest time whose profile it may take a vector from.</summary>
    public double Horizon { get; private set; }

    private int Rank => _places.Count;

    /// <summary>Learns again what it knows, choosing among the profiles up to a later time. False as for <see cref="Learn"/>.</summary>
    public bool Widen(double horizon)
    {
        IEnumerable<double> even = Enumerable.Range(1, 128).Select(k => k / 128.0);
        IEnumerable<double> early = Enumerable.Range(8, 24).Select(k => Math.ScaleB(1, -k));
        double[] known = [.. _times];
        Horizon = horizon;
        _candidates = [.. even.Concat(early).Select(share => new Candidate(share * horizon))];
        _places.Clear();
        _times.Clear();
        return known.All(Learn);
    }

    /// <summary>Adds vectors until they span the profile at s. False if it is not finite, or there is no room.</summary>
    public bool Learn(double s)
    {
        while (true)
        {
            (int place, double share) = Miss(s);
            if (share <= Tolerance || double.IsNaN(share) || Rank >= Math.Min(MostVectors, points.Count / 2))
            {
                return share <= Tolerance;
            }

            // What is barely new in a profile is mostly rounding, so a profile that is missed by far more goes first.
            Candidate? worst = _candidates.MaxBy(candidate => ShareMissed(candidate, place));
            if (worst is null || !(ShareMissed(worst, place) > 4 * share))
            {
                Add(s, place);
                continue;
            }

            _candidates.Remove(worst);
            if (Miss(worst.Time) is { Share: > Tolerance } other)
            {
                Add(worst.Time, other.Place);
            }
        }
    }

    /// <summary>Overwrites values at the places with the coordinates of the sum that has them.</summary>
    public double[] Coordinates(double[] values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            values[k] -= SumAt(_places[k], values.AsSpan(0, k));
        }

        return values;
    }

    public double SumAt(int place, ReadOnlySpan<double> coordinates)
    {
        double sum = 0;
        for (int k = 0; k < coordinates.Length; k++)
        {
            sum += coordinates[k] * _vectors[k][place];
        }

        return sum;
    }

    public void AddSum(double[] coordinates, double[] result) =>
        ManyVectors.AddCombination(result, coordinates, [.. _vectors.Take(Rank)]);

    /// <summary>Where the profile at s is missed most, and by what share of its size; NaN if it is not finite.</summary>
    private (int Place, double Share) Miss(double s)
    {
        _formula.Evaluate(s, _missed);
        if (Vectors.FirstNotFinite(_missed) >= 0)
        {
            return (0, double.NaN);
        }

        double size = Math.Max(Vectors.MaxAbs(_missed), 1e-270);
        AddSum(Coordinates([.. _places.Select(place => -_missed[place])]), _missed);
        (double least, double greatest) = Vectors.Range(_missed);
        double miss = greatest > -least ? greatest : least;
        return (_missed.AsSpan().IndexOf(miss), Math.Abs(miss) / size);
    }

    /// <summary>Takes what was missed last as a vector.</summary>
    private void Add(double s, int place)
    {
        foreach (Candidate candidate in _candidates)
        {
            double value = ValueAt(place, candidate.Time);
            candidate.Size = Math.Max(candidate.Size, Math.Abs(value));
            candidate.Coordinates[Rank] = value - SumAt(place, candidate.Coordinates.AsSpan(0, Rank));
        }

        if (_vectors.Count == Rank)
        {
            _vectors.Add(new double[points.Count]);
        }

        double[] vector = _vectors[Rank];
        Vectors.Difference(vector, 1 / _missed[place], _missed, []);
        _places.ForEach(earlier => vector[earlier] = 0);
        vector[place] = 1;
        _places.Add(place);
        _times.Add(s);
    }

    private double ShareMissed(Candidate candidate, int place)
    {
        double value = ValueAt(place, candidate.Time);
        double miss = value - SumAt(place, candidate.Coordinates.AsSpan(0, Rank));
        return Math.Abs(miss) / Math.Max(candidate.Size, Math.Abs(value));
    }

    private double ValueAt(int place, double s) =>
        _tape.At(points.Coordinates[0][place], points.Coordinates[1][place], s);

    /// <summary>A profile that is known only at the places.</summary>
    private sealed class Candidate(double time)
    {
        public double Time => time;

        public double Size { get; set; }

        public double[] Coordinates { get; } = new double[MostVectors];
    }
}
