using System.Numerics;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Formulas;

/// <summary>The functions that jump or kink. Each passes NaN on, so that none hides a fault in its argument.</summary>
internal static class Piecewise
{
    public static readonly Function Less = Comparison("<", (a, b) => a < b, Vector.LessThan);

    public static readonly Function AtMost = Comparison("<=", (a, b) => a <= b, Vector.LessThanOrEqual);

    public static readonly Function Greater = Comparison(">", (a, b) => a > b, Vector.GreaterThan);

    public static readonly Function AtLeast = Comparison(">=", (a, b) => a >= b, Vector.GreaterThanOrEqual);

    /// <summary>Whether 0 ≤ h &lt; radius, where a series stands in for a formula. The two join smoothly, so it declares no break.</summary>
    public static readonly Function Within = new(
        "within",
        2,
        (h, radius, _) => h >= 0 && h < radius ? 1 : 0,
        (_, _) => 0
    );

    /// <summary><see cref="Expr.Derivative"/> takes it branch by branch: 0·NaN would spoil the chain rule.</summary>
    public static readonly Function If = new("if", 3, Choose, (_, _) =>
        throw new InvalidOperationException("`if` is differentiated branch by branch.")
    )
    {
        Rewrite = a => Choice(a[0], a[1], a[2]),
        Break = f => IsMadeOfJumps(f[0]) ? null : new(f[0]),
    };

    public static readonly Function Sign = Jump("sign", SignOf, Lanewise.Of((a, _) => SignOf(a)), z => z);

    public static readonly Function Step = Jump(
        "step",
        a => (1 + SignOf(a)) / 2,
        Lanewise.Of((a, _) => (Vector<double>.One + SignOf(a)) / 2),
        z => z
    );

    public static readonly Function Abs = Function.Unary(
        "abs",
        Math.Abs,
        // ±1 and never 0, so that abs(x)^2 has its second derivative at x = 0 too.
        f => Sign.Of(0.5 + Sign.Of(f[0])),
        Lanewise.Of((a, _) => Vector.Abs(a)),
        f => new(f[0])
    );

    public static readonly Function Min = new("min", 2, (a, b, _) => Math.Min(a, b), (f, i) => Step.Of(f[1 - i] - f[i]))
    {
        Vector = Lanewise.Of(Vector.Min),
        Break = f => new(f[0] - f[1]),
    };

    public static readonly Function Max = new("max", 2, (a, b, _) => Math.Max(a, b), (f, i) => Step.Of(f[i] - f[1 - i]))
    {
        Vector = Lanewise.Of(Vector.Max),
        Break = f => new(f[0] - f[1]),
    };

    public static readonly Function Floor = Jump(
        "floor",
        Math.Floor,
        Lanewise.Of((a, _) => Vector.Floor(a)),
        ZeroAtIntegers
    );

    public static readonly Function Ceil = Jump(
        "ceil",
        Math.Ceiling,
        Lanewise.Of((a, _) => Vector.Ceiling(a)),
        ZeroAtIntegers
    );

    public static readonly Function Round = Jump(
        "round",
        a => Math.Round(a, MidpointRounding.AwayFromZero),
        vector: null,
        z => ZeroAtIntegers(z + 0.5)
    );

    public static bool IsComparison(Expr e) => e is Call { Function.Name: "<" or "<=" or ">" or ">=" };

    /// <summary><c>if(condition, then, otherwise)</c>, or the branch itself where that is already decided.</summary>
    public static Expr Choice(Expr condition, Expr then, Expr otherwise) =>
        condition switch
        {
            Number { Value: double.NaN } => condition,
            Number { Value: 0 } => otherwise,
            Number => then,
            _ when then.IsZero && otherwise.IsZero => 0,
            _ => If.Of(condition, then, otherwise),
        };

    // Such a condition is 0 on a whole region, and declares the edges of that itself.
    private static bool IsMadeOfJumps(Expr condition) =>
        condition.Calls().Any(f => f.Function == Within || IsComparison(f) || f.Function == Step);

    private static double Choose(double condition, double then, double otherwise) =>
        condition switch
        {
            double.NaN => condition,
            0 => otherwise,
            _ => then,
        };

    private static double SignOf(double a) =>
        a switch
        {
            > 0 => 1,
            < 0 => -1,
            _ => a,
        };

    private static Vector<double> SignOf(Vector<double> a)
    {
        Vector<long> hasSign = Vector.GreaterThan(Vector.Abs(a), Vector<double>.Zero);
        return Vector.ConditionalSelect(hasSign, Vector.CopySign(Vector<double>.One, a), a);
    }

    private static Expr ZeroAtIntegers(Expr z) => Functions.Sin.Of(Math.PI * z);

    private static Function Jump(string name, Func<double, double> scalar, VectorRule? vector, Func<Expr, Expr> at) =>
        Function.Unary(name, scalar, _ => 0, vector, f => new(at(f[0])));

    private static Function Comparison(
        string symbol,
        Func<double, double, bool> holds,
        Func<Vector<double>, Vector<double>, Vector<long>> holdsInLanes
    )
    {
        return new(symbol, 2, Scalar, (_, _) => 0) { Vector = Lanewise.Of(Lanes), Break = f => new(f[0] - f[1]) };

        double Scalar(double a, double b, double _)
        {
            if (double.IsNaN(a) || double.IsNaN(b))
            {
                return double.NaN;
            }

            return holds(a, b) ? 1 : 0;
        }

        Vector<double> Lanes(Vector<double> a, Vector<double> b)
        {
            Vector<double> truth = Vector.ConditionalSelect(holdsInLanes(a, b), Vector<double>.One, default);
            return Vector.ConditionalSelect(Vector.IsNaN(a) | Vector.IsNaN(b), new Vector<double>(double.NaN), truth);
        }
    }
}
