using System.Runtime.CompilerServices;
using static System.FormattableString;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// A scheme's formula at one precision, with a bound on its rounding. A part is computed only when it is needed and may
/// have changed, and powers are remembered from row to row. It belongs to one thread.
/// </summary>
[SkipLocalsInit]
internal sealed class BallFormula<T>
    where T : struct, IBall<T>
{
    // Order 1 is taken as the limit from below, where (t_n − t_n)^(1−α) is 0 and not 0^0. This is 2^−90.
    private const double BelowOne = 8.077935669463161e-28;

    private readonly Part<T> _whole;
    private readonly int _bits;
    private readonly ReadOnlyMemory<double> _nodes;
    private readonly CancellationToken _cancellation;
    private readonly long[] _clocks = new long[4];
    private readonly NearbyAnswers<T> _nearby;
    private readonly Func<Question<T>, T> _answer;
    private double _order = double.NaN;
    private int _n;
    private int _k;

    /// <param name="formula">A formula of <see cref="Primitives"/>.</param>
    /// <param name="valueOf">The parameters; null for the variables <c>alpha</c>, <c>n</c> and <c>k</c>.</param>
    /// <param name="bits">The precision, where <typeparamref name="T"/> has a choice.</param>
    /// <param name="nodes">t_0 to t_N.</param>
    /// <param name="cancellation">Ends a slow evaluation.</param>
    public BallFormula(
        Expr formula,
        Func<string, double?> valueOf,
        int bits,
        ReadOnlyMemory<double> nodes = default,
        CancellationToken cancellation = default
    )
    {
        List<Part<T>> parts = Part<T>.Of(formula, valueOf);
        _whole = parts[^1];
        _bits = bits;
        _nodes = nodes;
        _cancellation = cancellation;
        _answer = Answer;
        int slow = 0;
        foreach (Part<T> part in parts.Where(part => part is { Operation: >= Operation.Power, Pace: Pace.Weight }))
        {
            part.Slot = slow++;
        }

        _nearby = new(slow, nodes.Length);
    }

    private T Unknown => Exactly(double.NaN);

    /// <exception cref="SolveException">It asks for a level that the mesh does not have.</exception>
    [MethodImpl(AggressiveOptimization)]
    public T At(double order, int n, int k)
    {
        _clocks[(int)Pace.Order] += order != _order ? 1 : 0;
        _clocks[(int)Pace.Row] += order != _order || n != _n ? 1 : 0;
        _clocks[(int)Pace.Weight]++;
        (_order, _n, _k) = (order, n, k);
        return Value(_whole);
    }

    [MethodImpl(AggressiveInlining)]
    private T Exactly(double value) => T.Exactly(value, _bits);

    [MethodImpl(AggressiveInlining)]
    private ref T Value(Part<T> part)
    {
        if (part.Tick != _clocks[(int)part.Pace])
        {
            Update(part);
        }

        return ref part.Value;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Update(Part<T> part)
    {
        Part<T>[] of = part.Operands;
        switch (part.Operation)
        {
            case Operation.K:
                part.Value = Exactly(_k);
                break;
            case Operation.Node or Operation.Step:
                part.Value = OfMesh(part, ref Value(of[0]));
                break;
            case Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide:
                Arithmetic(part, ref Value(of[0]), ref Value(of[1]));
                break;
            case Operation.BySign:
                BySign(part, of);
                break;
            case Operation.If:
                part.Value = SignOf(Value(of[0]), of[0]) is { } truth ? Value(of[truth == 0 ? 2 : 1]) : Unknown;
                break;
            case >= Operation.Power:
                Slow(part, ref Value(of[0]), ref Value(of[^1]));
                break;
            default:
                part.Value = Other(part, of);
                break;
        }

        part.Tick = _clocks[(int)part.Pace];
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Arithmetic(Part<T> part, ref T a, ref T b) =>
        part.Value = part.Operation switch
        {
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            _ => a + (part.Operation == Operation.Add ? b : -b),
        };

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Slow(Part<T> part, ref T first, ref T last)
    {
        _cancellation.ThrowIfCancellationRequested();
        var question = new Question<T>(part.Operation, first, last);
        part.Value = part.Pace == Pace.Weight ? _nearby.Of(question, part.Slot, _n, _k, _answer) : Answer(question);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void BySign(Part<T> part, Part<T>[] of)
    {
        T difference = of.Length == 1 ? Value(of[0]) : Value(of[0]) + -Value(of[1]);
        part.Value = SignOf(difference, part) is { } sign ? Exactly(part.Function!.Scalar(sign, 0, 0)) : Unknown;
    }

    private T Other(Part<T> part, Part<T>[] of)
    {
        switch (part.Operation)
        {
            case Operation.Number:
                return T.Of(BigFunctions.Decimal(part.Number, _bits));
            case Operation.N:
                return Exactly(_n);
            case Operation.Pi:
                return T.Of(BigFunctions.Pi(_bits));
            case Operation.Order:
                return _order == 1 ? Exactly(1) + Exactly(-BelowOne) : T.Of(BigFunctions.Decimal(_order, _bits));
            case Operation.Negate:
                return -Value(of[0]);
            case Operation.Abs:
                return Value(of[0]).Sign < 0 ? -Value(of[0]) : Value(of[0]);
            case Operation.Floor:
                double nearest = Math.Round(Value(of[0]).Value);
                int? side = Math.Abs(nearest) < 1e15 ? SignOf(Value(of[0]) + Exactly(-nearest), part) : null;
                return side is null ? Unknown : Exactly(side < 0 ? nearest - 1 : nearest);
            default:
                (BigBall alpha, BigBall beta) = (Value(of[0]).ToBig(), Value(of[1]).ToBig());
                return T.Of(BigFunctions.MittagLeffler(alpha, beta, Value(of[2]).ToBig(), _cancellation));
        }
    }

    /// <summary>Null if it takes more digits to tell.</summary>
    [MethodImpl(AggressiveInlining)]
    private int? SignOf(T x, Part<T> part)
    {
        // No precision proves that 3·(k/3) is k. But only the mesh has numbers that differ by next to nothing.
        bool isTie = part.UsesMesh ? _bits == BigBall.MostBits && x.Radius < 1e-300 : x.Radius < 1e-20;
        return x.RelativeRadius < 1 ? x.Sign
            : isTie ? 0
            : null;
    }

    [MethodImpl(AggressiveOptimization)]
    private T OfMesh(Part<T> part, ref T index)
    {
        if (!(index.Radius < 1e-9))
        {
            return Unknown;
        }

        ReadOnlySpan<double> t = _nodes.Span;
        int first = part.Operation == Operation.Step ? 1 : 0;
        double value = index.Value;
        double j = Math.Round(value);
        if (!(j >= first && j < t.Length && Math.Abs(value - j) < 1e-9))
        {
            throw NoSuchLevel(part.Function!.Name, value, first);
        }

        return first == 0 ? Exactly(t[(int)j]) : Exactly(t[(int)j]) + Exactly(-t[(int)j - 1]);
    }

    private SolveException NoSuchLevel(string function, double index, int first) =>
        new(
            Invariant($"The scheme's `weight` asks for {function}({index:G6}) at n = {_n} and k = {_k}, ")
                + Invariant($"but {function}(j) needs a whole j from {first} to N = {_nodes.Length - 1}. ")
                + "Use `if` for the first and last steps, and write t_(n−ν) as t(n) - ν*tau(n)."
        );

    [MethodImpl(AggressiveOptimization)]
    private T Answer(Question<T> question)
    {
        T x = question.First;
        return question.Operation switch
        {
            Operation.Power => Power(x, question.Last),
            Operation.Exp => x.Exp(),
            Operation.Log => x.Log(),
            _ => T.Of(Special(question.Operation, x.ToBig())),
        };
    }

    private static BigBall Special(Operation operation, BigBall x) =>
        operation switch
        {
            Operation.Sin => BigFunctions.Sin(x),
            Operation.Atan => BigFunctions.Atan(x),
            Operation.Erf => BigFunctions.Erf(x),
            _ => BigFunctions.ReciprocalGamma(x),
        };

    [MethodImpl(AggressiveOptimization)]
    private T Power(T x, T exponent)
    {
        double whole = Math.Round(exponent.Value);
        if (Math.Abs(exponent.Value - whole) < 1e-20 && Math.Abs(whole) < int.MaxValue)
        {
            T excess = exponent + Exactly(-whole);
            if (excess.Radius < 1e-20 && (excess.Sign == 0 || excess.RelativeRadius >= 1))
            {
                return whole < 0 ? Exactly(1) / WholePower(x, (int)-whole) : WholePower(x, (int)whole);
            }
        }

        return x.Sign != 0 && x.RelativeRadius < 0.5
            ? (exponent * x.Log()).Exp()
            : T.Of(BigFunctions.PowerNearZero(x.ToBig(), exponent.ToBig()));
    }

    private T WholePower(T x, int exponent)
    {
        if (exponent < 2)
        {
            return exponent == 0 ? Exactly(1) : x;
        }

        T half = WholePower(x, exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * x;
    }
}
