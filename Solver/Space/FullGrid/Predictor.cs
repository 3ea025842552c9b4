using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Foretells the next of a sequence of vectors, by the polynomial through the last few. It takes as many of them as
/// would have foretold the last one best at some sampled places, so a rough sequence, as on a random mesh, gets few.
/// </summary>
internal sealed class Predictor
{
    public const int MostVectors = 5;

    private const int MostSamples = 256;

    private readonly Pinned[] _latest;
    private readonly int[] _places;
    private readonly Combination _polynomial = new();

    // At those places: the last vector's backward differences, from the 0th on, and room for one more.
    private readonly double[][] _differences;
    private int _recorded;
    private int _useful;

    public Predictor(int length, Workspace workspace)
    {
        // Steps of the golden ratio fall into no column of a rectangle more than into another.
        _places =
        [
            .. Enumerable
                .Range(0, Math.Min(length, MostSamples))
                .Select(k => length <= MostSamples ? k : (int)(k * 0.6180339887498949 % 1 * length)),
        ];
        _latest = [.. Enumerable.Range(0, MostVectors).Select(_ => workspace.Rent(Pack.Padded(length)))];
        _differences = [.. Enumerable.Range(0, MostVectors + 1).Select(_ => new double[_places.Length])];
    }

    /// <summary>The most that it would have missed of the last vector, at the sampled places.</summary>
    public double Miss { get; private set; } = double.PositiveInfinity;

    public void Record(double[] values)
    {
        values.CopyTo(_latest[_recorded++ % MostVectors].Span);
        double[] difference = _differences[^1];
        for (int i = 0; i < _places.Length; i++)
        {
            difference[i] = values[_places[i]];
        }

        // The k-th difference is what the polynomial through k vectors misses.
        Miss = double.PositiveInfinity;
        for (int k = 1; k <= MostVectors; k++)
        {
            (difference, _differences[k - 1]) = (_differences[k - 1], difference);
            Vectors.Difference(difference, 1, _differences[k - 1], difference);
            if (k <= _recorded && Vectors.MaxAbs(difference) is var miss && miss < Miss)
            {
                (Miss, _useful) = (miss, k);
            }
        }

        _differences[^1] = difference;
    }

    /// <summary>Σ_j (−1)^(j+1) C(k, j)·(the j-th last vector).</summary>
    public void Predict(double[] values)
    {
        _polynomial.Clear();
        double weight = -1;
        for (int j = 1; j <= _useful; j++)
        {
            weight = -weight * (_useful - j + 1) / j;
            _polynomial.Add(weight, _latest[(_recorded - j) % MostVectors]);
        }

        _polynomial.Evaluate(values);
    }
}
