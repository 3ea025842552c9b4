using System.Text.RegularExpressions;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.UserTables;

internal enum Role
{
    /// <summary>It tells series apart.</summary>
    Setting,
    Size,
    Error,
    Order,
    Unused,
}

/// <summary>The head of a column.</summary>
/// <param name="Name">In one spelling, and for a setting or a size one that formulas can use.</param>
/// <param name="Role">What the column holds.</param>
internal sealed partial record Heading(string Name, Role Role)
{
    /// <summary>No name is longer, so a longer cell is prose.</summary>
    public const int Longest = 200;

    private static readonly string[] Counts = ["n", "m", "nt", "nx"],
        Steps = ["tau", "dt", "h", "dx"];

    /// <summary>What tells it from other columns of errors of its name, such as "alpha = 0.4".</summary>
    public string Group { get; init; } = "";

    public bool IsCount => Counts.Contains(KeyOf(Name));

    public bool IsStep => Steps.Contains(KeyOf(Name));

    public static Heading Of(string cell, Request request)
    {
        string text = string.Join(
            ' ',
            Markup.Plain(cell.TrimStart('#', '%')).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
        if (!Assignments.In(text).Any())
        {
            return OfPlain(text, request);
        }

        // In "N, alpha = 0.4, alpha = 0.6" the heads of the errors say only whose they are.
        Heading rest = OfPlain(Assignments.Without(text), request);
        return (rest.Role is Role.Setting or Role.Size ? new("error", Role.Error) : rest) with { Group = text };
    }

    /// <summary>Whether an option names it, in whichever spelling.</summary>
    public bool IsCalled(string? name) => name is not null && KeyOf(name) is { Length: > 0 } key && key == KeyOf(Name);

    /// <summary>Whether it is nothing but a norm, such as L2 or max.</summary>
    public static bool IsNorm(string text) => Norm().IsMatch(KeyOf(text));

    /// <summary>Its letters and digits, in lower case and with symbols spelt out.</summary>
    public static string KeyOf(string text) =>
        string.Concat(
                Spelling.Fold(text).Replace("∞", "inf").Replace('²', '2').Replace('¹', '1').Where(char.IsLetterOrDigit)
            )
            .Replace("infty", "inf") switch
        {
            "τ" => "tau",
            "δt" or "deltat" => "dt",
            "δx" or "deltax" => "dx",
            var key => key,
        };

    private static Heading OfPlain(string text, Request request)
    {
        string bare = Unit().Replace(text, "");
        string key = KeyOf(bare);
        string name = key switch
        {
            "n" or "m" => key.ToUpperInvariant(),
            "alpha" or "sigma" or "gamma" or "scheme" or "mesh" => key,
            _ when Steps.Contains(key) => key,
            _ => NotOfAName().Replace(bare, "_").Trim('_'),
        };
        var error = new Heading(text, Role.Error);
        var size = new Heading(name, Role.Size);
        string words = WordStart().Replace(text, " ");
        return key switch
        {
            _ when error.IsCalled(request.Error) => error,
            _ when size.IsCalled(request.Refine) || error.IsCalled(request.Refine) || size.IsCount || size.IsStep =>
                size,
            _ when request.OrderUses(name) => new(name, Role.Setting),
            _ when OrderWord().IsMatch(words) => new(name, Role.Order),
            _ when ErrorWord().IsMatch(words) || IsNorm(text) || IsNorm(bare) => error,
            _ when CostOrNote().IsMatch(key) => new(name, Role.Unused),
            _ => new(name, Role.Setting),
        };
    }

    [GeneratedRegex(@"\s*[(\[][^()\[\]]*[)\]]$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"\W+")]
    private static partial Regex NotOfAName();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordStart();

    [GeneratedRegex("(?<![a-z])(order|ord|rate|eoc|ratio)s?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex OrderWord();

    [GeneratedRegex("(?<![a-z])(max|rel|abs|linf)?err(ors?)?(max|inf)?(?![a-z])|error", RegexOptions.IgnoreCase)]
    private static partial Regex ErrorWord();

    [GeneratedRegex("^e?(l1|l2|h1|h2|l?inf|loo|max|maximum|energy|rmse?)(semi)?(norm)?$")]
    private static partial Regex Norm();

    [GeneratedRegex("cpu|seconds|elapsed|^((run|wall)?times?|secs?|iter(ation)?s?|memory|notes?|comments?|remarks?)$")]
    private static partial Regex CostOrNote();
}
