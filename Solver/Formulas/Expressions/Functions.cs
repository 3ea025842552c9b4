using System.Numerics;
using MathNet.Numerics;
using Subdiffusion.Solver.Algebra;
using static Subdiffusion.Solver.Formulas.Function;

namespace Subdiffusion.Solver.Formulas;

/// <summary>All that a formula can call. It reaches nothing else.</summary>
internal static class Functions
{
    public static readonly Function Add = new("+", 2, (a, b, _) => a + b, (_, _) => 1)
    {
        Vector = Lanewise.Of<Lanewise.Sum>(),
        Rewrite = a => a[0] + a[1],
    };

    public static readonly Function Subtract = new("-", 2, (a, b, _) => a - b, (_, i) => i == 0 ? 1 : -1)
    {
        Vector = Lanewise.Of<Lanewise.Difference>(),
        Rewrite = a => a[0] - a[1],
    };

    public static readonly Function Multiply = new("*", 2, (a, b, _) => a * b, (f, i) => f[1 - i])
    {
        Vector = Lanewise.Of<Lanewise.Product>(),
        Rewrite = a => a[0] * a[1],
    };

    public static readonly Function Divide = new("/", 2, (a, b, _) => a / b, (f, i) => i == 0 ? 1 / f[1] : -f / f[1])
    {
        Vector = Lanewise.Of<Lanewise.Quotient>(),
    };

    public static readonly Function Power = new("^", 2, (a, b, _) => Raise(a, b), PowerRule)
    {
        Rewrite = a => a[0].Pow(a[1]),
        Break = f => f[0] is Number || (f[1] is Number n && double.IsInteger(n.Value)) ? null : RootOf(f),
    };

    public static readonly Function Negate = Unary("-", a => -a, _ => -1, Lanewise.Of<Lanewise.Negation>());

    public static readonly Function Sqrt = Unary(
        "sqrt",
        Math.Sqrt,
        f => 0.5 / f,
        Lanewise.Of((a, _) => Vector.SquareRoot(a)),
        RootOf
    );

    public static readonly Function Exp = Unary("exp", Math.Exp, f => f, Lanewise.Of<Transcendental.Exp>());

    public static readonly Function Log = Unary(
        "log",
        Math.Log,
        f => 1 / f[0],
        Lanewise.Of<Transcendental.Log>(),
        RootOf
    );

    public static readonly Function Sin = Unary(
        "sin",
        Math.Sin,
        f => Apply("cos", f[0]),
        Lanewise.Of<Transcendental.Sin>()
    );

    public static readonly Function Gamma = Unary(
        "gamma",
        a => 1 / Elementary.ReciprocalGamma(a),
        f => f * Polygamma!.Of(0, f[0])
    );

    public static readonly Function MittagLeffler = new(
        "mittag_leffler",
        3,
        Solver.MittagLeffler.Evaluate,
        MittagLefflerRule
    );

    // These two arise only as derivatives. Their first argument counts how many were taken.
    private static readonly Function Polygamma = new(
        "polygamma",
        2,
        (n, z, _) => Elementary.Polygamma((int)n, z),
        NextDerivative
    );

    private static readonly Function ErfcxDerivative = new(
        "erfcx_derivative",
        2,
        (n, z, _) => Erfcx.Derivative((int)n, z),
        NextDerivative
    );

    private static readonly Function[] Named =
    [
        Sqrt,
        Log,
        MittagLeffler,
        Exp,
        Sin,
        Unary("cos", Math.Cos, f => -Sin.Of(f[0]), Lanewise.Of<Transcendental.Cos>()),
        Unary("tan", Math.Tan, f => 1 + f * f),
        Unary("asin", Math.Asin, f => 1 / Sqrt.Of(1 - f[0] * f[0]), breaks: RootAtOne),
        Unary("acos", Math.Acos, f => -1 / Sqrt.Of(1 - f[0] * f[0]), breaks: RootAtOne),
        Unary("atan", Math.Atan, f => 1 / (1 + f[0] * f[0])),
        Unary("sinh", Math.Sinh, f => Apply("cosh", f[0]), Lanewise.Of<Transcendental.Sinh>()),
        Unary("cosh", Math.Cosh, f => Apply("sinh", f[0]), Lanewise.Of<Transcendental.Cosh>()),
        Unary("tanh", Math.Tanh, f => 1 - f * f, Lanewise.Of<Transcendental.Tanh>()),
        Unary("asinh", Math.Asinh, f => 1 / Sqrt.Of(f[0] * f[0] + 1)),
        Unary("acosh", Math.Acosh, f => 1 / Sqrt.Of(f[0] * f[0] - 1), breaks: RootAtOne),
        Unary("atanh", Math.Atanh, f => 1 / (1 - f[0] * f[0]), breaks: RootAtOne),
        Unary("cbrt", Math.Cbrt, f => 1 / (3 * f * f), breaks: RootOf),
        Unary("expm1", Elementary.Expm1, f => Exp.Of(f[0])),
        Unary("log1p", Elementary.Log1p, f => 1 / (1 + f[0]), breaks: f => new(1 + f[0])),
        Unary("log2", Math.Log2, f => 1 / (Math.Log(2) * f[0]), breaks: RootOf),
        Unary("log10", Math.Log10, f => 1 / (Math.Log(10) * f[0]), breaks: RootOf),
        Unary("erf", SpecialFunctions.Erf, f => Gaussian(f[0])),
        Unary("erfc", SpecialFunctions.Erfc, f => -Gaussian(f[0])),
        Unary("erfcx", Erfcx.Evaluate, f => ErfcxDerivative.Of(1, f[0])),
        Gamma,
        new(
            "omega",
            2,
            (beta, t, _) => Elementary.Omega(beta, t),
            (_, _) => throw new InvalidOperationException("`omega` is rewritten first.")
        )
        {
            Rewrite = a => 1 / Gamma.Of(a[0]) * a[1].Pow(a[0] - 1),
        },
        Piecewise.Abs,
        Piecewise.Sign,
        Piecewise.Step,
        Piecewise.Floor,
        Piecewise.Ceil,
        Piecewise.Round,
        Piecewise.Min,
        Piecewise.Max,
        Piecewise.If,
        Summation.Function,
    ];

    public static IEnumerable<string> Names => Named.Select(function => function.Name);

    public static Function? Find(string name) =>
        name switch
        {
            "ln" => Log,
            "pow" => Power,
            "heaviside" => Piecewise.Step,
            "arcsin" or "arccos" or "arctan" => Find("a" + name[3..]),
            _ => Named.FirstOrDefault(function => function.Name == name),
        };

    /// <summary>A function of one argument by its name, applied.</summary>
    public static Expr Apply(string name, Expr argument) => Find(name)!.Of(argument);

    private static double Raise(double a, double b)
    {
        if (b == 2)
        {
            return a * a;
        }

        // Math.Pow gives 1 for 1^∞ and 1^NaN, which would hide a fault in the exponent.
        return a == 1 && !double.IsFinite(b) ? double.NaN : Math.Pow(a, b);
    }

    private static Break RootOf(Call f) => new(f[0]);

    private static Break RootAtOne(Call f) => new(1 - f[0] * f[0]);

    private static Expr Gaussian(Expr z) => 2 / Math.Sqrt(Math.PI) * Exp.Of(-(z * z));

    private static Expr NextDerivative(Call f, int _) => f.Function.Of(f[0] + 1, f[1]);

    private static Expr PowerRule(Call f, int i) => i == 0 ? f[1] * f[0].Pow(f[1] - 1) : f * Log.Of(f[0]);

    // E′_{α,β} = (E_{α,α+β−1} + (1 − β) E_{α,α+β}) / α, term by term; unlike the usual form it is regular at z = 0.
    private static Expr MittagLefflerRule(Call f, int i)
    {
        if (i != 2)
        {
            throw new SolveException(
                "Only the last argument of mittag_leffler(alpha, beta, z) may vary here; check their order."
            );
        }

        Expr alpha = f[0];
        Expr beta = f[1];
        Expr z = f[2];
        return (MittagLeffler.Of(alpha, alpha + (beta - 1), z) + (1 - beta) * MittagLeffler.Of(alpha, alpha + beta, z))
            / alpha;
    }
}
