using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Formulas;

/// <summary>A slow operation and its operands; one operand stands in both places.</summary>
internal readonly record struct Question<T>(Operation Operation, T First, T Last)
    where T : struct, IBall<T>;

/// <summary>
/// The slow results behind the last two rows of weights. A weight mostly shares its powers with those of the steps beside
/// it, in its own row and the one before, so only these are searched.
/// </summary>
internal sealed class NearbyAnswers<T>
    where T : struct, IBall<T>
{
    /// <summary>On a mesh that needs more, later steps take the places of earlier ones.</summary>
    public const int MostAnswers = 1 << 17;

    private readonly int _perWeight;
    private readonly int _steps;

    // By step, then by the parity of the row, then by part. A hash is odd, so none matches an empty place.
    private readonly int[] _hashes;
    private readonly (Question<T> Question, T Answer)[] _known;

    public NearbyAnswers(int perWeight, int steps)
    {
        _perWeight = perWeight;
        _steps = Math.Clamp(MostAnswers / (2 * perWeight + 1), 1, steps + 1);
        _hashes = new int[2 * perWeight * (_steps + 2)];
        _known = new (Question<T>, T)[_hashes.Length];
    }

    /// <summary>The answer for one part of the weight (n, k), which is computed only if none is near.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T Of(in Question<T> question, int part, int n, int k, Func<Question<T>, T> compute)
    {
        int hash = (question.First.GetHashCode() + 31 * question.Last.GetHashCode()) | 1;
        int from = 2 * _perWeight * (k % _steps);
        int found = Find(question, hash, from);
        T answer = found < 0 ? compute(question) : _known[found].Answer;
        int place = from + (2 + (n & 1)) * _perWeight + part;
        _hashes[place] = hash;
        _known[place].Question = question;
        _known[place].Answer = answer;
        return answer;
    }

    [MethodImpl(AggressiveInlining)]
    private int Find(in Question<T> question, int hash, int from)
    {
        ReadOnlySpan<int> near = _hashes.AsSpan(from, 6 * _perWeight);
        for (int i = 0; i < near.Length; i++)
        {
            if (near[i] == hash && Same(_known[from + i].Question, question))
            {
                return from + i;
            }
        }

        return -1;
    }

    [MethodImpl(AggressiveInlining)]
    private static bool Same(in Question<T> a, in Question<T> b) =>
        a.Operation == b.Operation && a.First.Equals(b.First) && a.Last.Equals(b.Last);
}
