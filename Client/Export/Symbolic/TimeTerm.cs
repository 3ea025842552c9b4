using Subdiffusion.Solver.Formulas;
using static Subdiffusion.Client.Export.Symbolic.Symbols;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>
/// Coefficient · t^Power · Factor(t), as <see cref="PowerTerm"/> is, but the first two are any formulas free of t.
/// </summary>
internal sealed record TimeTerm(Expr Coefficient, Expr Power, Expr Factor)
{
    private const int MostTerms = 64;
    private const int HighestPowerOfSum = 8;

    public Expr Expression => Coefficient * Expr.T.Pow(Power) * Factor;

    /// <summary>A formula as a sum of such terms, no two of which differ only in their coefficients.</summary>
    public static TimeTerm[] Expand(Expr e, Arguments arguments) =>
        e switch
        {
            { HasT: false } => [new(e, 0, 1)],
            Call call => Expand(call, arguments) is { Length: <= MostTerms } terms ? terms : [new(1, 0, e)],
            _ => [new(1, 1, 1)],
        };

    private static TimeTerm[]? Expand(Call f, Arguments arguments)
    {
        return f.Function.Name switch
        {
            "-" when f.Function == Functions.Negate => Negated(Of(0)),
            "+" => Collected([.. Of(0), .. Of(1)]),
            "-" => Collected([.. Of(0), .. Negated(Of(1))]),
            "*" => Times(Of(0), Of(1)),
            "/" => Divided(Of(0), Of(1)),
            "^" when !f[1].HasT => Raised(Of(0), f[1], arguments),
            "sqrt" => Root(Of(0), 2),
            "cbrt" => Root(Of(0), 3),
            _ => null,
        };

        TimeTerm[] Of(int i) => Expand(f[i], arguments);

        TimeTerm[]? Root(TimeTerm[] terms, int degree) =>
            terms is [{ Factor.IsOne: true } p]
                ? [new(Apply(f.Function, p.Coefficient), Tidy.Plain(Apply(Functions.Divide, p.Power, degree)), 1)]
                : null;
    }

    private static TimeTerm[] Negated(TimeTerm[] terms) =>
        [.. terms.Select(term => term with { Coefficient = -term.Coefficient })];

    private static TimeTerm[]? Divided(TimeTerm[] top, TimeTerm[] bottom) =>
        bottom is [{ Factor.IsOne: true } q]
            ?
            [
                .. top.Select(p => new TimeTerm(
                    Apply(Functions.Divide, p.Coefficient, q.Coefficient),
                    Tidy.Plain(p.Power - q.Power),
                    p.Factor
                )),
            ]
            : null;

    private static TimeTerm[]? Raised(TimeTerm[] terms, Expr exponent, Arguments arguments)
    {
        if (terms is [{ Factor.IsOne: true } p])
        {
            Expr coefficient = p.Coefficient.IsOne ? 1 : Apply(Functions.Power, p.Coefficient, exponent);
            return [new(coefficient, Tidy.Plain(p.Power * exponent), 1)];
        }

        // Multiplied out, a higher power of a sum such as 1 − t would lose too many digits.
        if (arguments.RequireFixed(exponent) is not ({ } n and >= 0 and <= HighestPowerOfSum) || !double.IsInteger(n))
        {
            return null;
        }

        TimeTerm[] power = [new(1, 0, 1)];
        for (int i = 0; i < n && power.Length <= MostTerms; i++)
        {
            power = Times(power, terms);
        }

        return power;
    }

    private static TimeTerm[] Times(TimeTerm[] a, TimeTerm[] b) =>
        Collected(
            from p in a
            from q in b
            select new TimeTerm(p.Coefficient * q.Coefficient, Tidy.Plain(p.Power + q.Power), p.Factor * q.Factor)
        );

    private static TimeTerm[] Collected(IEnumerable<TimeTerm> terms) =>
        [
            .. terms
                .GroupBy(term => (term.Power, term.Factor))
                .Select(alike =>
                    alike.Aggregate((sum, term) => sum with { Coefficient = sum.Coefficient + term.Coefficient })
                ),
        ];
}
