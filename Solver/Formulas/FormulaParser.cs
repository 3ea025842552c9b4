using System.Globalization;
using Parlot;
using Parlot.Fluent;

namespace Subdiffusion.Solver.Formulas;

/// <summary>The grammar of formulas. Nothing is simplified here: the tree is what was typed.</summary>
internal static class FormulaParser
{
    public const int MaxLength = 2000,
        MaxParentheses = 32,
        MaxDepth = 200;

    private static readonly Parser<Expr> Grammar = Build();

    public static Expr Parse(string typed, int maxLength)
    {
        if (typed.Length > maxLength)
        {
            throw new FormulaException(
                $"the formula is longer than the limit of {maxLength} characters; shorten it",
                0
            );
        }

        string text = string.Concat(typed.Select(Plain));
        CheckParentheses(text);
        var context = new ParseContext(new Scanner(text));
        var result = default(ParseResult<Expr>);
        Grammar.Parse(context, ref result);
        int end = Position(context);
        return end == text.Length ? result.Value : throw Leftover(text, end);
    }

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

    private static Parser<Expr> Build()
    {
        Deferred<Expr> formula = Deferred<Expr>();
        Deferred<Expr> signed = Deferred<Expr>();
        Parser<char> open = Terms.Char('('),
            close = Terms
                .Char(')')
                .Or(Always().Then<char>((context, _) => throw Leftover(context.Scanner.Buffer, Position(context))));

        Parser<TextSpan> digits = Literals.Pattern(char.IsAsciiDigit);
        Parser<TextSpan> exponent = Capture(
            Literals.AnyOf("eE", 1, 1).And(Literals.AnyOf("+-", 1, 1).Optional()).And(digits)
        );
        Parser<Expr> number = SkipWhiteSpace(
                Capture(Literals.Pattern(c => char.IsAsciiDigit(c) || c == '.').And(exponent.Optional()))
            )
            .Then(ToNumber);

        Parser<TextSpan> identifier = Terms.Identifier(char.IsLetter, char.IsLetter);
        Parser<IReadOnlyList<Expr>> arguments = Between(open, Separated(Terms.Char(','), formula), close);
        Parser<Expr> nameOrCall = identifier
            .And(arguments.Else((IReadOnlyList<Expr>)[]))
            .Then(pair => ToNameOrCall(pair.Item1, pair.Item2));
        Parser<Expr> atom = number
            .Or(nameOrCall)
            .Or(Between(open, formula, close))
            .Or(Fail<Expr>("a number, a name or `(` is missing here"));

        // The exponent is signed and the base is not: 2^-x and 2^3^2 read to the right, and -x^2 is -(x^2).
        Parser<Expr> power = atom.And(Terms.Text("**").Or(Terms.Text("^")).SkipAnd(signed).Optional())
            .Then(pair => pair.Item2.HasValue ? Apply(Functions.Power, pair.Item1, pair.Item2.Value) : pair.Item1);
        signed.Parser = Terms
            .Char('-')
            .SkipAnd(signed)
            .Then(e => Apply(Functions.Negate, e))
            .Or(Terms.Char('+').SkipAnd(signed))
            .Or(power);
        Parser<Expr> product = signed.LeftAssociative(Infix('*', Functions.Multiply), Infix('/', Functions.Divide));
        Parser<Expr> sum = product.LeftAssociative(Infix('+', Functions.Add), Infix('-', Functions.Subtract));
        Parser<Function> relation = OneOf(
            Terms.Text("<=").Then(Piecewise.AtMost),
            Terms.Text("<").Then(Piecewise.Less),
            Terms.Text(">=").Then(Piecewise.AtLeast),
            Terms.Text(">").Then(Piecewise.Greater)
        );
        formula.Parser = sum.And(relation.And(sum).Optional())
            .Then(pair =>
                pair.Item2.HasValue ? Apply(pair.Item2.Value.Item1, pair.Item1, pair.Item2.Value.Item2) : pair.Item1
            );
        return formula;
    }

    private static (Parser<char>, Func<Expr, Expr, Expr>) Infix(char symbol, Function function) =>
        (Terms.Char(symbol), (a, b) => Apply(function, a, b));

    private static Parser<T> Fail<T>(string cause) =>
        Always().Then<T>((context, _) => throw new FormulaException(cause, Position(context)));

    private static int Position(ParseContext context)
    {
        context.SkipWhiteSpace();
        return context.Scanner.Cursor.Offset;
    }

    private static Expr Apply(Function function, params Expr[] arguments) =>
        new Call(function, arguments) is { Depth: <= MaxDepth } call
            ? call
            : throw new FormulaException(
                $"the formula chains more than the limit of {MaxDepth} operations; shorten it",
                0
            );

    private static Expr ToNumber(TextSpan text) =>
        double.TryParse(text.Span, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new FormulaException($"`{text}` is not a finite number; write one like 0.5 or 1e-3", text.Offset);

    private static Expr ToNameOrCall(TextSpan typed, IReadOnlyList<Expr> arguments)
    {
        string name = Spelling.OfVariable(typed.ToString());
        if (arguments.Count == 0)
        {
            return new Name(name, typed.Offset) { Typed = typed.ToString() };
        }

        Function function = Functions.Find(name)
            ?? throw new FormulaException(
                $"`{typed}` is not a function: "
                    + (name.Length < 3 ? $"to multiply, write `{typed}*(…)`" : Spelling.Suggest(name, Functions.Names)),
                typed.Offset
            );
        if (function == Functions.MittagLeffler && arguments.Count == 2)
        {
            return Apply(function, arguments[0], 1, arguments[1]);
        }

        if (function == Summation.Function && arguments.Count == function.Arity)
        {
            Summation.Check(arguments, typed.Offset);
        }

        return arguments.Count == function.Arity
            ? Apply(function, [.. arguments])
            : throw new FormulaException(
                $"`{name}` takes {function.Arity} argument{(function.Arity == 1 ? "" : "s")}, not {arguments.Count}",
                typed.Offset
            );
    }

    // Before parsing, so that the parser's recursion is bounded.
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

            if (open.Count > MaxParentheses || operators > 5 * MaxDepth)
            {
                throw new FormulaException(
                    $"the formula passes the limit of {MaxParentheses} nested parentheses or {5 * MaxDepth} operators; shorten it",
                    i
                );
            }
        }

        if (open.TryPop(out int offset))
        {
            throw new FormulaException("this `(` is never closed; add a `)`", offset);
        }
    }

    private static FormulaException Leftover(string text, int at)
    {
        string before = text[..at].TrimEnd(),
            after = text[at..];
        string cause = after[0] switch
        {
            _ when before.EndsWith('(') => "a number, a name or `(` is missing here",
            ',' when char.IsAsciiDigit(before[^1]) && after.Length > 1 && char.IsAsciiDigit(after[1]) =>
                $"a decimal comma; write `{before}.{after[1..]}`, or put a list in [ ]",
            >= '0' and <= '9' when char.IsAsciiDigit(before[^1]) =>
                "two numbers stand side by side; write a list as [1, 2], and a number without spaces",
            ',' => "a comma outside a function call; put a list in [ ]",
            var c when char.IsLetterOrDigit(c) || c == '(' => Functions.Find(Spelling.Fold(before)) is not null
            && before != "gamma"
                ? $"a function needs parentheses; write `{before}({after})`"
                : $"an operator is missing; write `{before}*{after}`",
            var c =>
                $"`{(char.IsSurrogatePair(after, 0) ? after[..2] : c)}` has no meaning in a formula; the operators are + - * / ^",
        };
        return new FormulaException(cause, at);
    }
}
