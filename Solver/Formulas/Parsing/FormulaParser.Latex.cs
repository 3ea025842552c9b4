using static Subdiffusion.Solver.Formulas.Syntax;

namespace Subdiffusion.Solver.Formulas;

/// <summary>What LaTeX sets in two dimensions: fractions, subscripts, sums and cases.</summary>
internal sealed partial class FormulaParser
{
    private bool _inCases;

    private Expr Fraction()
    {
        _position++;
        return Apply(Functions.Divide, Nested(Atom), Nested(Atom));
    }

    /// <summary><c>\sum_{k=1}^{n}</c>, which reaches to the next + or −.</summary>
    private Expr BigSum()
    {
        Token sum = _tokens[_position++];
        Expect("_");
        Expect("{");
        Expr index = Nested(Atom);
        Expect("=");
        Expr from = Nested(Sum);
        Expect("}");
        Expect("^");
        Expr to = Nested(Atom);
        return ForeignFunctions.Call(sum, [index, from, to, Nested(Product)], false).Formula;
    }

    /// <summary>Rows of <c>value &amp; condition</c>. Where none holds, the value is 0.</summary>
    private Expr Cases()
    {
        bool outer = _inCases;
        _inCases = true;
        Token start = _tokens[_position++];
        var rows = new List<Expr>();
        do
        {
            Expr value = Nested(Sum);
            Take(",");
            Expect("&");
            rows.Add(Apply(ForeignFunctions.List, value, Nested(Either)));
            _ = Take(",") || Take(".") || Take(";");
        } while (Take(@"\\") && Next.Text != @"\end{cases}");

        Expect(@"\end{cases}");
        _inCases = outer;
        return ForeignFunctions.Call(start with { Text = "piecewise" }, rows, false).Formula;
    }

    /// <summary>E_{α,β}(z), ω_β(t) and log_b(z); null, with nothing read, for any other subscript.</summary>
    private Expr? Subscripted(Token word)
    {
        string? function = word.Text switch
        {
            "E" => "mittag_leffler",
            "omega" or "ω" => "omega",
            "log" => "log",
            _ => null,
        };
        int length = SubscriptLength();
        if (function is null || length == 0 || (function != "log" && !Opens(Peek(1 + length))))
        {
            return null;
        }

        _position++;
        Guessed($"a subscript is an argument of `{function}`", word.Offset);
        List<Expr> lower = Opens(Next) ? Arguments() : [Lone()];
        List<Expr> arguments = Opens(Next) ? Arguments() : [BareArgument(word)];

        // The subscript comes first, as in Mathematica.
        return ForeignFunctions.Call(word with { Text = function }, [.. lower, .. arguments], square: true).Formula;

        Expr Lone()
        {
            Token token = _tokens[_position++];
            return token.Kind == TokenKind.Number
                ? Syntax.Number(token.Text, token.Offset)
                : Syntax.Name(token.Text, token.Offset);
        }
    }

    /// <summary>How many tokens after the `_` make the subscript; 0 if none do.</summary>
    private int SubscriptLength()
    {
        if (Peek(1).Text != "{")
        {
            return Peek(1).Kind is TokenKind.Symbol or TokenKind.End ? 0 : 1;
        }

        int depth = 0;
        for (int length = 1; Peek(length).Kind != TokenKind.End; length++)
        {
            depth += Peek(length).Text == "{" ? 1 : 0;
            depth -= Peek(length).Text == "}" ? 1 : 0;
            if (depth == 0)
            {
                return length;
            }
        }

        return 0;
    }

    /// <summary><c>u_{x}</c> and <c>\alpha_1</c> are the names u_x and alpha_1.</summary>
    private Token WithSubscript(Token word)
    {
        int length = Next.Text == "_" ? SubscriptLength() : 0;
        string subscript = string.Concat(_tokens.Skip(_position + 1).Take(length).Select(token => token.Text))
            .Trim('{', '}');
        if (subscript.Length == 0 || !subscript.All(char.IsLetterOrDigit))
        {
            return word;
        }

        _position += 1 + length;
        return word with { Text = $"{word.Text}_{subscript}" };
    }
}
