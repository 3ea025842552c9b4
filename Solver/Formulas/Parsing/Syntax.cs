using System.Globalization;

namespace Subdiffusion.Solver.Formulas;

/// <summary>Builds the nodes of a formula as it is read, within the limits. Nothing is simplified.</summary>
internal static class Syntax
{
    public const int MaxLength = 2000;
    public const int MaxParentheses = 32;
    public const int MaxOperators = 1000;
    public const int MaxDepth = 200;

    /// <summary>Checks the limits that bound a parser's recursion, and gives the text in plain characters.</summary>
    public static string Prepare(string typed, int maxLength)
    {
        if (typed.Length > maxLength)
        {
            throw TooLong(maxLength);
        }

        string text = string.Concat(typed.Select(Plain));
        CheckParentheses(text);
        return text;
    }

    public static FormulaException TooLong(int maxLength) =>
        new($"the formula is longer than the limit of {maxLength} characters; shorten it", 0);

    public static Expr Apply(Function function, params Expr[] arguments) =>
        new Call(function, arguments) is { Depth: <= MaxDepth } call
            ? call
            : throw new FormulaException(
                $"the formula chains more than the limit of {MaxDepth} operations; shorten it",
                0
            );

    public static Expr Number(string text, int offset) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new FormulaException($"`{text}` is not a finite number; write one like 0.5 or 1e-3", offset);

    public static Name Name(string typed, int offset) => new(Spelling.OfVariable(typed), offset) { Typed = typed };

    public static Expr Call(string typed, int offset, IReadOnlyList<Expr> arguments)
    {
        string name = Spelling.Fold(typed);
        Function function = Functions.Find(name) ?? throw NotAFunction(typed, offset);
        if (function == Functions.MittagLeffler && arguments.Count == 2)
        {
            return Apply(function, arguments[0], 1, arguments[1]);
        }

        if (arguments.Count != function.Arity)
        {
            string wanted = function.Arity == 1 ? "1 argument" : $"{function.Arity} arguments";
            string example = function == Summation.Function ? ", as in sum(k, 1, 10, sin(k*x)/k)" : "";
            throw new FormulaException($"`{name}` takes {wanted}, not {arguments.Count}{example}", offset);
        }

        if (function == Summation.Function)
        {
            Summation.Check(arguments, offset);
        }

        return Apply(function, [.. arguments]);
    }

    public static FormulaException NotAFunction(string typed, int offset) =>
        new($"`{typed}` is not a function: {Spelling.Suggest(typed, Functions.Names)}", offset);

    // Characters as a PDF or a word processor gives them; one for one, so that offsets hold.
    private static char Plain(char c) =>
        c switch
        {
            '−' or '–' or '‐' or '‑' or '—' => '-',
            '×' or '·' or '⋅' or '∗' => '*',
            '÷' => '/',
            'ˆ' => '^',
            _ => char.IsWhiteSpace(c) ? ' ' : c,
        };

    private static void CheckParentheses(string text)
    {
        var open = new Stack<int>();
        int operators = 0;
        for (int i = 0; i < text.Length; i++)
        {
            operators += text[i] is '^' or '-' or '+' or '*' ? 1 : 0;
            if (text[i] == '(')
            {
                open.Push(i);
            }
            else if (text[i] == ')' && !open.TryPop(out _))
            {
                throw new FormulaException("this `)` closes nothing; remove it or add a `(`", i);
            }

            if (open.Count > MaxParentheses || operators > MaxOperators)
            {
                throw new FormulaException(
                    $"the formula passes the limit of {MaxParentheses} nested parentheses or {MaxOperators} operators; "
                        + "shorten it",
                    i
                );
            }
        }

        if (open.TryPop(out int offset))
        {
            throw new FormulaException("this `(` is never closed; add a `)`", offset);
        }
    }
}
