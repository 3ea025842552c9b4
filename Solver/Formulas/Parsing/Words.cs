using System.Text.RegularExpressions;

namespace Subdiffusion.Solver.Formulas;

/// <summary>What the words of a pasted formula may be, where no operator or parenthesis tells.</summary>
internal static partial class Words
{
    [GeneratedRegex(
        "^(?:var)?(?:alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi"
            + "|omega)(?:_|$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex GreekName { get; }

    [GeneratedRegex(
        "^(?:(?:a|ar|arc)?(?:sin|cos|tan|cot|sec|csc)h?|exp|ln|lg|log|sqrt|cbrt|erfc?|sgn)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BareFunction { get; }

    [GeneratedRegex("^(?<piece>(?:sin|cos|tan)h?|exp|sqrt|log|ln|alpha|sigma|pi|[xyt]|[α-ωΓ]|(?<=sin|cos)[0-9]+)+$")]
    private static partial Regex RunTogether { get; }

    [GeneratedRegex("^(?<piece>[A-Za-z])(?<piece>[xytα-ω]){1,2}$")]
    private static partial Regex LetterTimesVariable { get; }

    /// <summary>Whether print writes this function without parentheses, or with a power: sin x, sin² x.</summary>
    public static bool TakesBareArgument(string word) => BareFunction.IsMatch(word);

    /// <summary>Whether <c>word(…)</c> is more likely a product than a function that is missing here.</summary>
    public static bool IsLikelyFactor(string word) => word.Length < 3 || word[1] == '_' || GreekName.IsMatch(word);

    /// <summary>The factors of a word such as <c>xt</c>, <c>πx</c> or <c>sinx</c>; else the word itself.</summary>
    public static IEnumerable<string> Split(string word, bool isLatex)
    {
        Match match = RunTogether.Match(word);
        if (!match.Success && (isLatex || word.Any(c => c > '\x7f')))
        {
            match = LetterTimesVariable.Match(word);
        }

        return match.Success ? match.Groups["piece"].Captures.Select(piece => piece.Value) : [word];
    }
}
