using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Stepping;

/// <summary>What every space says when a step goes wrong.</summary>
internal static class Troubles
{
    public static SolveException BlowUp(BoundProblem problem, double t) =>
        new($"The solution blows up at {new Place(T: t)}, under {Growth(problem)} and {problem.Source.Name}.");

    public static SolveException Unsolved(BoundProblem problem, double t, string failure) =>
        new(
            $"The step to {new Place(T: t)} {failure} under {Growth(problem)}, or the solution blows up. "
                + "Take shorter steps."
        );

    // On such a step the discrete solution changes sign where the true one grows, and may converge to something else.
    public static string IndefiniteSteps(BoundProblem problem) =>
        $"Steps are too long for {Growth(problem)}: their matrix is indefinite, "
        + "and they do not follow the solution's growth. Raise N until this warning goes.";

    /// <summary>What in the problem can make its solution grow.</summary>
    private static string Growth(BoundProblem problem)
    {
        if (!problem.Nonlinear.IsZero)
        {
            return $"the nonlinear term `{problem.Problem.Nonlinear}`";
        }

        Field[] causes =
        [
            .. problem
                .Sides.Select(side => side.Transfer)
                .Where(transfer => transfer.Formula is not Number { Value: >= 0 })
                .Prepend(problem.Reaction)
                .Where(cause => !cause.IsZero),
        ];
        return causes is [] ? problem.Reaction.Name : string.Join(" and ", causes.Select(cause => cause.Name));
    }
}
