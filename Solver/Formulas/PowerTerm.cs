using Subdiffusion.Solver.Special;

namespace Subdiffusion.Solver.Formulas;

/// <summary>Coefficient · t^Power · Factor(t): the form in which closed Caputo derivatives and limits at t = 0 are recognised.</summary>
internal readonly record struct PowerTerm(double Coefficient, double Power, Expr Factor)
{
    private const int MaxTerms = 32;

    public Expr Expression => Coefficient * Expr.T.Pow(Power) * Factor;

    /// <summary>Whether this is a positive power of t times powers of log t, which tends to 0 however slowly.</summary>
    public bool VanishesAtZero => Power > 0 && IsLogarithmic(Factor);

    /// <summary>A function of t alone, as a sum of such terms.</summary>
    public static PowerTerm[] Expand(Expr e) =>
        e switch
        {
            Number number => [new(number.Value, 0, 1)],
            Call call => Expand(call) is { Length: <= MaxTerms } terms ? terms : [new(1, 0, e)],
            _ => [new(1, 1, 1)],
        };

    /// <summary>D^α of this term, if it is a power or a Mittag-Leffler term t^(β−1) E_{a,β}(λt^a).</summary>
    public Expr? Caputo(double alpha)
    {
        if (Factor.IsOne && Power is >= 0 and < 160)
        {
            double ratio = Elementary.ReciprocalGamma(1 + Power - alpha) / Elementary.ReciprocalGamma(1 + Power);
            return Power == 0 ? 0 : Coefficient * ratio * Expr.T.Pow(Power - alpha);
        }

        if (
            Factor is Call { Arguments: [Number { Value: var a }, Number { Value: var beta }, var z] } call
            && call.Function == Functions.MittagLeffler
            && Expand(z) is [{ Factor.IsOne: true } inner]
            && Near(inner.Power, a)
            && Near(Power + 1, beta)
            && Power >= 0
        )
        {
            // Term by term. For β = 1 the constant term drops out, which shifts the series by one.
            return Power == 0
                ? Coefficient
                    * inner.Coefficient
                    * Expr.T.Pow(a - alpha)
                    * Functions.MittagLeffler.Of(a, a - alpha + 1, z)
                : Coefficient * Expr.T.Pow(Power - alpha) * Functions.MittagLeffler.Of(a, beta - alpha, z);
        }

        return null;
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-15 * Math.Abs(b);

    private static bool IsLogarithmic(Expr e) =>
        e switch
        {
            Call { Function.Name: "log" or "log2" or "log10" } f => Expand(f[0])
                is [{ Factor.IsOne: true, Coefficient: > 0 }],
            Call { Function.Name: "+" or "-" or "*" or "/" or "abs" or "sqrt" } f => f.Arguments.All(IsLogarithmic),
            Call { Function.Name: "^", Arguments: [var inner, Number] } => IsLogarithmic(inner),
            _ => e is Number,
        };

    private static PowerTerm[]? Expand(Call f) =>
        f.Function.Name switch
        {
            "-" when f.Arguments.Length == 1 => Times([new(-1, 0, 1)], Expand(f[0])),
            "+" => [.. Expand(f[0]), .. Expand(f[1])],
            "-" => [.. Expand(f[0]), .. Times([new(-1, 0, 1)], Expand(f[1]))],
            "*" => Times(Expand(f[0]), Expand(f[1])),
            "/"
                when Expand(f[1]) is [{ Factor.IsOne: true } q]
                    && Expand(f[0]) is var top
                    && (top.Length == 1 || top.All(p => p.Power >= q.Power)) => Times(
                top,
                [new(1 / q.Coefficient, -q.Power, 1)]
            ),
            "^" when f[1] is Number exponent => Raise(f[0], exponent.Value),
            "sqrt" => Raise(f[0], 0.5),
            "cbrt" => Raise(f[0], 1.0 / 3),
            _ => null,
        };

    private static PowerTerm[]? Raise(Expr e, double exponent) =>
        Expand(e) is [{ Factor.IsOne: true, Coefficient: > 0 } p]
            ? [new(Math.Pow(p.Coefficient, exponent), p.Power * exponent, 1)]
            : null;

    private static PowerTerm[] Times(PowerTerm[] a, PowerTerm[] b) =>
        [
            .. a.SelectMany(p =>
                b.Select(q => new PowerTerm(p.Coefficient * q.Coefficient, p.Power + q.Power, p.Factor * q.Factor))
            ),
        ];
}
