namespace Subdiffusion.Solver.Formulas;

/// <summary>Where a nonlinear term g cannot be continued in u and its slopes.</summary>
internal static class StateBarriers
{
    /// <summary>Whether g may have a pole, or an edge of its domain.</summary>
    public static bool AreIn(Expr g) =>
        g.Calls().Any(call => call.Has(Variables.State) && (HasEdge(call) || Divisors(call).Any()));

    /// <summary>Formulas that are constant between the poles of g. <paramref name="generic"/> gives x, y and t any ordinary value.</summary>
    public static Expr[] Branches(Expr g, Func<Expr, Expr> generic) =>
        [
            .. g.Calls()
                .SelectMany(Divisors)
                .Distinct()
                .Where(divisor => !IsRemovable(generic(g), generic(divisor)))
                .Select(Branch),
        ];

    private static bool HasEdge(Call call) =>
        call.Function.Name is "sqrt" or "log" or "log2" or "log10" or "log1p" or "asin" or "acos" or "acosh" or "atanh"
        || (
            call.Function == Functions.Power
            && call[0].Has(Variables.State)
            && !(call[1] is Number power && double.IsInteger(power.Value))
        );

    // A long move may pass an even number of a wave's zeros.
    private static Expr Branch(Expr divisor) =>
        divisor switch
        {
            Call { Function.Name: "sin" } wave => Piecewise.Floor.Of(wave[0] / Math.PI),
            Call { Function.Name: "cos" } wave => Piecewise.Floor.Of(wave[0] / Math.PI + 0.5),
            _ => Piecewise.Sign.Of(divisor),
        };

    private static IEnumerable<Expr> Divisors(Call call) =>
        call switch
        {
            { Function.Name: "/" } => Factors(call[1]),
            { Function.Name: "^", Arguments: [var inner, Number { Value: < 0 }] } => Factors(inner),
            { Function.Name: "tan" } => Factors(Functions.Apply("cos", call[0])),
            { Function.Name: "gamma" } when call.Has(Variables.State) => [1 / call],
            _ => [],
        };

    // A square or a modulus hides the change of sign.
    private static IEnumerable<Expr> Factors(Expr product) =>
        product switch
        {
            _ when !product.Has(Variables.State) => [],
            Call { Function.Name: "*" } call => call.Arguments.SelectMany(Factors),
            Call { Function.Name: "abs" or "/" } or Call { Function.Name: "^", Arguments: [_, Number] } => Factors(
                ((Call)product)[0]
            ),
            _ => [product],
        };

    /// <summary>Whether g stays bounded at the zero of a divisor that is linear in the state, as sin(u)/u does.</summary>
    private static bool IsRemovable(Expr g, Expr divisor)
    {
        Name variable = new[] { Expr.U, Expr.Ux, Expr.Uy }.First(name =>
            divisor.Has(name.Variables) || name == Expr.Uy
        );
        if (divisor.Derivative(variable) is not Number slope)
        {
            return false;
        }

        double zero = -At(divisor, 0) / slope.Value;
        double near = 1e-7 * (zero == 0 ? 1 : Math.Abs(zero));
        return Math.Abs(At(g, zero + near)) <= 2 * Math.Abs(At(g, zero + 100 * near));

        double At(Expr formula, double value) =>
            (formula.Substitute(name => name == variable.Text ? value : 0.457) as Number)?.Value ?? double.NaN;
    }
}
