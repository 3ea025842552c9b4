using System.Globalization;
using System.Text.RegularExpressions;
using Subdiffusion.Client.Export.Symbolic;
using Subdiffusion.Client.Tables;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Export.Code;

/// <summary>
/// What Python and MATLAB share. Formulas keep the solver's order of operations, so that they round, jump and overflow
/// where the solver's do.
/// </summary>
internal abstract partial class CodeWriter(SymbolicProblem problem)
{
    private const int LongestTerm = 28;

    // The file of a point has these beside its axes, and may be passed whole.
    private static readonly string[] OfPoints = ["solver", "norm", "measure", "t"];

    // From the loosest to the tightest.
    private enum Binding
    {
        Sum,
        Product,
        Power,
        Atom,
    }

    protected SymbolicProblem Problem => problem;

    protected string Title => $"The problem \"{Escape.Line(problem.Name)}\". Each member of P is a function on arrays.";

    protected IEnumerable<string> IdleNames => problem.Arguments.Idle.Union(OfPoints).Select(Quoted);

    protected IEnumerable<string> Conditions =>
        from condition in problem.Arguments.Conditions
        let text = $"{Symbols.Quote(condition.Left)} = {Symbols.Quote(condition.Right)}".Replace("`", "")
        select $"require_equal({Inline(condition.Left)}, {Inline(condition.Right)}, {Quoted(text)})";

    /// <summary>Whether either language's code uses a word for something else than an argument.</summary>
    public static bool IsTaken(string word) =>
        Helpers.Python.Has(word) || Helpers.Matlab.Has(word) || Abbreviation().IsMatch(word);

    protected static string List(IEnumerable<string> items) => string.Join(", ", items);

    /// <summary>A string of names, numbers and operators. It holds no quotation mark, since none of them can.</summary>
    protected static string Quoted(string text) => $"'{text}'";

    protected static string KindOf(BoundSide side) => Quoted(side.Kind.ToString().ToLowerInvariant());

    protected static string NamesOf(Argument argument) =>
        List(new[] { argument.Symbol.Text, argument.Symbol.Typed }.Distinct().Select(Quoted));

    /// <summary>The formulas of a member, each with the name of its function.</summary>
    protected static (string Name, Part Part)[][] Named(Member member) =>
        [
            .. member.Rows.Select(
                (row, i) =>
                    row.Select(
                            (part, j) =>
                                (
                                    member.Shape switch
                                    {
                                        DatumShape.TermList => $"{member.Key}_{i + 1}_{part.Key}",
                                        DatumShape.PerDirection => $"{member.Key}_{j + 1}",
                                        _ => member.Key,
                                    },
                                    part
                                )
                        )
                        .ToArray()
            ),
        ];

    /// <summary>The default of an argument, after a comma; empty if it has none.</summary>
    protected string DefaultOf(Argument argument) =>
        argument.Symbol.Text == "T" ? $", {Inline(problem.FinalTime)}"
        : argument.IsFixed ? $", {Print(argument.Values[0])}"
        : "";

    /// <summary>The statements that compute a formula, each as its terms. The last has no name, and is the result.</summary>
    protected IEnumerable<(string? Name, string[] Terms)> Statements(Expr formula)
    {
        formula = problem.Edges.Aggregate(formula, (patched, edge) => edge.Patched(patched, problem.Arguments));
        var abbreviations = new Abbreviations(LongestTerm, number => $"part{number}");
        Expr result = abbreviations.Shorten(Prepared(Switches.Marked(Symbols.Rebuild(formula, WithSignOutside))));
        return [.. abbreviations.Parts.Select(part => (part.Name.Text, Terms(part.Formula))), (null, Terms(result))];
    }

    /// <summary>A short formula, in one piece.</summary>
    protected string Inline(Expr e) => Print(Prepared(e));

    private string Print(Expr e) =>
        e switch
        {
            _ when Symbols.NumberIn(e) is { } value => double.IsFinite(value)
                ? value.ToString("R", CultureInfo.InvariantCulture).ToLowerInvariant()
                : (value < 0 ? "-" : "") + Spell(double.IsNaN(value) ? "NaN" : "Inf"),
            Name name => name == Symbols.Pi || name == Symbols.E ? Spell(name.Text) : name.Text,
            _ => Print((Call)e),
        };

    /// <summary>The language's word for a function, an operator or a constant; `truth` turns a comparison into 0 or 1.</summary>
    protected abstract string Spell(string name);

    /// <summary>The formula with whatever else the language needs.</summary>
    protected virtual Expr Prepared(Expr formula) => formula;

    private static Binding BindingOf(Expr e) =>
        e switch
        {
            _ when Symbols.NumberIn(e) is { } value && double.IsNegative(value) => Binding.Sum,
            Call { Function.Name: "+" or "-" } => Binding.Sum,
            Call { Function.Name: "*" or "/" } => Binding.Product,
            Call { Function.Name: "^" } => Binding.Power,
            _ => Binding.Atom,
        };

    // Derivatives leave minus signs everywhere. Moving them changes no bit.
    private static Expr WithSignOutside(Function function, Expr[] arguments)
    {
        return (function.Name, arguments) switch
        {
            ("-", [var a]) => Opposite(a) ?? -a,
            ("+", [var a, var b]) when Opposite(b) is { } size => a - size,
            ("-", [var a, var b]) when Opposite(b) is { } size => a + size,
            ("*" or "/", [var a, var b]) when Opposite(a) is { } size => Negated(WithSignOutside(function, [size, b])),
            ("*" or "/", [var a, var b]) when Opposite(b) is { } size => Negated(WithSignOutside(function, [a, size])),
            ("*", [var a, var b]) => a * b,
            ("power_derivative", [{ IsZero: true }, var z, var p]) => z.Pow(p),
            _ => new Call(function, arguments),
        };

        static Expr Negated(Expr e) => Opposite(e) ?? -e;

        static Expr? Opposite(Expr e) =>
            e switch
            {
                Number { Value: < 0 } => -e,
                Call f when f.Function == Functions.Negate => f[0],
                _ => null,
            };
    }

    [GeneratedRegex(@"^part\d+$")]
    private static partial Regex Abbreviation();

    private string[] Terms(Expr sum) =>
        [
            .. Abbreviations
                .TermsOf(sum)
                .Select(
                    (one, i) =>
                        i == 0
                            ? Print(one.Term)
                            : $"{(one.IsSubtracted ? '-' : '+')} {Operand(one.Term, Binding.Product)}"
                ),
        ];

    private string Print(Call f)
    {
        string name = f.Function.Name;
        return (name, f.Arguments) switch
        {
            ("-", [var a]) => $"-{Operand(a, Binding.Product)}",
            ("+" or "-", _) => string.Join(' ', Terms(f)),
            ("*" or "/", [var a, var b]) => $"{Operand(a, Binding.Product)} {Spell(name)} {Operand(b, Binding.Power)}",
            ("^", [var a, var b]) => Operand(a, Binding.Atom) + Spell(name) + Operand(b, Binding.Atom),
            ("if", [var condition, var a, var b]) => $"choose({Condition(condition)}, {Print(a)}, {Print(b)})",
            _ when Piecewise.IsComparison(f) => $"{Spell("truth")}({Condition(f)})",
            _ => $"{Spell(name)}({List(f.Arguments.Select(Print))})",
        };
    }

    private string Condition(Expr e) =>
        e is Call f && Piecewise.IsComparison(f) ? $"{Print(f[0])} {f.Function.Name} {Print(f[1])}" : Print(e);

    private string Operand(Expr e, Binding needed) => BindingOf(e) < needed ? $"({Print(e)})" : Print(e);
}
