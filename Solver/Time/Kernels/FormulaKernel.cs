using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Formulas;
using static System.FormattableString;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// Weights that a formula gives. It is mostly a difference of nearly equal powers, so each weight is computed with 31
/// digits and a bound on its rounding, and again with ever more digits while that bound is too large.
/// </summary>
internal sealed class FormulaKernel(Levels levels, SchemeFormula weight) : OwnKernel(levels)
{
    // The bound is a worst case, and the error itself is near the rounding of a double.
    private const double Tolerance = 5e-14;

    // No precision gives the leading digits of 0. A weight under this share of the leading one needs none.
    private const double Negligible = 1e-22;

    private readonly double[] _nodes = levels.Mesh.Nodes.ToArray();
    private readonly BallFormula<QuickBall>?[] _quick = new BallFormula<QuickBall>[levels.Terms.Length];
    private readonly Dictionary<(int Term, int Bits), BallFormula<BigBall>> _big = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddTerm(int term, double order, double factor, int n, int first, Span<double> row)
    {
        double leading = Weight(term, order, n, n, negligible: 0);
        for (int i = 0; i < row.Length; i++)
        {
            int k = first + i;
            row[i] += factor * (k == n ? leading : Weight(term, order, n, k, Negligible * Math.Abs(leading)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double? Settled<T>(T ball, double negligible)
        where T : struct, IBall<T> =>
        ball.RelativeRadius <= Tolerance ? ball.Value
        : Math.Abs(ball.Value) + ball.Radius <= negligible ? (ball.RelativeRadius < 1 ? ball.Value : 0)
        : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weight(int term, double order, int n, int k, double negligible)
    {
        Levels.Cancellation.ThrowIfCancellationRequested();
        BallFormula<QuickBall> quick = _quick[term] ??= At<QuickBall>(BigBall.FewestBits);
        return Settled(quick.At(order, n, k), negligible) ?? WithMoreDigits(term, order, n, k, negligible);
    }

    private double WithMoreDigits(int term, double order, int n, int k, double negligible)
    {
        BigBall ball = default;
        for (int bits = BigBall.FewestBits; bits <= BigBall.MostBits; bits *= 2)
        {
            if (!_big.TryGetValue((term, bits), out BallFormula<BigBall>? formula))
            {
                _big[(term, bits)] = formula = At<BigBall>(bits);
            }

            ball = formula.At(order, n, k);
            if (Settled(ball, negligible) is { } value)
            {
                return value;
            }
        }

        throw double.IsFinite(ball.LogRadius)
            ? new SolveException(
                Invariant($"At n = {n} and k = {k} the scheme's `weight` cancels beyond the limit of 900 digits. ")
                    + "Write it without the difference, or lower gamma."
            )
            : NotFinite(n, k);
    }

    private BallFormula<T> At<T>(int bits)
        where T : struct, IBall<T> => weight.Weight<T>(bits, _nodes, Levels.Cancellation);
}
