namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// Writes a formula with the few functions that are computed to any precision. The forms may cancel, which more digits
/// make up for. Nothing is folded, since that would round.
/// </summary>
internal static class Primitives
{
    public static readonly Function ReciprocalGamma = Function.Unary(
        "reciprocal_gamma",
        Elementary.ReciprocalGamma,
        _ => double.NaN
    );

    private static readonly Name Pi = new("pi");

    /// <summary>Sums are written out, with the values that <paramref name="valueOfBound"/> gives their bounds.</summary>
    /// <exception cref="FormulaException">A sum has bad bounds.</exception>
    public static Expr Of(Expr formula, Func<Expr, double?> valueOfBound)
    {
        // Equal parts become one object, so that what a rewriting repeats is walked and compared once.
        var known = new HashSet<Expr>();
        return Lowered(Summation.WriteOut(formula, valueOfBound));

        Expr Lowered(Expr e) =>
            e is Call call ? Shared(Rewritten(call.Function, [.. call.Arguments.Select(Lowered)])) : e;

        Expr Shared(Expr e)
        {
            if (known.TryGetValue(e, out Expr? same) || e is not Call call)
            {
                return same ?? e;
            }

            var shared = new Call(call.Function, [.. call.Arguments.Select(Shared)]);
            known.Add(shared);
            return shared;
        }
    }

    private static Expr Rewritten(Function function, Expr[] arguments)
    {
        Expr a = arguments[0];
        Expr b = arguments[^1];
        return function.Name switch
        {
            "/"
                when b is Call { Function.Name: "/", Arguments: [{ IsOne: true }, Call reciprocal] }
                    && reciprocal.Function == ReciprocalGamma => Times(a, reciprocal),
            "gamma" => Over(1, new Call(ReciprocalGamma, a)),
            "omega" => Times(Power(b, Minus(a, 1)), new Call(ReciprocalGamma, a)),
            "sqrt" => Power(a, 0.5),
            "cbrt" => Times(Of("sign", a), Power(Of("abs", a), Over(1, 3))),
            "expm1" => Minus(Of("exp", a), 1),
            "log1p" => Of("log", Plus(1, a)),
            "log2" => Over(Of("log", a), Of("log", 2)),
            "log10" => Over(Of("log", a), Of("log", 10)),
            "cos" => Of("sin", Plus(a, Over(Pi, 2))),
            "tan" => Over(Of("sin", a), Of("cos", a)),
            "asin" => Times(2, Of("atan", Over(a, Plus(1, Of("sqrt", Minus(1, Times(a, a))))))),
            "acos" => Minus(Over(Pi, 2), Of("asin", a)),
            "sinh" => Over(Minus(Of("exp", a), Over(1, Of("exp", a))), 2),
            "cosh" => Over(Plus(Of("exp", a), Over(1, Of("exp", a))), 2),
            "tanh" => Over(Of("sinh", a), Of("cosh", a)),
            "asinh" => Of("log", Plus(a, Of("sqrt", Plus(Times(a, a), 1)))),
            "acosh" => Of("log", Plus(a, Of("sqrt", Minus(Times(a, a), 1)))),
            "atanh" => Over(Of("log", Over(Plus(1, a), Minus(1, a))), 2),
            "erfc" => Minus(1, Of("erf", a)),
            "erfcx" => Times(Of("exp", Times(a, a)), Of("erfc", a)),
            "ceil" => Minus(0, Of("floor", Minus(0, a))),
            "round" => Times(Of("sign", a), Of("floor", Plus(Of("abs", a), 0.5))),
            "min" => new Call(Piecewise.If, new Call(Piecewise.Less, a, b), a, b),
            "max" => new Call(Piecewise.If, new Call(Piecewise.Less, a, b), b, a),
            _ => new Call(function, arguments),
        };
    }

    private static Expr Of(string name, Expr argument) => Rewritten(Functions.Find(name)!, [argument]);

    private static Call Plus(Expr a, Expr b) => new(Functions.Add, a, b);

    private static Call Minus(Expr a, Expr b) => new(Functions.Subtract, a, b);

    private static Call Times(Expr a, Expr b) => new(Functions.Multiply, a, b);

    private static Call Over(Expr a, Expr b) => new(Functions.Divide, a, b);

    private static Call Power(Expr a, Expr b) => new(Functions.Power, a, b);
}
