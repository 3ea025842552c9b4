using static Subdiffusion.Solver.Formulas.Syntax;

namespace Subdiffusion.Solver.Formulas;

/// <summary>The operators of formulas, from the loosest to the tightest.</summary>
internal sealed partial class FormulaParser
{
    // Bounds the recursion. A power or a bracket passes through up to two of the methods that count.
    private const int MaxNesting = 2 * MaxDepth;

    private readonly List<Token> _tokens;
    private Guess? _guess;
    private int _position;
    private int _nesting;
    private bool _betweenBars;

    private FormulaParser(List<Token> tokens) => _tokens = tokens;

    /// <summary>As they do in MATLAB, where a^b^c is (a^b)^c.</summary>
    private bool PowersGroupLeft { get; init; }

    private bool IsPlain { get; init; }

    /// <summary>Whether <c>t(j)</c> and <c>tau(j)</c> are calls. Elsewhere they are products.</summary>
    private bool IsWeight { get; init; }

    private Token Next => _tokens[_position];

    /// <summary>Reads the project's own notation and no other. Nothing is simplified: the tree is what was typed.</summary>
    public static Expr ReadPlain(string text, bool isWeight = false)
    {
        var parser = new FormulaParser(Lexer.PlainTokens(text)) { IsPlain = true, IsWeight = isWeight };
        Expr formula = parser.Comparison();
        return parser is { Next.Kind: TokenKind.End, _guess: null } ? formula : throw parser.Unexpected("an operator");
    }

    public static Reading Read(string text, bool splitWords, bool isWeight = false)
    {
        string head = Lexer.Head.Match(text).Value;
        var parser = new FormulaParser(Lexer.Tokens(text, head.Length, splitWords))
        {
            PowersGroupLeft = IsMatlab(text),
            IsWeight = isWeight,
        };
        if (head.Length > 0)
        {
            parser.Guessed($"a formula stands alone, without `{head.Trim()}`", 0);
        }

        Expr formula = parser.Conditional();
        if (parser.Next.Kind != TokenKind.End)
        {
            throw parser.Unexpected("an operator");
        }

        int parts = 0;
        Check(formula);
        return new Reading(formula, parser._guess);

        // A rewriting may repeat its arguments, so the parts are counted before anything else walks them.
        void Check(Expr e)
        {
            if (++parts > Syntax.MaxLength)
            {
                throw TooLong(Syntax.MaxLength);
            }

            if (e is not Call call)
            {
                return;
            }

            if (call.Function == ForeignFunctions.List)
            {
                throw StrayComma(text.IndexOf(',', head.Length));
            }

            foreach (Expr argument in call.Arguments)
            {
                Check(argument);
            }
        }
    }

    private static bool IsMatlab(string text) =>
        !text.Contains("**") && (text.Contains(".^") || text.Contains(".*") || text.Contains("./"));

    private static FormulaException StrayComma(int offset) =>
        new("a comma outside a function call; put a list in [ ]", Math.Max(0, offset));

    private static Expr Times(Expr a, Expr b) => Apply(Functions.Multiply, a, b);

    private Token Peek(int ahead) => _tokens[Math.Clamp(_position + ahead, 0, _tokens.Count - 1)];

    private bool Take(string text)
    {
        bool found = Next.Text == text;
        _position += found ? 1 : 0;
        return found;
    }

    private void Expect(string text)
    {
        if (!Take(text))
        {
            throw Unexpected($"`{text}`");
        }
    }

    private void Guessed(string cause, int offset) => _guess ??= new Guess(cause, offset);

    private FormulaException Unexpected(string wanted) =>
        Next switch
        {
            { Text: "," } when wanted == "an operator" => StrayComma(Next.Offset),
            { Kind: TokenKind.Symbol, Text: var text } when !"+-*/^()[]{}|,<=>=".Contains(text) => new(
                $"`{text}` has no meaning in a formula; the operators are + - * / ^ < <= > >=",
                Next.Offset
            ),
            _ => new($"{wanted} is missing here", Next.Offset),
        };

    private Expr Nested(Func<Expr> read)
    {
        if (++_nesting > MaxNesting)
        {
            throw new FormulaException("the formula is nested too deeply; shorten it", Next.Offset);
        }

        Expr e = read();
        _nesting--;
        return e;
    }

    private Expr Conditional()
    {
        Expr first = Either();
        if (Take("if"))
        {
            Expr condition = Either();
            Expect("else");
            return Apply(Piecewise.If, condition, first, Nested(Conditional));
        }

        if (Take("?"))
        {
            Expr then = Nested(Conditional);
            Expect(":");
            return Apply(Piecewise.If, first, then, Nested(Conditional));
        }

        return first;
    }

    private Expr Either()
    {
        Expr e = Both();
        while (Take("or") || (!_betweenBars && Take("|")))
        {
            Take("|");
            e = Apply(Piecewise.Max, e, Both());
        }

        return e;
    }

    private Expr Both()
    {
        Expr e = Comparison();
        while (Take("&") || Take("and"))
        {
            e = Times(e, Comparison());
        }

        return e;
    }

    /// <summary>A chain such as <c>0 &lt; x &lt; 1</c> holds where each link does.</summary>
    private Expr Comparison()
    {
        if (Next.Text == "not" && Peek(1).Kind is TokenKind.Word or TokenKind.Number)
        {
            _position++;
            return Apply(Functions.Subtract, 1, Nested(Comparison));
        }

        Expr left = Sum();
        Expr? chain = null;
        while (Next.Text is "<" or "<=" or ">" or ">=" or "==" or "!=" || (Next.Text == "=" && _inCases))
        {
            string relation = _tokens[_position++].Text;
            Expr right = Sum();
            Expr link = ForeignFunctions.Relation(relation, left, right);
            chain = chain is null ? link : Times(chain, link);
            left = right;
        }

        return chain ?? left;
    }

    private Expr Sum()
    {
        Expr e = Product();
        while (Next.Text is "+" or "-")
        {
            Function operation = _tokens[_position++].Text == "+" ? Functions.Add : Functions.Subtract;
            e = Apply(operation, e, Product());
        }

        return e;
    }

    private Expr Product()
    {
        Expr e = Signed();
        while (true)
        {
            if (Take("*"))
            {
                e = Times(e, Signed());
            }
            else if (Take("/"))
            {
                e = Apply(Functions.Divide, e, Divisor(e));
            }
            else if (Next.Text == "%")
            {
                Guessed("`%` is no operator here", _tokens[_position++].Offset);
                e = ForeignFunctions.Remainder(e, Signed());
            }
            else if (FactorFollows(e))
            {
                e = Times(e, UnwrittenFactor());
            }
            else
            {
                return e;
            }
        }
    }

    /// <summary>Print means x²/(4t) by x²/4t, but x/2 by 1/2x.</summary>
    private Expr Divisor(Expr dividend)
    {
        Expr e = Signed();
        bool isFraction = e is Number && dividend is Number or Call { Arguments: [Number] };
        while (!isFraction && !Next.Spaced && IsVariable(Next) && FactorFollows(e))
        {
            e = Times(e, UnwrittenFactor());
        }

        return e;
    }

    private bool FactorFollows(Expr before) =>
        Next switch
        {
            { Text: "if" or "else" or "for" or "and" or "or" } => false,
            { Text: "|" } => !_betweenBars && Peek(1).Text != "|" && !Peek(1).Spaced && !Piecewise.IsComparison(before),
            { Kind: TokenKind.Symbol } => Next.Text is "(" or "[" or "{" or @"\begin{cases}",
            _ => Next.Kind != TokenKind.End,
        };

    private Expr UnwrittenFactor()
    {
        if (Next.Kind == TokenKind.Number && Peek(-1).Kind == TokenKind.Number && Peek(-2).Text != "^")
        {
            throw new FormulaException(
                "two numbers stand side by side; write a list as [1, 2], and a number without spaces",
                Next.Offset
            );
        }

        Guessed("an operator is missing", Next.Offset);
        return Nested(Power);
    }

    private Expr Signed() => Signed(Power);

    private Expr Signed(Func<Expr> operand)
    {
        if (Take("-"))
        {
            return Apply(Functions.Negate, Nested(() => Signed(operand)));
        }

        if (Take("~") || Take("!"))
        {
            return Apply(Functions.Subtract, 1, Nested(() => Signed(operand)));
        }

        return Take("+") ? Nested(() => Signed(operand)) : Nested(operand);
    }

    private Expr Power()
    {
        Expr e = Atom();
        if (Take("!"))
        {
            e = Apply(Functions.Gamma, Apply(Functions.Add, e, 1));
        }

        if (!Take("^"))
        {
            return e;
        }

        if (!PowersGroupLeft)
        {
            return Apply(Functions.Power, e, Signed());
        }

        e = Apply(Functions.Power, e, Signed(Atom));
        while (Take("^"))
        {
            Guessed("powers group to the right here, and to the left in MATLAB", Peek(-1).Offset);
            e = Apply(Functions.Power, e, Signed(Atom));
        }

        return e;
    }
}
