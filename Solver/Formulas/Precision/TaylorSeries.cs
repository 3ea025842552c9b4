using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// The Taylor coefficients at 0 of a formula in <c>z</c>, by arithmetic on power series. They have twice a double's
/// digits, since their partial sums cancel. A series is as long as it needs to be, so a polynomial costs little.
/// </summary>
internal sealed class TaylorSeries
{
    // Each z that a quotient cancels costs the last coefficient.
    private const int SpareTerms = 12;

    private static readonly Name Z = new("z");

    private readonly Dictionary<Expr, DoubleDouble[]> _known = [];
    private readonly HashSet<Expr> _varying = [Z];
    private readonly Func<string, double?> _valueOf;
    private readonly int _length;
    private readonly CancellationToken _cancellation;
    private int _cancelledPowers;

    private TaylorSeries(Expr formula, Func<string, double?> valueOf, int count, CancellationToken cancellation)
    {
        _valueOf = valueOf;
        _length = count + SpareTerms;
        _cancellation = cancellation;
        _varying.UnionWith(formula.Calls().Where(call => call.Arguments.Any(_varying.Contains)));
    }

    /// <summary>The first coefficients of a formula of <see cref="Primitives"/>.</summary>
    /// <exception cref="FormulaException">It has no Taylor series. The message is a predicate: "has a pole…".</exception>
    public static DoubleDouble[] Of(
        Expr formula,
        Func<string, double?> valueOf,
        int count,
        CancellationToken cancellation = default
    )
    {
        DoubleDouble[] series = new TaylorSeries(formula, valueOf, count, cancellation).Of(formula);
        return [.. Enumerable.Range(0, count).Select(m => At(series, m))];
    }

    private static DoubleDouble At(DoubleDouble[] a, int m) => m < a.Length ? a[m] : 0;

    private static FormulaException Fault(string predicate) => new(predicate, 0);

    private static BigBall Start(DoubleDouble[] a) => new QuickBall(a[0], 0).ToBig();

    private static DoubleDouble Finite(BigBall value) =>
        double.IsFinite(value.Value) && double.IsFinite(value.Radius)
            ? value.RelativeRadius < 1
                ? DoubleDouble.Of(value)
                : 0
            : throw Fault("has a part that is not finite at z = 0");

    private static DoubleDouble[] Negative(DoubleDouble[] a) => Array.ConvertAll(a, term => -term);

    private static DoubleDouble[] Sum(DoubleDouble[] a, DoubleDouble[] b)
    {
        var sum = new DoubleDouble[Math.Max(a.Length, b.Length)];
        for (int m = 0; m < sum.Length; m++)
        {
            // What rounding leaves of a zero would hide a pole.
            DoubleDouble term = At(a, m) + At(b, m);
            sum[m] = Math.Abs(term.High) < 1e-28 * Math.Abs(At(a, m).High) ? 0 : term;
        }

        return sum;
    }

    /// <summary>z a′(z).</summary>
    private static DoubleDouble[] Slope(DoubleDouble[] a) => [.. a.Select((term, m) => term * m)];

    private DoubleDouble[] Of(Expr e)
    {
        if (!_known.TryGetValue(e, out DoubleDouble[]? series))
        {
            _known[e] = series =
                !_varying.Contains(e) ? [Constant(e)]
                : e is Call call ? Of(call)
                : [0, 1];
        }

        return series;
    }

    private DoubleDouble Constant(Expr e) =>
        Finite(new BallFormula<BigBall>(e, _valueOf, BigBall.FewestBits, default, _cancellation).At(0, 0, 0));

    private DoubleDouble[] Of(Call f) =>
        f.Function.Name switch
        {
            "+" => Sum(Of(f[0]), Of(f[1])),
            "-" => f.Arguments.Length == 1 ? Negative(Of(f[0])) : Sum(Of(f[0]), Negative(Of(f[1]))),
            "*" => Product(Of(f[0]), Of(f[1])),
            "/" => Quotient(Of(f[0]), Of(f[1])),
            "^" when _varying.Contains(f[1]) => Exp(Product(Of(f[1]), Log(Of(f[0])))),
            "^" => Power(Of(f[0]), Of(f[1])[0]),
            "exp" => Exp(Of(f[0])),
            "log" => Log(Of(f[0])),
            "sin" => Sin(Of(f[0])),
            "atan" => Atan(Of(f[0])),
            "if" when !_varying.Contains(f[0]) => Of(f[Of(f[0])[0].High == 0 ? 2 : 1]),
            _ => throw Fault(
                "takes `z` through a function whose series is not known; use powers, roots, exp, log, "
                    + "and the circular and hyperbolic functions"
            ),
        };

    /// <summary>Σ a_j b_{m−j} over j ≥ first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DoubleDouble Convolution(DoubleDouble[] a, DoubleDouble[] b, int m, int first)
    {
        _cancellation.ThrowIfCancellationRequested();
        DoubleDouble sum = 0;
        for (int j = Math.Max(first, m - b.Length + 1); j <= m && j < a.Length; j++)
        {
            sum += a[j] * b[m - j];
        }

        return sum;
    }

    /// <summary>The series that begins so, and whose every further term follows from those before.</summary>
    private DoubleDouble[] Recurrence(DoubleDouble start, Func<DoubleDouble[], int, DoubleDouble> next)
    {
        var series = new DoubleDouble[_length];
        series[0] = start;
        for (int m = 1; m < _length; m++)
        {
            // Terms that fall geometrically would go on as subnormal numbers, which are slow.
            DoubleDouble term = next(series, m);
            series[m] = Math.Abs(term.High) < 1e-120 * Math.Abs(start.High) ? 0 : term;
        }

        return series[..Math.Max(1, Array.FindLastIndex(series, term => term.High != 0) + 1)];
    }

    private DoubleDouble[] Product(DoubleDouble[] a, DoubleDouble[] b) =>
        [.. Enumerable.Range(0, Math.Min(_length, a.Length + b.Length - 1)).Select(m => Convolution(a, b, m, 0))];

    private DoubleDouble[] Quotient(DoubleDouble[] a, DoubleDouble[] b)
    {
        int zeros = Array.FindIndex(b, term => term.High != 0);
        if (zeros < 0 || a.Take(zeros).Any(term => term.High != 0))
        {
            throw Fault("has a pole at z = 0, and so no Taylor series");
        }

        if ((_cancelledPowers += zeros) > SpareTerms)
        {
            throw Fault(
                $"cancels more than the limit of {SpareTerms} powers of z in its quotients; cancel them by hand"
            );
        }

        (a, b) = (a.Length > zeros ? a[zeros..] : [0], b[zeros..]);
        return b is [var divisor]
            ? Array.ConvertAll(a, term => term / divisor)
            : Recurrence(a[0] / b[0], (q, m) => (At(a, m) - Convolution(b, q, m, 1)) / b[0]);
    }

    private DoubleDouble[] Power(DoubleDouble[] a, DoubleDouble p)
    {
        if (double.IsInteger(p.High) && Math.Abs(p.Low) < 1e-28 && Math.Abs(p.High) < int.MaxValue)
        {
            return p.High < 0 ? Quotient([1], WholePower(a, (int)-p.High)) : WholePower(a, (int)p.High);
        }

        // From a w′ = p a′ w.
        DoubleDouble[] slope = Slope(a);
        DoubleDouble start = Finite((PositiveStart(a).Log() * Start([p])).Exp());
        return Recurrence(start, (w, m) =>
            ((p + 1) * Convolution(slope, w, m, 1) / m - Convolution(a, w, m, 1)) / a[0]
        );
    }

    private DoubleDouble[] WholePower(DoubleDouble[] a, int exponent)
    {
        if (exponent < 2)
        {
            return exponent == 0 ? [1] : a;
        }

        DoubleDouble[] half = WholePower(a, exponent / 2);
        return exponent % 2 == 0 ? Product(half, half) : Product(Product(half, half), a);
    }

    private static BigBall PositiveStart(DoubleDouble[] a) =>
        a[0].High switch
        {
            0 => throw Fault("has a branch point at z = 0, and so no Taylor series"),
            < 0 => throw Fault("takes a power or the logarithm of a negative number at z = 0; write 1 - z, not z - 1"),
            _ => Start(a),
        };

    private DoubleDouble[] Exp(DoubleDouble[] a)
    {
        DoubleDouble[] slope = Slope(a);
        return Recurrence(Finite(Start(a).Exp()), (w, m) => Convolution(slope, w, m, 1) / m);
    }

    private DoubleDouble[] Log(DoubleDouble[] a) => Integral(PositiveStart(a).Log(), Quotient(Slope(a), a));

    private DoubleDouble[] Atan(DoubleDouble[] a) =>
        Integral(BigFunctions.Atan(Start(a)), Quotient(Slope(a), Sum([1], Product(a, a))));

    private DoubleDouble[] Integral(BigBall start, DoubleDouble[] slope) =>
        Recurrence(Finite(start), (_, m) => At(slope, m) / m);

    private DoubleDouble[] Sin(DoubleDouble[] a)
    {
        DoubleDouble[] slope = Slope(a);
        var cosine = new DoubleDouble[_length];
        cosine[0] = Finite(BigFunctions.Sin(Start(a) + BigFunctions.Pi(BigBall.FewestBits) / 2));
        return Recurrence(Finite(BigFunctions.Sin(Start(a))), (sine, m) =>
        {
            cosine[m] = -Convolution(slope, sine, m, 1) / m;
            return Convolution(slope, cosine, m, 1) / m;
        });
    }
}
