namespace Subdiffusion.Solver.Formulas;

/// <summary>Coefficient · t^Power · Factor(t): the form in which closed Caputo derivatives are recognised.</summary>
internal readonly record struct PowerTerm(double Coefficient, double Power, Expr Factor)
{
    private const int MaxTerms = 32;

    // Past this, Γ(1 + p) overflows.
    private const double MaxPower = 160;

    // Past this, e^phase and e^(rate·t) might overflow where their product does not.
    private const double MaxExponentAtStart = 30;

    public Expr Expression => Coefficient * Expr.T.Pow(Power) * Factor;

    /// <summary>A function of t alone, as a sum of such terms.</summary>
    public static PowerTerm[] Expand(Expr e) =>
        e switch
        {
            Number number => [new(number.Value, 0, 1)],
            Call call => Expand(call) is { Length: <= MaxTerms } terms ? terms : [new(1, 0, e)],
            _ => [new(1, 1, 1)],
        };

    /// <summary>Whether D^α takes t^p to 0: a constant, unless it is an integral, and over order 1 also t.</summary>
    public static bool DropsOut(double power, double alpha) =>
        (power == 0 && alpha >= 0) || (Near(power, 1) && alpha > 1);

    /// <summary>D^α of this term, for −2 ≤ α &lt; 2, if it is a power, a Mittag-Leffler term, an exponential or a wave.</summary>
    public Expr? Caputo(double alpha) =>
        Factor switch
        {
            { IsOne: true } when DropsOut(Power, alpha) => 0,
            { IsOne: true } when Power is >= 0 and < MaxPower => CaputoOfPower(alpha),
            Call f when f.Function == Functions.MittagLeffler => CaputoOfMittagLeffler(f, alpha),
            Call f when Power == 0 && CaputoOfExponential(f, alpha) is { } derivative => Coefficient * derivative,
            _ => null,
        };

    /// <summary>
    /// D^α of t^(β−1) E_{a,β}(z) with z = λt^a, which lowers β by α. Where the first term drops out, the rest of the series is λ times
    /// the same with β + a.
    /// </summary>
    private static Expr OfMittagLeffler(double a, double beta, double lambda, Expr z, double alpha) =>
        DropsOut(beta - 1, alpha)
            ? lambda * OfMittagLeffler(a, beta + a, lambda, z, alpha)
            : Expr.T.Pow(beta - 1 - alpha) * Functions.MittagLeffler.Of(a, beta - alpha, z);

    /// <summary>By e^z = E_{1,1}(z), cos z = E_{2,1}(−z²) and sin z = z E_{2,2}(−z²).</summary>
    private static Expr? CaputoOfExponential(Call f, double alpha)
    {
        Expr? argument = f switch
        {
            { Function.Name: "exp" or "sin" or "cos" } => f[0],
            { Function.Name: "^", Arguments: [Number { Value: > 0 } radix, _] } => Math.Log(radix.Value) * f[1],
            _ => null,
        };
        PowerTerm[]? line = argument is null ? null : Expand(argument);
        if (line is null || line.Any(term => term is not { Factor.IsOne: true, Power: 0 or 1 }))
        {
            return null;
        }

        double phase = line.Where(term => term.Power == 0).Sum(term => term.Coefficient);
        double rate = line.Where(term => term.Power == 1).Sum(term => term.Coefficient);
        Expr z = rate * Expr.T;
        Expr ofSine = rate * OfMittagLeffler(2, 2, -rate * rate, -(z * z), alpha);
        Expr ofCosine = OfMittagLeffler(2, 1, -rate * rate, -(z * z), alpha);
        return f.Function.Name switch
        {
            "sin" => Math.Cos(phase) * ofSine + Math.Sin(phase) * ofCosine,
            "cos" => Math.Cos(phase) * ofCosine - Math.Sin(phase) * ofSine,
            _ when Math.Abs(phase) > MaxExponentAtStart => null,
            _ => Math.Exp(phase) * OfMittagLeffler(1, 1, rate, z, alpha),
        };
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-15 * Math.Abs(b);

    private static PowerTerm[]? Expand(Call f) =>
        f.Function.Name switch
        {
            "-" when f.Function == Functions.Negate => Negated(Expand(f[0])),
            "+" => [.. Expand(f[0]), .. Expand(f[1])],
            "-" => [.. Expand(f[0]), .. Negated(Expand(f[1]))],
            "*" => Times(Expand(f[0]), Expand(f[1])),
            "/" => Divided(Expand(f[0]), Expand(f[1])),
            "^" when f[1] is Number exponent => Raise(f[0], exponent.Value),
            "sqrt" => Raise(f[0], 0.5),
            "cbrt" => Raise(f[0], 1.0 / 3),
            _ => null,
        };

    private static PowerTerm[] Negated(PowerTerm[] terms) => Times([new(-1, 0, 1)], terms);

    // Terms that are singular apart and regular together, as in (exp(t) - 1)/t, stay together.
    private static PowerTerm[]? Divided(PowerTerm[] top, PowerTerm[] bottom) =>
        bottom is [{ Factor.IsOne: true } q] && (top.Length == 1 || top.All(p => p.Power >= q.Power))
            ? Times(top, [new(1 / q.Coefficient, -q.Power, 1)])
            : null;

    private static PowerTerm[]? Raise(Expr e, double exponent) =>
        Expand(e) is [{ Factor.IsOne: true, Coefficient: > 0 } p]
            ? [new(Math.Pow(p.Coefficient, exponent), p.Power * exponent, 1)]
            : null;

    private static PowerTerm[] Times(PowerTerm[] a, PowerTerm[] b) =>
        [
            .. from p in a
            from q in b
            select new PowerTerm(p.Coefficient * q.Coefficient, p.Power + q.Power, p.Factor * q.Factor),
        ];

    private Expr CaputoOfPower(double alpha)
    {
        double ratio = Elementary.ReciprocalGamma(1 + Power - alpha) / Elementary.ReciprocalGamma(1 + Power);
        return Coefficient * ratio * Expr.T.Pow(Power - alpha);
    }

    /// <summary>Term by term, for t^(β−1) E_{a,β}(λt^a).</summary>
    private Expr? CaputoOfMittagLeffler(Call f, double alpha)
    {
        if (
            f.Arguments is not [Number { Value: var a }, Number { Value: var beta }, var z]
            || Expand(z) is not [{ Factor.IsOne: true } inner]
            || !(Power >= 0 && Near(inner.Power, a) && Near(Power + 1, beta))
        )
        {
            return null;
        }

        return Coefficient * OfMittagLeffler(a, 1 + Power, inner.Coefficient, z, alpha);
    }
}
