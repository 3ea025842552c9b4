using System.Text.RegularExpressions;

namespace Subdiffusion.Solver.Formulas;

internal enum TokenKind
{
    Number,
    Word,

    /// <summary>A LaTeX command, without its backslash.</summary>
    Command,
    Symbol,
    End,
}

/// <summary>A piece of a pasted formula. <paramref name="Spaced"/> tells whether a space comes before it.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Offset, bool Spaced);

/// <summary>Cuts a formula into tokens, and gives the many spellings of each operator one.</summary>
internal static partial class Lexer
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟˣʸᵗⁿᵏᵅᵝᵞ";
    private const string Lowered = "0123456789+-()/xytnkαβγ";
    private const char Filler = '\u200b';

    private static readonly Dictionary<string, string> Synonyms = new (string Plain, string Others)[]
    {
        ("*", @".* \cdot \times \ast"),
        ("/", @"./ \div ∕ ⁄"),
        ("^", "** .^"),
        ("+", ".+"),
        ("-", ".-"),
        ("<", @"\lt"),
        (">", @"\gt"),
        ("<=", @"≤ ⩽ \le \leq \leqslant"),
        (">=", @"≥ ⩾ \ge \geq \geqslant"),
        ("!=", @"~= ≠ \ne \neq"),
        ("&", @"&& ∧ \land \wedge"),
        ("or", @"∨ \lor \vee"),
        ("(", @"\{"),
        (")", @"\} \right| \rvert \rfloor \rceil ⌋ ⌉"),
        ("|", @"\vert"),
        ("abs (", @"\left| \lvert"),
        ("floor (", @"\lfloor ⌊"),
        ("ceil (", @"\lceil ⌈"),
        ("sqrt", "√"),
        ("cbrt", "∛"),
        ("infinity", @"∞ \infty"),
        ("( 1 / 2 )", "½"),
        ("( 1 / 3 )", "⅓"),
        ("( 1 / 4 )", "¼"),
        ("( 3 / 4 )", "¾"),
        (@"\frac", @"\dfrac \tfrac \cfrac"),
        (@"\sum", "∑"),
    }
        .SelectMany(row => row.Others.Split(' ').Select(other => KeyValuePair.Create(other, row.Plain)))
        .ToDictionary();

    /// <summary>What stands before a formula: <c>u(x, t) =</c>, <c>@(x, t)</c> or <c>lambda x:</c>.</summary>
    [GeneratedRegex(
        """
            ^(?: [\s$] | \\[(\[](?![A-Z]) )*
            (?: (?: def \s [^:]* : \s* )? return \s
              | \\?\w+ (?:\{\w*\})? \s* (?: (?:\\left)? [(\[] [^()\[\]]* [)\]] \s* )? :? = (?![=>])
              | @ \s* \( [^()]* \)
              | lambda \b [\w\s,]* :
              | (?: \w+ | \( [\w\s,]* \) ) \s* [-=]>
              | (?<=[=:>)]) \s+ )+
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    public static partial Regex Head { get; }

    // In order: layout and module prefixes, numbers, words, superscripts, LaTeX commands, and symbols.
    [GeneratedRegex(
        """
            (?<skip> [\s$\u200b\u2061\u2062]+ | \\[,;:!\ ()\]] | \\\[(?![A-Z][A-Za-z]+\]) | \.\.\.
              | \\(?:left|right)(?![A-Za-z|]) | \\(?:[bB]igg?[lr]?|q?quad|displaystyle|limits)(?![A-Za-z])
              | \\(?:text|mbox)\{\s*(?:if|for|when)\s*\}
              | (?:np|numpy|jnp|[Mm]ath|sp|sym|sympy|scipy|special|sc|mp|mpmath|torch|tf|ufl)\.(?=[A-Za-z]) | std::
              | ;\s*[%\#].* | [;,.](?=(?>[\s$;]*)(?:\\[)\]])?\s*$) )
            | (?<number> (?<=frac\s*[0-9]?)[0-9] | (?:[0-9]+\.?[0-9]* | \.[0-9]+) (?:(?:[eEdD]|\*\^)[-+]?[0-9]+)? )
            | \\(?:mathrm|mathit|operatorname|text|mbox)\{\s*(?<word>[A-Za-z]\w*)\s*\} | \\\[(?<word>[A-Za-z]+)\]
            | (?<word> (?:E|log|ω)(?=_) | E(?=α) | u(?=u_[xy])
              | [\p{Ll}\p{Lu}\p{Lo}] (?:[\p{Ll}\p{Lu}\p{Lo}0-9\u200b] | _(?=[\p{L}0-9]))* )
            | (?<raised> [⁰¹²³⁴-⁹⁺⁻⁽⁾ᐟˣʸᵗⁿᵏᵅᵝᵞ]+ )
            | \\(?:begin|end)\{cases\} | \\(?:left|right)\| | \\[A-Za-z]+ | \\[\\{}]
            | \.[-+*/^] | \*\* | [<>=!~]= | && | [\ud800-\udbff][\udc00-\udfff] | .
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex Piece { get; }

    [GeneratedRegex(@"(?<token>[0-9.]+(?:[eE][-+]?[0-9]+)?|[\p{L}_$][\p{L}0-9_$]*|\*\*|[<>]=?|[-+*/^(),])|\S")]
    private static partial Regex PlainPiece { get; }

    public static List<Token> PlainTokens(string text) =>
        [
            .. PlainPiece
                .Matches(text)
                .Select(match =>
                    match.Groups["token"].Success
                        ? new Token(
                            match.Value[0] is '_' or '$' ? TokenKind.Word : KindOf(match.Value),
                            match.Value.Replace("**", "^"),
                            match.Index,
                            Spaced: true
                        )
                        : throw new FormulaException($"`{match.Value}` has no meaning in a formula", match.Index)
                ),
            new(TokenKind.End, "", text.Length, Spaced: false),
        ];

    public static List<Token> Tokens(string text, int start, bool splitWords)
    {
        var tokens = new List<Token>();
        bool isLatex = text.Contains('\\') || text.Contains("^{");
        bool spaced = false;
        foreach (Match match in Piece.Matches(Upright(text), start))
        {
            foreach (string piece in Pieces(match, splitWords, isLatex))
            {
                TokenKind kind = KindOf(piece);
                tokens.Add(new(kind, kind == TokenKind.Command ? piece[1..] : piece, match.Index, spaced));
                spaced = false;
            }

            spaced |= match.Groups["skip"].Success && match.Value is [' ', ..] or @"\," or @"\;" or @"\ ";
        }

        tokens.Add(new(TokenKind.End, "", text.Length, spaced));
        return tokens;
    }

    private static IEnumerable<string> Pieces(Match match, bool splitWords, bool isLatex)
    {
        if (match.Groups["skip"].Success)
        {
            return [];
        }

        if (match.Groups["word"] is { Success: true, Value: var typed })
        {
            string word = string.Concat(typed.Where(c => c != Filler));
            return splitWords ? Words.Split(word, isLatex) : [word];
        }

        if (match.Groups["raised"].Success)
        {
            string lowered = string.Concat(match.Value.Select(c => Lowered[Raised.IndexOf(c)]));
            return ["^", "(", .. Piece.Matches(lowered).SelectMany(inner => Pieces(inner, true, true)), ")"];
        }

        return Synonyms.GetValueOrDefault(match.Value, match.Value.Replace("*^", "e")).Split(' ');
    }

    private static TokenKind KindOf(string piece) =>
        piece switch
        {
            [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => TokenKind.Number,
            ['\\', var letter, ..] when char.IsAsciiLetter(letter) && piece[^1] != '}' => TokenKind.Command,
            _ => char.IsLetter(piece[0]) ? TokenKind.Word : TokenKind.Symbol,
        };

    /// <summary>Unicode's bold and italic letters as plain ones. Each takes two places, so a filler follows.</summary>
    private static string Upright(string text)
    {
        const string Latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
        const string Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";
        char[] letters = text.ToCharArray();
        for (int i = 0; i + 1 < text.Length; i++)
        {
            int code = char.IsSurrogatePair(text, i) ? char.ConvertToUtf32(text, i) : 0;
            if (code is >= 0x1D400 and < 0x1D6A4 or >= 0x1D6A8 and < 0x1D7CA)
            {
                letters[i] =
                    code < 0x1D6A4 ? Latin[(code - 0x1D400) % Latin.Length] : Greek[(code - 0x1D6A8) % Greek.Length];
                letters[i + 1] = Filler;
            }
        }

        return new string(letters);
    }
}
