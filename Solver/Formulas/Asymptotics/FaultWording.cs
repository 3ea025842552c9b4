namespace Subdiffusion.Solver.Formulas;

/// <summary>Says why a call in a formula is not finite at a point, although its arguments are.</summary>
internal sealed class FaultWording(Expr formula, PointValues point)
{
    private const int LongestQuote = 80;
    private const int QuotedDepth = 7;

    public string Of(Call fault)
    {
        if (fault.Function == Functions.Divide && point[fault[1]] == 0)
        {
            return Division(fault);
        }

        if (double.IsNaN(point[fault]))
        {
            return fault.Function == Functions.MittagLeffler ? MittagLeffler(fault) : OutOfDomain(fault);
        }

        bool pole = fault.Function.Name switch
        {
            "log" or "log2" or "log10" or "log1p" or "atanh" => true,
            "^" => point[fault[0]] == 0,
            "omega" => point[fault[1]] == 0,
            "gamma" => point[fault[0]] <= 0,
            _ => false,
        };
        return pole ? $"{Quote(fault)} is infinite{Since(fault[0])}" : $"{Quote(fault)} overflows{ScalingMend(fault)}";
    }

    // The tree of a derivative shares its parts, so its text may be far longer than the tree.
    private static string Quote(Expr e)
    {
        string text = FormulaPrinter.Brief.Print(Pruned(e, QuotedDepth));
        return $"`{(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}`";
    }

    private static Expr Pruned(Expr e, int depth) =>
        e switch
        {
            Call when depth == 0 => new Name("…"),
            Call call => new Call(call.Function, [.. call.Arguments.Select(argument => Pruned(argument, depth - 1))]),
            _ => e,
        };

    private string Since(Expr argument) =>
        argument is Number ? "" : $", since {Quote(argument)} is {FormulaPrinter.Brief.Print(point[argument])}";

    private string Division(Call fault)
    {
        Call? lost = fault[1]
            .Calls()
            .FirstOrDefault(f => f.Function.Name is "exp" or "erfc" && point[f] == 0 && double.IsFinite(point[f[0]]));
        if (lost is not null)
        {
            return $"the divisor {Quote(lost)} underflows to 0{ScalingMend(lost)}";
        }

        return point[fault[0]] == 0
            ? $"{Quote(fault)} is 0/0, and no limit was found there"
            : $"{Quote(fault)} divides by 0";
    }

    private string OutOfDomain(Call fault)
    {
        string mend = fault.Function.Name switch
        {
            "sqrt" or "^" => "; to cut a root off below 0, take it of max(…, 0), or guard it with if(condition, …, 0)",
            "log" or "log2" or "log10" => "; a logarithm needs a positive argument, such as abs(…)",
            "asin" or "acos" or "atanh" => "; the argument must lie between -1 and 1",
            "acosh" => "; the argument must be at least 1",
            _ => "",
        };
        return $"{Quote(fault)} leaves its domain{Since(fault[0])}{mend}";
    }

    private string MittagLeffler(Call fault)
    {
        string range = $"{Quote(fault)} leaves its domain, 0 < alpha <= 2 and -10 <= beta <= 100";
        bool argumentFirst = fault[0] is not Number && fault[2] is Number;
        return argumentFirst || point[fault[0]] <= 0 ? $"{range}; the order is mittag_leffler(alpha, beta, z)" : range;
    }

    private string ScalingMend(Call fault)
    {
        if (fault.Function.Name is "exp" or "erfc" && formula.Calls().Any(f => f.Function.Name == "erfc"))
        {
            return "; write exp(z^2)*erfc(z) as erfcx(z), and exp(a)*erfc(z) as exp(a - z^2)*erfcx(z)";
        }

        return fault.Function.Name switch
        {
            "exp" => "; join it with the exponentials that balance it, as exp(a - b) does exp(a)/exp(b)",
            "sinh" or "cosh" => "; write a ratio of these with exp, so that no exponent is positive",
            _ => "",
        };
    }
}
