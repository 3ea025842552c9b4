using System.Globalization;
using System.Text.RegularExpressions;
using Subdiffusion.Client.Export.Symbolic;
using Subdiffusion.Client.Tables;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Export.Latex;

/// <summary>Writes formulas as mathematics, with nothing beyond amsmath.</summary>
internal static partial class LatexPrinter
{
    /// <summary>(x, y, i, j): the unknown, differentiated i times in x and j times in y.</summary>
    public static readonly Function Unknown = new(
        "u",
        4,
        (_, _, _) => double.NaN,
        (f, axis) => new Call(f.Function, f[0], f[1], f[2] + (1 - axis), f[3] + axis)
    );

    /// <summary>(variable, v): ∂v, left as it stands.</summary>
    public static readonly Function Slope = Symbols.Notation("slope", 2);

    /// <summary>(order, u): the Caputo derivative, left as it stands.</summary>
    public static readonly Function Caputo = Symbols.Notation("caputo", 2);

    private static readonly string[] Greek =
    [
        .. "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau".Split(' '),
        .. "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".Split(' '),
    ];

    // From the loosest to the tightest.
    private enum Binding
    {
        Sum,
        Product,
        Power,
        Atom,
    }

    public static string Print(Expr e) =>
        e switch
        {
            _ when Symbols.NumberIn(e) is { } value => Print(value),
            Name name when !Symbols.IsConstant(name) || name == Symbols.E || name.Text[0] == '\\' => name.Text,
            Name name => name == Symbols.Pi ? @"\pi" : Symbol(name.Typed),
            _ => Print((Call)e),
        };

    /// <summary>The terms of a sum, each with its sign.</summary>
    public static IEnumerable<string> Terms(Expr sum) =>
        Abbreviations
            .TermsOf(sum)
            .Select(
                (one, i) =>
                    i == 0 ? Print(one.Term) : $"{(one.IsSubtracted ? '-' : '+')} {Operand(one.Term, Binding.Product)}"
            );

    /// <summary>Roughly how many characters wide it is in print.</summary>
    public static int Width(string latex) => Markup().Replace(latex, match => match.Length > 3 ? "mm" : "").Length;

    private static string Print(double value) =>
        value.ToString("G15", CultureInfo.InvariantCulture).Split('E') switch
        {
            _ when double.IsNaN(value) => @"\mathrm{NaN}",
            _ when double.IsInfinity(value) => value > 0 ? @"\infty" : @"-\infty",
            [var digits, var exponent] =>
                $"{(digits == "1" ? "" : digits + @" \cdot ")}10^{{{int.Parse(exponent, CultureInfo.InvariantCulture)}}}",
            var parts => parts[0],
        };

    // A parameter that has the letter of a variable or of the source is set in another font.
    private static string Symbol(string title) =>
        title is "u" or "y" or "f" or "u_x" or "u_y" ? $@"\mathsf{{{title}}}"
        : Indexed().Match(title) is { Success: true } parts
            ? $"{Word(parts.Groups[1].Value)}_{{{Word(parts.Groups[2].Value)}}}"
        : Word(title);

    private static string Word(string word) =>
        word switch
        {
            [var letter] when char.IsAsciiLetter(letter) => word,
            [>= 'α' and <= 'ω'] => Escape.Latex(word).Trim('$'),
            [>= 'Α' and <= 'Ω' and var capital] when Identifiers.Ascii(capital) is var name && Greek.Contains(name) =>
                $@"\{name}",
            "eps" => @"\varepsilon",
            _ when Greek.Contains(word) => $@"\{word}",
            _ when word.All(char.IsAsciiDigit) => word,
            _ => $@"\textit{{{Escape.Latex(word)}}}",
        };

    private static Binding BindingOf(Expr e) =>
        e switch
        {
            _ when Symbols.NumberIn(e) is { } value => value < 0 ? Binding.Sum
            : Print(value).Contains('^') ? Binding.Product
            : Binding.Atom,
            Call { Function.Name: "+" or "-" or "if" } => Binding.Sum,
            Call { Function.Name: "*" or "/" or "slope" or "caputo" } => Binding.Product,
            Call { Function.Name: "^" or "exp" } => Binding.Power,
            _ => Binding.Atom,
        };

    private static string Print(Call f) =>
        (f.Function.Name, f.Arguments) switch
        {
            ("-", [var a]) => $"-{Operand(a, Binding.Product)}",
            ("+" or "-", _) => string.Join(' ', Terms(f)),
            ("*", [var a, var b]) => Product(Operand(a, Binding.Product), Operand(b, Binding.Product)),
            ("/", [var a, var b]) => $@"\frac{{{Print(a)}}}{{{Print(b)}}}",
            ("^", [var a, var b]) => $"{Operand(a, Binding.Atom)}^{{{Exponent(b)}}}",
            ("exp", [var z]) => $"e^{{{Exponent(z)}}}",
            ("expm1", [var z]) => Bracketed($"e^{{{Exponent(z)}}} - 1"),
            ("log1p", [var z]) => $@"\ln{Bracketed($"1 + {Operand(z, Binding.Product)}")}",
            ("sqrt", [var z]) => $@"\sqrt{{{Print(z)}}}",
            ("cbrt", [var z]) => $@"\sqrt[3]{{{Print(z)}}}",
            ("abs", [var z]) => $@"\left|{Print(z)}\right|",
            ("floor" or "ceil", [var z]) => $@"\left\l{f.Function.Name} {Print(z)}\right\r{f.Function.Name}",
            ("if", [var condition, var a, var b]) =>
                $@"\begin{{cases}} {Print(a)} & \text{{if }} {Condition(condition)} \\ {Print(b)} & \text{{otherwise}} \end{{cases}}",
            ("mittag_leffler", [var a, var b, var z]) =>
                $"E_{{{Exponent(a)}{(b.IsOne ? "" : $", {Exponent(b)}")}}}{Bracketed(Print(z))}",
            ("polygamma", [var n, var z]) => $@"\psi^{{({Print(n)})}}{Bracketed(Print(z))}",
            ("erfcx_derivative", [var n, var z]) => $@"\operatorname{{erfcx}}^{{({Print(n)})}}{Bracketed(Print(z))}",
            ("u", [_, _, Number i, Number j]) => (new string('x', (int)i.Value) + new string('y', (int)j.Value))
                is [_, ..] slopes
                ? $"u_{{{slopes}}}"
                : "u",
            ("slope", [var variable, var v]) => $@"\partial_{Print(variable)}{Bracketed(Print(v))}",
            ("caputo", [var order, var u]) =>
                $@"{(order.IsOne ? @"\partial_t" : $"D_t^{{{Exponent(order)}}}")} {Print(u)}",
            _ when Piecewise.IsComparison(f) => $@"\mathbf{{1}}_{{\{{{Condition(f)}\}}}}",
            _ => Operator(f.Function.Name) + Bracketed(string.Join(", ", f.Arguments.Select(Print))),
        };

    private static string Operator(string name) =>
        name switch
        {
            "sin" or "cos" or "tan" or "sinh" or "cosh" or "tanh" or "min" or "max" => $@"\{name}",
            "asin" or "acos" or "atan" => $@"\arc{name[1..]}",
            "asinh" or "acosh" or "atanh" => $@"\operatorname{{ar{name[1..]}}}",
            "log" => @"\ln",
            "log2" or "log10" => $@"\log_{{{name[3..]}}}",
            "gamma" => @"\Gamma",
            _ => $@"\operatorname{{{name}}}",
        };

    private static string Condition(Expr e) =>
        e switch
        {
            Call f when Piecewise.IsComparison(f) =>
                $"{Print(f[0])} {f.Function.Name.Replace("<=", @"\le").Replace(">=", @"\ge")} {Print(f[1])}",
            Call f when f.Function == ClosedCaputo.DropsOut =>
                $@"{Print(f[1])} = 0 \text{{ or }} {Print(f[1])} = 1 < {Print(f[0])}",
            _ => $@"{Print(e)} \ne 0",
        };

    // A built-up fraction is too small to read up there.
    private static string Exponent(Expr e) =>
        e is Call { Function.Name: "/" } f
            ? $"{Operand(f[0], Binding.Product)}/{Operand(f[1], Binding.Power)}"
            : Print(e);

    private static string Product(string left, string right) =>
        char.IsAsciiDigit(right[0]) || right.StartsWith(@"\frac", StringComparison.Ordinal)
            ? $@"{left} \cdot {right}"
            : $@"{left}\,{right}";

    private static string Operand(Expr e, Binding needed) => BindingOf(e) < needed ? Bracketed(Print(e)) : Print(e);

    private static string Bracketed(string latex) => Tall().IsMatch(latex) ? $@"\left({latex}\right)" : $"({latex})";

    [GeneratedRegex(@"\\frac|\\begin|\\left")]
    private static partial Regex Tall();

    [GeneratedRegex(@"\\[a-zA-Z]+|\\,|[{}^_]")]
    private static partial Regex Markup();

    [GeneratedRegex(@"^(\p{L}+)(?:_|(?=[0-9]))([\p{L}0-9]+)$")]
    private static partial Regex Indexed();
}
