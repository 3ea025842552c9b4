using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>The messages for a step that fails, which all spaces share.</summary>
internal static class StepFailures
{
    public static SolveException BlowUp(BoundProblem problem, double t) =>
        new($"The solution blows up at {new Location(T: t)}, under {Growth(problem)} and {problem.Source.Name}.");

    public static SolveException Unsolved(BoundProblem problem, double t, string failure) =>
        new(
            $"The step to {new Location(T: t)} {failure} under {Growth(problem)}, or the solution blows up. "
                + "Take shorter steps."
        );

    public static SolveException NoRoot(BoundProblem problem, double t, bool hasBarriers) =>
        new(
            $"Newton's method does not converge in the step to {new Location(T: t)}, under {Growth(problem)}. "
                + $"The solution may blow up there{(hasBarriers ? ", or reach a value at which that term is undefined" : "")}; "
                + "if it does not, take shorter steps."
        );

    // On such a step the discrete solution changes sign where the true one grows, and may converge to something else.
    public static string IndefiniteSteps(BoundProblem problem) =>
        $"Steps are too long for {Growth(problem)}: their matrix is indefinite, "
        + "and they do not follow the solution's growth. Raise N until this warning goes.";

    /// <summary>What in the problem can make its solution grow.</summary>
    private static string Growth(BoundProblem problem)
    {
        Equation equation = problem.Equation;
        if (equation.Nonlinear is not null)
        {
            return equation[Data.Nonlinear].Quoted;
        }

        BoundDatum[] causes =
        [
            .. problem
                .Sides.Select(side => side.Transfer)
                .Where(transfer => transfer.Formula is not Number { Value: >= 0 })
                .Prepend(equation[Data.Reaction])
                .Where(cause => !cause.Formula.IsZero),
        ];
        return causes is [] ? problem.Reaction.Name : string.Join(" and ", causes.Select(cause => cause.Quoted));
    }
}
