using System.Text.RegularExpressions;
using Subdiffusion.Client.Tables;
using Subdiffusion.Solver.Formulas;
using static System.FormattableString;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>Turns users' names into variables that mean nothing else in Python, MATLAB or Octave.</summary>
internal static partial class Identifiers
{
    private const int Longest = 40;

    private static readonly HashSet<string> Reserved =
    [
        .. """
            False None True and as assert async await break class continue def del elif else except finally for from
            global if import in is lambda nonlocal not or pass raise return try while with yield
            arguments case catch classdef do elseif end end_try_catch end_unwind_protect endarguments endclassdef
            endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch
            endwhile enumeration events function methods otherwise parfor persistent properties spmd switch until
            unwind_protect unwind_protect_cleanup ans nargin nargout varargin varargout
            x y t u u_x u_y pi e P problem given result np special SimpleNamespace Inf NaN float struct double nthroot
            """.Split((char[])[' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
        .. Functions.Names,
    ];

    /// <summary>A name stays as it is if it can. Otherwise it is spelt in ASCII, and `_` is added until it is free.</summary>
    /// <param name="titles">The names as the user wrote them.</param>
    /// <param name="isTaken">Whether the exported code uses a word for something else.</param>
    public static Dictionary<string, string> Of(string[] titles, Func<string, bool> isTaken)
    {
        Dictionary<string, string> identifiers = [];
        foreach (string title in titles)
        {
            string word = Ascii(title);
            while (Reserved.Contains(word) || isTaken(word) || IsAnothers(word, title))
            {
                word += "_";
            }

            identifiers[title] = word;
        }

        return identifiers;

        bool IsAnothers(string word, string title) =>
            (word != title && titles.Contains(word)) || identifiers.ContainsValue(word);
    }

    private static string Ascii(string title)
    {
        string word = string.Concat(title.Select(Ascii));
        word = char.IsAsciiLetter(word[0]) ? word : "p" + word;
        return word[..Math.Min(word.Length, Longest)];
    }

    public static string Ascii(char letter) =>
        letter switch
        {
            _ when char.IsAsciiLetterOrDigit(letter) || letter == '_' => letter.ToString(),
            >= 'α' and <= 'ω' => GreekMarkup().Replace(Escape.Latex(letter.ToString()), ""),
            >= 'Α' and <= 'Ω' => Ascii(char.ToLowerInvariant(letter)).Capitalized(),
            _ => Invariant($"u{(int)letter:x4}"),
        };

    [GeneratedRegex(@"\$|\\(var)?")]
    private static partial Regex GreekMarkup();
}
