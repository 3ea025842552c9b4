using MathNet.Numerics;
using Subdiffusion.Solver.Special;

namespace Subdiffusion.Solver.Formulas;

/// <summary>All that a formula can call. It reaches nothing else.</summary>
internal static class Functions
{
    public static readonly Function Add = new("+", 2, (a, b, _) => a + b, (_, _) => 1)
    {
        Vector = (a, b) => a + b,
        Rewrite = a => a[0] + a[1],
    };

    public static readonly Function Subtract = new("-", 2, (a, b, _) => a - b, (_, i) => i == 0 ? 1 : -1)
    {
        Vector = (a, b) => a - b,
        Rewrite = a => a[0] - a[1],
    };

    public static readonly Function Multiply = new("*", 2, (a, b, _) => a * b, (f, i) => f[1 - i])
    {
        Vector = (a, b) => a * b,
        Rewrite = a => a[0] * a[1],
    };

    public static readonly Function Divide = new("/", 2, (a, b, _) => a / b, (f, i) => i == 0 ? 1 / f[1] : -f / f[1])
    {
        Vector = (a, b) => a / b,
    };

    public static readonly Function Power = new(
        "^",
        2,
        (a, b, _) =>
            b == 2 ? a * a
            : a == 1 && !double.IsFinite(b) ? double.NaN
            : Math.Pow(a, b),
        PowerRule
    )
    {
        Rewrite = a => a[0].Pow(a[1]),
    };

    public static readonly Function Negate = Unary("-", a => -a, _ => -1, (a, _) => -a);

    public static readonly Function Sqrt = Unary(
        "sqrt",
        Math.Sqrt,
        f => 0.5 / f,
        (a, _) => System.Numerics.Vector.SquareRoot(a)
    );

    public static readonly Function Log = Unary("log", Math.Log, f => 1 / f[0]);

    public static readonly Function MittagLeffler = new(
        "mittag_leffler",
        3,
        Solver.MittagLeffler.Evaluate,
        MittagLefflerRule
    );

    private static readonly Function[] Named =
    [
        Sqrt,
        Log,
        MittagLeffler,
        Unary("exp", Math.Exp, f => f),
        Unary("sin", Math.Sin, f => Apply("cos", f[0])),
        Unary("cos", Math.Cos, f => -Apply("sin", f[0])),
        Unary("tan", Math.Tan, f => 1 + f * f),
        Unary("asin", Math.Asin, f => 1 / Sqrt.Of(1 - f[0] * f[0])),
        Unary("acos", Math.Acos, f => -1 / Sqrt.Of(1 - f[0] * f[0])),
        Unary("atan", Math.Atan, f => 1 / (1 + f[0] * f[0])),
        Unary("sinh", Math.Sinh, f => Apply("cosh", f[0])),
        Unary("cosh", Math.Cosh, f => Apply("sinh", f[0])),
        Unary("tanh", Math.Tanh, f => 1 - f * f),
        Unary("asinh", Math.Asinh, f => 1 / Sqrt.Of(f[0] * f[0] + 1)),
        Unary("acosh", Math.Acosh, f => 1 / Sqrt.Of(f[0] * f[0] - 1)),
        Unary("atanh", Math.Atanh, f => 1 / (1 - f[0] * f[0])),
        Unary("cbrt", Math.Cbrt, f => 1 / (3 * f * f)),
        Unary("expm1", Elementary.Expm1, f => Apply("exp", f[0])),
        Unary("log1p", Elementary.Log1p, f => 1 / (1 + f[0])),
        Unary("log2", Math.Log2, f => 1 / (Math.Log(2) * f[0])),
        Unary("log10", Math.Log10, f => 1 / (Math.Log(10) * f[0])),
        Unary("abs", Math.Abs, f => Side(f[0])),
        Unary(
            "sign",
            a =>
                a > 0 ? 1
                : a < 0 ? -1
                : a,
            _ => 0
        ),
        Unary("floor", Math.Floor, _ => 0),
        Unary("ceil", Math.Ceiling, _ => 0),
        Unary("round", a => Math.Round(a, MidpointRounding.AwayFromZero), _ => 0),
        Unary("erf", a => SpecialFunctions.Erf(a), f => Gaussian(f[0])),
        Unary("erfc", a => SpecialFunctions.Erfc(a), f => -Gaussian(f[0])),
        Unary("gamma", a => 1 / Elementary.ReciprocalGamma(a), f => f * Digamma(f[0])),
        new("min", 2, (a, b, _) => Math.Min(a, b), (f, i) => Step(f[1 - i] - f[i])),
        new("max", 2, (a, b, _) => Math.Max(a, b), (f, i) => Step(f[i] - f[1 - i])),
        new(
            "omega",
            2,
            (beta, t, _) => Elementary.Omega(beta, t),
            (_, _) => throw new InvalidOperationException("omega is rewritten first.")
        )
        {
            Rewrite = a => 1 / Apply("gamma", a[0]) * a[1].Pow(a[0] - 1),
        },
    ];

    private static readonly Function Trigamma = Unary("trigamma", Elementary.Trigamma, _ =>
        throw new SolveException("A third derivative of gamma is not available.")
    );

    private static readonly Function DigammaFunction = Unary(
        "digamma",
        a => SpecialFunctions.DiGamma(a),
        f => Trigamma.Of(f[0])
    );

    public static IEnumerable<string> Names => Named.Select(function => function.Name);

    public static Function? Find(string name) =>
        name switch
        {
            "ln" => Log,
            "pow" => Power,
            "arcsin" or "arccos" or "arctan" => Find("a" + name[3..]),
            _ => Array.Find(Named, function => function.Name == name),
        };

    private static Function Unary(
        string name,
        Func<double, double> scalar,
        Func<Call, Expr> derivative,
        VectorRule? vector = null
    ) => new(name, 1, (a, _, _) => scalar(a), (call, _) => derivative(call)) { Vector = vector };

    private static Expr Apply(string name, Expr argument) => Find(name)!.Of(argument);

    private static Expr Digamma(Expr z) => DigammaFunction.Of(z);

    private static Expr Gaussian(Expr z) => 2 / Math.Sqrt(Math.PI) * Apply("exp", -(z * z));

    // ±1 and never 0, so that abs(x)^2 has its second derivative at x = 0 too.
    private static Expr Side(Expr z) => Apply("sign", 0.5 + Apply("sign", z));

    private static Expr Step(Expr z) => (1 + Apply("sign", z)) / 2;

    private static Expr PowerRule(Call f, int i) => i == 0 ? f[1] * f[0].Pow(f[1] - 1) : f * Log.Of(f[0]);

    // E′_{α,β} = (E_{α,α+β−1} + (1 − β) E_{α,α+β}) / α, term by term; unlike the usual form it is regular at z = 0.
    private static Expr MittagLefflerRule(Call f, int i) =>
        i == 2
            ? (MittagLeffler.Of(f[0], f[0] + (f[1] - 1), f[2]) + (1 - f[1]) * MittagLeffler.Of(f[0], f[0] + f[1], f[2]))
                / f[0]
            : throw new SolveException("Only the last argument of mittag_leffler may depend on x or t.");
}
