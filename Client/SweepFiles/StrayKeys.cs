using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>What to do about a key that its mapping does not have: move it, rename it, or declare it.</summary>
internal static class StrayKeys
{
    public static string Mend(Entry stray, string[] keys)
    {
        string typed = stray.Key.Text;
        if (typed.Contains(':', StringComparison.Ordinal))
        {
            return "put a space after the colon";
        }

        bool besideAxes = keys.Contains(Axes.Problem.Title);
        bool inProblem = keys.Contains(ProblemKeys.Domain.Title);
        if (besideAxes && IsOfProblem(stray.Name))
        {
            return "it belongs under `problem`; to vary or override it, write it there with one of your `parameters`";
        }

        if (inProblem && (stray.Name == Settings.Parameters.Name || Axes.All.Any(axis => axis.Name == stray.Name)))
        {
            return "it belongs beside `problem`, and not under it; indent it less";
        }

        if (
            Settings.All.Any(key =>
                key.Name == stray.Name && key != Settings.Parameters && key != Settings.Name && key != Settings.Order
            )
        )
        {
            return "it holds for the whole sweep, and belongs at the top of the file";
        }

        if (Vocabulary.MendKey(typed, keys) is { } mend)
        {
            return mend;
        }

        string suggestion = Spelling.Suggest(typed, keys);
        return besideAxes || inProblem ? $"{suggestion} (a number of your own goes under `parameters`)" : suggestion;
    }

    private static bool IsOfProblem(string name) =>
        name.StartsWith("problem.", StringComparison.Ordinal)
        || ProblemKeys.All.Any(key => key != ProblemKeys.Name && key.Name == name);
}
