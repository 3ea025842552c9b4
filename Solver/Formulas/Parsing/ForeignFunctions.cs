using static Subdiffusion.Solver.Formulas.Syntax;

namespace Subdiffusion.Solver.Formulas;

/// <summary>The functions of other languages, in terms of those here.</summary>
internal static class ForeignFunctions
{
    /// <summary>Holds a bracketed list while a pasted formula is read. None is left in the result.</summary>
    public static readonly Function List = new(
        "list",
        0,
        (_, _, _) => throw new InvalidOperationException("A list has no value."),
        (_, _) => throw new InvalidOperationException("A list has no derivative.")
    );

    // The angle of the point (b, a), and 0 at the origin. For b ≤ 0 it is by the half-angle formula.
    private const string Angle =
        "if(b > 0, atan(a/b), if(a^2 + b^2 > 0, if(a < 0, -pi, pi) - 2*atan(a/(sqrt(a^2 + b^2) - b)), 0))";

    // The arguments are a, b and c, and a name is listed once for each number of them.
    private static readonly Rule[] Rules =
    [
        new("sec", 1, "1/cos(a)"),
        new("csc cosec", 1, "1/sin(a)"),
        new("cot", 1, "1/tan(a)"),
        new("sech", 1, "1/cosh(a)"),
        new("csch", 1, "1/sinh(a)"),
        new("coth", 1, "1/tanh(a)"),
        new("acot arccot", 1, "atan(1/a)"),
        new("arcsinh arsinh", 1, "asinh(a)"),
        new("arccosh arcosh", 1, "acosh(a)"),
        new("arctanh artanh", 1, "atanh(a)"),
        new("sinpi", 1, "sin(pi*a)"),
        new("cospi", 1, "cos(pi*a)"),
        new("lg", 1, "log10(a)"),
        new("square", 1, "a^2"),
        new("exp2", 1, "2^a"),
        new("fabs absolute", 1, "abs(a)"),
        new("sgn", 1, "sign(a)"),
        new("ceiling", 1, "ceil(a)"),
        new("cuberoot", 1, "cbrt(a)"),
        new("tgamma", 1, "gamma(a)"),
        new("rgamma", 1, "1/gamma(a)"),
        new("gammaln lgamma loggamma", 1, "log(gamma(a))"),
        new("factorial", 1, "gamma(a + 1)"),
        new("heavisidetheta", 1, "step(a)"),
        new("unitstep", 1, "a >= 0"),
        new("boole double float", 1, "a"),
        new("zeros zeros_like", 1, "0"),
        new("ones ones_like", 1, "1"),
        new("size", 1, "a"),
        new("power", 2, "a^b"),
        new("nthroot surd", 2, "a^(1/b)"),
        new("rational", 2, "a/b"),
        new("hypot", 2, "sqrt(a^2 + b^2)"),
        new("minimum fmin", 2, "min(a, b)"),
        new("maximum fmax", 2, "max(a, b)"),
        new("mod", 2, "a - b*floor(a/b)"),
        new("heaviside", 2, "(a > 0) + b*(a >= 0)*(a <= 0)"),
        new("atan2 arctan2", 2, Angle),
        new("arctan", 2, Angle, SwapsInMathematica: true),
        new("log", 2, "log(a)/log(b)", SwapsInMathematica: true),
        new("where ifelse conditional", 3, "if(a, b, c)"),
        new("clip clamp", 3, "min(max(a, b), c)"),
        new("mittaglefflere mittagleffler mittleff", 2, "mittag_leffler(a, b)"),
        new("mittaglefflere mittagleffler mittleff", 3, "mittag_leffler(a, b, c)"),
        new("ml", 2, "mittag_leffler(b, a)", Doubt: "is `mittag_leffler` here, which takes z last"),
        new("ml", 3, "mittag_leffler(b, c, a)", Doubt: "is `mittag_leffler` here, which takes z last"),
        new("mlf", 3, "mittag_leffler(a, b, c)", Doubt: "is `mittag_leffler` here"),
        new("mlf", 4, "mittag_leffler(a, b, c)", Doubt: "is `mittag_leffler` here, which needs no precision"),
        new("sinc", 1, "sin(pi*a)/(pi*a)", Doubt: "has a factor pi in MATLAB and NumPy, and none elsewhere"),
    ];

    public static bool Knows(string typed)
    {
        string name = Spelling.Fold(typed);
        return Functions.Find(name) is not null
            || name is "piecewise" or "which" or "symsum" or "summation"
            || Rules.Any(rule => rule.IsNamed(name));
    }

    /// <summary>A call of any known function. Mathematica's have <paramref name="square"/> brackets.</summary>
    public static Reading Call(Token word, List<Expr> arguments, bool square)
    {
        string name = Spelling.Fold(word.Text);
        if (name is "sum" or "min" or "max" && arguments is [var only] && Items(only) is { } items)
        {
            arguments = [.. items];
        }

        if (name == "sinc" && square && arguments.Count == 1)
        {
            return new(Filled("sin(a)/a", arguments), null);
        }

        if (Rules.FirstOrDefault(rule => rule.IsNamed(name) && rule.Arity == arguments.Count) is { } found)
        {
            Expr formula = Filled(
                found.Formula,
                found.SwapsInMathematica && square ? [arguments[1], arguments[0]] : arguments
            );
            return new(formula, found.Doubt is null ? null : new Guess($"`{word.Text}` {found.Doubt}", word.Offset));
        }

        Expr call = name switch
        {
            "sum" or "symsum" or "summation" => Sum(name, arguments, word.Offset),
            "piecewise" or "which" => Cases(arguments, word.Offset),
            "min" or "max" when arguments.Count > 2 => arguments.Aggregate(
                (a, b) => Apply(Functions.Find(name)!, a, b)
            ),
            _ when Functions.Find(name) is null && Knows(name) => throw new FormulaException(
                $"`{word.Text}` is not understood with {arguments.Count} arguments",
                word.Offset
            ),
            _ => Syntax.Call(word.Text, word.Offset, arguments),
        };
        return new(call, null);
    }

    public static Expr Relation(string symbol, Expr left, Expr right) =>
        symbol switch
        {
            "=" or "==" => Filled("(a >= b)*(a <= b)", [left, right]),
            "!=" => Filled("(a < b) + (a > b)", [left, right]),
            _ => Apply(
                new[] { Piecewise.Less, Piecewise.AtMost, Piecewise.Greater, Piecewise.AtLeast }.First(one =>
                    one.Name == symbol
                ),
                left,
                right
            ),
        };

    public static Expr Remainder(Expr a, Expr b) => Filled(Rules.First(rule => rule.IsNamed("mod")).Formula, [a, b]);

    private static Expr Filled(string formula, List<Expr> arguments)
    {
        return Fill(FormulaParser.ReadPlain(formula));

        Expr Fill(Expr e) =>
            e switch
            {
                Name { Text: [>= 'a' and <= 'c' and var letter] } => arguments[letter - 'a'],
                Call call => Apply(call.Function, [.. call.Arguments.Select(Fill)]),
                _ => e,
            };
    }

    private static Expr[]? Items(Expr e) => e is Call call && call.Function == List ? call.Arguments : null;

    /// <summary>MATLAB's <c>symsum(f, k, 1, n)</c>, and Mathematica's and SymPy's <c>Sum[f, {k, 1, n}]</c>.</summary>
    private static Expr Sum(string name, List<Expr> arguments, int offset)
    {
        Expr[] ordered = arguments switch
        {
            [var term, var range] when Items(range) is [var k, var to] => [k, 1, to, term],
            [var term, var range] when Items(range) is [var k, var from, var to] => [k, from, to, term],
            [var term, var k, var from, var to] when name == "symsum" => [k, from, to, term],
            _ => [.. arguments],
        };
        return ordered is [_, _, Name { Text: "infinity" or "inf" or "oo" }, _]
            ? throw new FormulaException("a sum needs a last term, such as 200, in place of infinity", offset)
            : Syntax.Call("sum", offset, ordered);
    }

    /// <summary>
    /// Pairs (value, condition) as in SymPy, a list of them as in Mathematica, or conditions and values in turn as in
    /// MATLAB; then perhaps a value for where none holds.
    /// </summary>
    private static Expr Cases(List<Expr> arguments, int offset)
    {
        IEnumerable<Expr> listed =
            Items(arguments[0]) is [var first, ..] rows && Items(first) is not null
                ? [.. rows, .. arguments.Skip(1)]
                : arguments;
        Expr[][] cases = Items(arguments[0]) is null
            ? [.. arguments.Chunk(2).Select(pair => Enumerable.Reverse(pair).ToArray())]
            : [.. listed.Select(row => Items(row) ?? [row])];
        Expr result = 0;
        foreach (Expr[] row in Enumerable.Reverse(cases))
        {
            result = row switch
            {
                [var value] => value,
                [var value, Name { Text: "true" or "otherwise" or "else" }] => value,
                [var value, var condition] => Apply(Piecewise.If, condition, value, result),
                _ => throw new FormulaException("write the cases as if(condition, a, b)", offset),
            };
        }

        return result;
    }

    /// <summary>With a <paramref name="Doubt"/>, the name means different things to different people.</summary>
    private sealed record Rule(
        string Names,
        int Arity,
        string Formula,
        string? Doubt = null,
        bool SwapsInMathematica = false
    )
    {
        public bool IsNamed(string name) => Names.Split(' ').Contains(name);
    }
}
