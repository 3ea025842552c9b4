using Subdiffusion.Solver.Formulas;
using static Subdiffusion.Client.Export.Symbolic.Symbols;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>A term whose Caputo derivative has no closed form here.</summary>
internal sealed class NoClosedFormException(Expr term) : Exception
{
    public Expr Term => term;
}

/// <summary>
/// The Caputo derivative in closed form, of any order up to 2. A negative order gives the Riemann–Liouville integral.
/// An order that varies is that at time t, so the same forms hold for it.
/// </summary>
internal sealed class ClosedCaputo(Expr order, Arguments arguments)
{
    /// <summary>(order, p, t): the derivative of t^p.</summary>
    public static readonly Function OfPower = Notation("caputo_power", 3);

    /// <summary>(order, a, b, λ, t): the derivative of t^(b−1) E_{a,b}(λt^a).</summary>
    public static readonly Function OfMittagLeffler = Notation("caputo_mittag_leffler", 5);

    /// <summary>(order, p): whether the derivative of t^p is 0. At order 0 it is u − u(0), its limit from above.</summary>
    public static readonly Function DropsOut = new(
        "drops_out",
        2,
        (order, p, _) => (p == 0 && order >= 0) || (p == 1 && order > 1) ? 1 : 0,
        (_, _) => 0
    );

    /// <summary>The formula with those derivatives in terms of Γ and E, as they are for the sweep's values.</summary>
    public static Expr WrittenOut(Expr formula, Arguments arguments)
    {
        return Rebuild(formula, (function, a) => function == OfPower ? Unless(a[0], a[1], () => 0, Power(a[0], a[1]))
            : function == OfMittagLeffler ? Series(a[0], a[1], a[2], a[3], mayDrop: 2)
            : function == PowerDerivative ? Slope((int)((Number)a[0]).Value, a[1], a[2])
            : new Call(function, a));

        static Expr Slope(int n, Expr z, Expr p) => n == 0 ? z.Pow(p) : p * Slope(n - 1, z, p - 1);

        static Expr Power(Expr order, Expr p) =>
            new Call(Functions.Gamma, 1 + p) / new Call(Functions.Gamma, 1 + p - order) * Expr.T.Pow(p - order);

        // Where its first term drops out, the rest of the series is λ times the same with b + a for b.
        Expr Series(Expr order, Expr a, Expr b, Expr rate, int mayDrop)
        {
            Expr whole = Expr.T.Pow(b - 1 - order) * Functions.MittagLeffler.Of(a, b - order, rate * Expr.T.Pow(a));
            return mayDrop == 0
                ? whole
                : Unless(order, b - 1, () => rate * Series(order, a, b + a, rate, mayDrop - 1), whole);
        }

        Expr Unless(Expr order, Expr power, Func<Expr> dropped, Expr kept) =>
            arguments.ValuesOf(DropsOut.Of(order, power)) switch
            {
                [0] => kept,
                [1] => dropped(),
                _ => Piecewise.Choice(DropsOut.Of(order, power), dropped(), kept),
            };
    }

    /// <summary>The derivative of a formula, which keeps the formula's own sums and factors where it can.</summary>
    /// <exception cref="NoClosedFormException">One of its terms has none.</exception>
    public Expr Of(Expr u) =>
        u switch
        {
            Call { HasT: true } f => (f.Function.Name, f.Arguments) switch
            {
                ("-", [var v]) => -Of(v),
                ("+", [var v, var w]) => Of(v) + Of(w),
                ("-", [var v, var w]) => Of(v) - Of(w),
                ("*", [{ HasT: false } c, var v]) => c * Of(v),
                ("*", [var v, { HasT: false } c]) => Of(v) * c,
                ("/", [var v, { HasT: false } c]) => Of(v) / c,
                ("if", [{ HasT: false } condition, var v, var w]) => Piecewise.Choice(condition, Of(v), Of(w)),
                _ => TermByTerm(u),
            },
            _ => TermByTerm(u),
        };

    private Expr TermByTerm(Expr u) =>
        TimeTerm
            .Expand(u, arguments)
            .Select(term => term.Coefficient * (Of(term.Power, term.Factor) ?? throw new NoClosedFormException(u)))
            .Aggregate((sum, term) => sum + term);

    /// <summary>Of t^power times a factor.</summary>
    private Expr? Of(Expr power, Expr factor) =>
        factor switch
        {
            _ when arguments.ValuesOf(power).Any(p => p < 0) => null,
            { IsOne: true } => Power(power),
            Call { Function.Name: "mittag_leffler" } f => MittagLeffler(power, f[0], f[1], f[2]),
            Call { Function.Name: "erfcx" } f => MittagLeffler(power, 0.5, 1, -f[0]),
            Call { Function.Name: "^", Arguments: [{ HasT: false } radix, var z] } => Wave(
                power,
                "exp",
                Apply(Functions.Log, radix) * z
            ),
            Call { Arguments: [var z] } f => Wave(power, f.Function.Name, z),
            _ => null,
        };

    // A constant's term is left out, unless this is an integral.
    private Expr Power(Expr p) =>
        p.IsZero && arguments.ValuesOf(order).All(value => value >= 0) ? 0 : new Call(OfPower, order, p, Expr.T);

    private Call Series(Expr a, Expr b, Expr rate) => new(OfMittagLeffler, order, a, b, rate, Expr.T);

    private Expr? MittagLeffler(Expr power, Expr a, Expr b, Expr z) =>
        TimeTerm.Expand(z, arguments) is [{ Factor.IsOne: true } inner]
        && !a.HasT
        && !b.HasT
        && arguments.RequireEqual(inner.Power, a)
        && arguments.RequireEqual(b, 1 + power)
            ? Series(a, Tidy.Plain(1 + power), inner.Coefficient)
            : null;

    /// <summary>Of a function of phase + rate·t, by e^z = E_{1,1}(z), cos z = E_{2,1}(−z²) and sin z = z E_{2,2}(−z²).</summary>
    private Expr? Wave(Expr power, string function, Expr z)
    {
        TimeTerm[] line = TimeTerm.Expand(z, arguments);
        if (
            !arguments.RequireEqual(power, 0)
            || !line.All(term => term.Factor.IsOne && (term.Power.IsZero || arguments.RequireEqual(term.Power, 1)))
        )
        {
            return null;
        }

        Expr phase = Sum(line.Where(term => term.Power.IsZero));
        Expr rate = Sum(line.Where(term => !term.Power.IsZero));
        Expr square = rate.Pow(2);
        return function switch
        {
            "exp" => AtPhase("exp") * Series(1, 1, rate),
            "expm1" => AtPhase("exp") * Series(1, 1, rate) - Power(0),
            "sin" => AtPhase("sin") * Even(-square) + AtPhase("cos") * Odd(-square),
            "cos" => AtPhase("cos") * Even(-square) - AtPhase("sin") * Odd(-square),
            "sinh" => (Wave(0, "exp", z)! - Wave(0, "exp", -z)!) / 2,
            "cosh" => (Wave(0, "exp", z)! + Wave(0, "exp", -z)!) / 2,
            _ => null,
        };

        static Expr Sum(IEnumerable<TimeTerm> terms) => terms.Aggregate((Expr)0, (sum, term) => sum + term.Coefficient);

        Expr AtPhase(string name) => Apply(Functions.Find(name)!, phase);

        Expr Even(Expr lambda) => Series(2, 1, lambda);

        Expr Odd(Expr lambda) => rate * Series(2, 2, lambda);
    }
}
