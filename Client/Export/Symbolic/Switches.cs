using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>A step that is 0 switches off the other factor, so step(t − 1)·sqrt(t − 1) is 0 before t = 1, and not NaN.</summary>
internal static class Switches
{
    private static readonly Function Switched = new(
        "switched",
        2,
        (on, value, _) => on == 0 ? 0 : on * value,
        (f, i) => f[1 - i]
    );

    public static Expr Marked(Expr formula) =>
        Symbols.Rebuild(formula, (function, arguments) => (function.Name, arguments) switch
            {
                ("*", [var a, var b]) when IsSwitch(a) && MayBeUndefined(b) => new Call(Switched, a, b),
                ("*", [var a, var b]) when IsSwitch(b) && MayBeUndefined(a) => new Call(Switched, b, a),
                _ => new Call(function, arguments),
            });

    /// <summary>Whether some part has real values on only some of the line.</summary>
    public static bool MayBeUndefined(Expr e) => e.Calls().Any(f => !Symbols.IsConstant(f) && IsPartial(f));

    private static bool IsPartial(Call f) =>
        f.Function.Name switch
        {
            "^" => f[1] is not Number { Value: >= 0 and var n } || !double.IsInteger(n),
            "/" => !Symbols.IsConstant(f[1]),
            "sqrt" or "log" or "log1p" or "log2" or "log10" or "asin" or "acos" or "acosh" or "atanh" => true,
            _ => f.Function == Symbols.PowerDerivative,
        };

    private static bool IsSwitch(Expr e) =>
        e is Call f
        && f.Function.Name switch
        {
            "*" or "switched" => f.Arguments.Any(IsSwitch),
            "-" or "+" => f.Arguments.All(term => term is Number || IsSwitch(term)),
            "step" or "sign" or "min" or "max" or "if" => true,
            _ => Piecewise.IsComparison(f),
        };
}
