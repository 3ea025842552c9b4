using static Subdiffusion.Solver.Formulas.Syntax;

namespace Subdiffusion.Solver.Formulas;

/// <summary>The operands of formulas: numbers, names, brackets and calls.</summary>
internal sealed partial class FormulaParser
{
    private int _openCalls;

    private static bool Opens(Token token) => token.Text is "(" or "[" or "{";

    private static bool IsVariable(Token token) =>
        token.Kind is TokenKind.Word or TokenKind.Command
        && !Words.TakesBareArgument(token.Text)
        && token.Text is not ("frac" or "sum");

    private Expr Atom()
    {
        if (Opens(Next))
        {
            List<Expr> items = Bracketed();
            return items switch
            {
                [var only] => only,
                _ when IsPlain => throw StrayComma(Next.Offset),
                _ => Apply(ForeignFunctions.List, [.. items]),
            };
        }

        return Next switch
        {
            { Kind: TokenKind.Number } => Numeral(),
            { Kind: TokenKind.Command, Text: "frac" } => Fraction(),
            { Kind: TokenKind.Command, Text: "sum" } => BigSum(),
            { Kind: TokenKind.Word or TokenKind.Command } => NameOrCall(),
            { Text: @"\begin{cases}" } => Cases(),
            { Text: "|" } => Bars(),
            _ => throw Unexpected("a number, a name or `(`"),
        };
    }

    private Expr Numeral()
    {
        Token first = _tokens[_position++];
        if (first.Text.ContainsAny('d', 'D'))
        {
            Guessed($"`{first.Text}` is a number in Fortran, but `d` is a name here", first.Offset);
            return Syntax.Number(first.Text.ToLowerInvariant().Replace('d', 'e'), first.Offset);
        }

        Token decimals = Peek(1);
        if (
            _openCalls == 0
            && Next is { Text: ",", Spaced: false }
            && decimals is { Kind: TokenKind.Number, Spaced: false }
        )
        {
            string joined = $"{first.Text}.{decimals.Text}";
            if (joined.Count('.') == 1 && Peek(2).Text != ",")
            {
                Guessed("a decimal comma (a list goes in [ ])", Next.Offset);
                _position += 2;
                return Syntax.Number(joined, first.Offset);
            }
        }

        return Syntax.Number(first.Text, first.Offset);
    }

    private Expr Bars()
    {
        bool outer = _betweenBars;
        _position++;
        _betweenBars = true;
        Expr inside = Nested(Sum);
        Expect("|");
        _betweenBars = outer;
        return Apply(Piecewise.Abs, inside);
    }

    /// <summary>The items between any pair of brackets.</summary>
    private List<Expr> Bracketed()
    {
        string close = _tokens[_position++].Text switch
        {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        bool outer = _betweenBars;
        _betweenBars = false;
        List<Expr> items = [Nested(Conditional)];
        while (Take(","))
        {
            items.Add(Nested(Conditional));
        }

        if (Take("for"))
        {
            items.Add(Comprehension());
        }

        Expect(close);
        _betweenBars = outer;
        return items;
    }

    /// <summary>Python's <c>k in range(from, past)</c>, as the list (k, from, to).</summary>
    private Expr Comprehension()
    {
        Token index = Next.Kind == TokenKind.Word ? _tokens[_position++] : throw Unexpected("a name");
        Expect("in");
        Expect(Next.Text == "arange" ? "arange" : "range");
        int offset = Next.Offset;
        List<Expr> bounds = Arguments();
        if (bounds.Count > 2)
        {
            throw new FormulaException("a sum goes in steps of 1; put the step in its terms, as in 2*k - 1", offset);
        }

        Expr last = bounds[^1] switch
        {
            Number { Value: >= 1 } past => past.Value - 1,
            Call { Function.Name: "+", Arguments: [var to, { IsOne: true }] } => to,
            var past => Apply(Functions.Subtract, past, 1),
        };
        Expr first = bounds.Count == 2 ? bounds[0] : 0;
        return Apply(ForeignFunctions.List, Syntax.Name(index.Text, index.Offset), first, last);
    }

    private List<Expr> Arguments()
    {
        if (!Opens(Next))
        {
            throw Unexpected("`(`");
        }

        _openCalls++;
        List<Expr> arguments = Bracketed();
        _openCalls--;
        return arguments;
    }

    private Expr NameOrCall()
    {
        Token word = _tokens[_position++];
        if (IsWeight && Next.Text is "(" or "[" && MeshFunctions.Find(word.Text) is { } ofMesh)
        {
            return Arguments() is [var level]
                ? Apply(ofMesh, level)
                : throw new FormulaException($"`{ofMesh.Name}` takes 1 argument, a level", word.Offset);
        }

        if (Spelling.Fold(word.Text) == "noise" && Next.Text == "(")
        {
            _position++;
            return Take(")")
                ? new Name(Noise.Symbol, word.Offset)
                : throw new FormulaException("`noise()` takes no argument; `seed` chooses its numbers", word.Offset);
        }

        if (IsPlain)
        {
            return Next.Text == "("
                ? Syntax.Call(word.Text, word.Offset, Arguments())
                : Syntax.Name(word.Text, word.Offset);
        }

        if (Next.Text == "_" && Subscripted(word) is { } special)
        {
            return special;
        }

        word = WithSubscript(word);
        if (Words.TakesBareArgument(word.Text) && (Next.Text == "^" || FactorFollows(0)))
        {
            return Elementary(word);
        }

        // In LaTeX, \gamma and \omega are numbers; the function is \Gamma.
        bool isLetter = word is { Kind: TokenKind.Command, Text: "gamma" or "omega" };
        if (Opens(Next) && !isLetter && ForeignFunctions.Knows(word.Text))
        {
            return Applied(word);
        }

        if (Idiom(word) is { } idiom)
        {
            return idiom;
        }

        bool isFactor = Words.IsLikelyFactor(word.Text);
        if (Opens(Next) && (isFactor ? HasSeveralArguments() : !Next.Spaced))
        {
            throw NotAFunction(word.Text, word.Offset);
        }

        return word.Kind == TokenKind.Command && !isFactor
            ? throw new FormulaException($"`\\{word.Text}` has no meaning in a formula", word.Offset)
            : Syntax.Name(word.Text == "M_PI" ? "pi" : word.Text, word.Offset);
    }

    /// <summary>A single letter that is likely to be more than a name here; null, with nothing read, if not.</summary>
    private Expr? Idiom(Token word)
    {
        switch (word.Text, Next.Text, Peek(1).Text, Peek(2).Text)
        {
            // As FEniCS numbers them.
            case ("x", "[", "0" or "1", "]"):
                Guessed("the coordinates are x and y", word.Offset);
                _position += 3;
                return Syntax.Name(Peek(-2).Text == "0" ? "x" : "y", word.Offset);
            case ("u", "(" or "[", "x", ","):
                Guessed("`u` takes no arguments", word.Offset);
                Arguments();
                return Syntax.Name(word.Text, word.Offset);
            case ("H", "(", _, _):
                Guessed("Heaviside's function is `step` here", word.Offset);
                return Applied(word with { Text = "step" });
            case ("E", "α", "(", _):
                Guessed("Mittag-Leffler's function is `mittag_leffler` here", word.Offset);
                Expr order = Syntax.Name("α", _tokens[_position++].Offset);
                return Syntax.Call("mittag_leffler", word.Offset, [order, .. Arguments()]);
            case ("E", "(", _, _) when HasSeveralArguments():
                Guessed("Mittag-Leffler's function is `mittag_leffler` here", word.Offset);
                return Applied(word with { Text = "mittag_leffler" });
            default:
                return null;
        }
    }

    private bool HasSeveralArguments()
    {
        int depth = 0;
        foreach (Token token in _tokens.Skip(_position))
        {
            depth += Opens(token) ? 1 : 0;
            depth -= token.Text is ")" or "]" or "}" ? 1 : 0;
            if (depth == 0 || (depth == 1 && token.Text == ","))
            {
                return depth == 1;
            }
        }

        return false;
    }

    private Expr Applied(Token word)
    {
        bool square = Next.Text == "[" && word.Kind == TokenKind.Word;
        Reading call = ForeignFunctions.Call(word, Arguments(), square);
        _guess ??= call.Guess;
        return call.Formula;
    }

    /// <summary>sin(x), and as in print sin x, sin²x, sin⁻¹x and ∛x.</summary>
    private Expr Elementary(Token word)
    {
        if (word is { Kind: TokenKind.Command, Text: "sqrt" } && Next.Text == "[")
        {
            Expr degree = Atom();
            return ForeignFunctions.Call(word with { Text = "nthroot" }, [Nested(Atom), degree], false).Formula;
        }

        Expr? power = null;
        if (Take("^"))
        {
            Guessed("a power follows the whole call", word.Offset);
            power = Take("-") ? Apply(Functions.Negate, Nested(Atom)) : Nested(Atom);
        }

        if (
            power is Call { Function.Name: "-", Arguments: [{ IsOne: true }] }
            && ForeignFunctions.Knows("a" + word.Text)
        )
        {
            word = word with { Text = "a" + word.Text };
            power = null;
        }

        Expr call = Opens(Next) ? Applied(word) : ForeignFunctions.Call(word, [BareArgument(word)], false).Formula;
        return power is null ? call : Apply(Functions.Power, call, power);
    }

    /// <summary>The factors up to the first that varies, as in sin 2πx; a root takes one.</summary>
    private Expr BareArgument(Token function)
    {
        Guessed("a function needs parentheses", Next.Offset);
        if (function.Text is "sqrt" or "cbrt")
        {
            return Nested(Atom);
        }

        Expr e = Signed();
        while (FactorFollows(e) && !Words.TakesBareArgument(Next.Text))
        {
            // What is written without a space stays together, as in sin xt.
            if (e.Variables != Variables.None && (Next.Spaced || !IsVariable(Next)))
            {
                break;
            }

            e = Times(e, UnwrittenFactor());
        }

        return e;
    }
}
