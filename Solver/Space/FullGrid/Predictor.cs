using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Foretells the next of a sequence of vectors, as the sum of its backward differences. It takes as many of them as
/// would have foretold the last one best, so a rough sequence, as on a random mesh, gets few.
/// </summary>
internal sealed class Predictor(int length)
{
    public const int MostDifferences = 5;

    private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, MostDifferences)];

    private readonly double[][] _differences =
    [
        .. Enumerable.Range(0, MostDifferences).Select(_ => new double[length]),
    ];

    private int _known;
    private int _useful;

    /// <summary>The largest element of what it would have missed of the last vector.</summary>
    public double Miss { get; private set; } = double.PositiveInfinity;

    /// <summary>Takes in the next vector, and overwrites it.</summary>
    public void Record(double[] values)
    {
        // The k-th difference is what the first k miss. One more than was useful shows whether more have become so.
        _known = Math.Min(Math.Min(_known + 1, _useful + 2), MostDifferences);
        Miss = double.PositiveInfinity;
        for (int k = 0; k < _known; k++)
        {
            double miss = Vectors.Exchange(_differences[k], values);
            if (miss < Miss)
            {
                Miss = miss;
                _useful = k + 1;
            }
        }
    }

    public void Predict(double[] values)
    {
        Array.Clear(values);
        ManyVectors.AddCombination(values, Ones.AsSpan(0, _useful), _differences.AsSpan(0, _useful));
    }
}
