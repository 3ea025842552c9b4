namespace Subdiffusion.Solver.Formulas;

/// <summary>The spellings of a name that count as one, and the nearest name to a misspelt one.</summary>
internal static class Spelling
{
    /// <summary>Lower case, with the paper's Greek letters spelt out.</summary>
    public static string Fold(string name) =>
        name.ToLowerInvariant() switch
        {
            "α" => "alpha",
            "σ" => "sigma",
            "γ" => "gamma",
            "γ_opt" => "gamma_opt",
            "π" => "pi",
            "ω" => "omega",
            var lower => lower,
        };

    /// <summary>As <see cref="Fold"/>, but in a formula the final time T is not the time t.</summary>
    public static string OfVariable(string name) => name == "T" ? name : Fold(name);

    /// <summary>"did you mean `gamma`?" if a known name is near, and otherwise the known names.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        string[] names = [.. known.Distinct()];
        string typed = Fold(name);
        string? nearest = typed.Length > 64 ? null : names.MinBy(candidate => Distance(typed, Fold(candidate)));
        return nearest is not null && Distance(typed, Fold(nearest)) <= (typed.Length + 1) / 3
            ? $"did you mean `{nearest}`?"
            : $"use one of {string.Join(", ", names.Take(40))}";
    }

    // Edits, where swapping two neighbours counts as one.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j : Fewest(i, j);
            }
        }

        return edits[a.Length, b.Length];

        int Fewest(int i, int j)
        {
            int byInserting = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
            int byReplacing = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            int bySwapping = swapped ? edits[i - 2, j - 2] + 1 : int.MaxValue;
            return Math.Min(byInserting, Math.Min(byReplacing, bySwapping));
        }
    }
}
