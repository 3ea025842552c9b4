using Parlot;
using Parlot.Fluent;
using static Subdiffusion.Solver.Formulas.Syntax;

namespace Subdiffusion.Solver.Formulas;

/// <summary>The grammar of formulas. Nothing is simplified here: the tree is what was typed.</summary>
internal static class FormulaParser
{
    public const int MaxLength = 2000;

    private static readonly Parser<Expr> Grammar = Build();

    /// <summary>Reads a text that <see cref="Prepare"/> has passed.</summary>
    public static Expr Parse(string text)
    {
        var context = new ParseContext(new Scanner(text));
        var result = default(ParseResult<Expr>);
        Grammar.Parse(context, ref result);
        int end = Position(context);
        return end == text.Length ? result.Value : throw new FormulaException("an operator is missing here", end);
    }

    private static Parser<Expr> Build()
    {
        Deferred<Expr> formula = Deferred<Expr>();
        Deferred<Expr> signed = Deferred<Expr>();
        Parser<char> open = Terms.Char('(');
        Parser<char> close = Terms.Char(')').Or(Fail<char>("an operator or `)` is missing here"));

        Parser<TextSpan> digits = Literals.Pattern(char.IsAsciiDigit);
        Parser<TextSpan> exponent = Capture(
            Literals.AnyOf("eE", 1, 1).And(Literals.AnyOf("+-", 1, 1).Optional()).And(digits)
        );
        Parser<Expr> number = SkipWhiteSpace(
                Capture(Literals.Pattern(c => char.IsAsciiDigit(c) || c == '.').And(exponent.Optional()))
            )
            .Then(text => Syntax.Number(text.ToString(), text.Offset));

        Parser<TextSpan> identifier = Terms.Identifier(char.IsLetter, char.IsLetter);
        Parser<IReadOnlyList<Expr>> arguments = Between(open, Separated(Terms.Char(','), formula), close);
        Parser<Expr> nameOrCall = identifier
            .And(arguments.Else((IReadOnlyList<Expr>)[]))
            .Then(pair => NameOrCall(pair.Item1, pair.Item2));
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
            .Then(pair => pair.Item2.HasValue ? Compared(pair.Item1, pair.Item2.Value) : pair.Item1);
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

    private static Expr Compared(Expr left, (Function Relation, Expr Right) rest) =>
        Apply(rest.Relation, left, rest.Right);

    private static Expr NameOrCall(TextSpan typed, IReadOnlyList<Expr> arguments) =>
        arguments.Count == 0
            ? Syntax.Name(typed.ToString(), typed.Offset)
            : Syntax.Call(typed.ToString(), typed.Offset, arguments);
}
