using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Checks;

/// <summary>Compares the data that a problem gives with those that its exact solution implies.</summary>
internal static class DataCheck
{
    private const double Tolerance = 1e-8;

    // Irregular fractions, so that no symmetry or zero of a formula hides a mismatch.
    private static readonly double[] Fractions = [0.031, 0.173, 0.311, 0.457, 0.593, 0.739, 0.877, 0.983];

    public static IEnumerable<string> Warnings(BoundProblem bound, double finalTime)
    {
        Problem problem = bound.Problem;
        if (bound.Dimension == 2)
        {
            return [];
        }

        if (bound.Exact is not { } exact)
        {
            return Corners(bound, finalTime);
        }

        double[] xs = Array.ConvertAll(Fractions, f => problem.Left + f * (problem.Right - problem.Left)),
            ts = Array.ConvertAll(Fractions, f => f * finalTime);
        string?[] warnings =
        [
            problem.Source is null ? Jump(bound, ts[5]) : SourceMismatch(bound, xs, ts, Size()),
            problem.Initial is null ? null : Mismatch("initial value", xs, [0], bound.Initial, exact, Size()),
            problem.LeftValue is null
                ? null
                : Mismatch(
                    "left boundary value",
                    [problem.Left],
                    ts,
                    bound.Sides[0].Value,
                    bound.Sides[0].Implied!,
                    Size()
                ),
            problem.RightValue is null
                ? null
                : Mismatch(
                    "right boundary value",
                    [problem.Right],
                    ts,
                    bound.Sides[1].Value,
                    bound.Sides[1].Implied!,
                    Size()
                ),
        ];
        return warnings.OfType<string>();

        double Size() =>
            xs.Zip(ts, (x, t) => Math.Abs(exact.At(x, 0, t))).Where(double.IsFinite).DefaultIfEmpty().Max();
    }

    private static string? Jump(BoundProblem bound, double t) =>
        (
            JumpCheck.Find(bound.Exact!.Formula!, bound.Problem.Left, bound.Problem.Right, t)
            ?? JumpCheck.Find(
                bound.Diffusivity.Formula! * bound.Exact.Formula!.Derivative(Expr.X),
                bound.Problem.Left,
                bound.Problem.Right,
                t
            )
        )
            is { } x
            ? $"The exact solution or its flux μ·u_x jumps at {new Place(x)}, which no source can produce: the errors will not go to 0."
            : null;

    private static IEnumerable<string> Corners(BoundProblem bound, double finalTime)
    {
        (double left, double right) = (bound.Problem.Left, bound.Problem.Right);
        double size = Math.Abs(bound.Initial.At(left, 0, 0)) + Math.Abs(bound.Initial.At(right, 0, 0));
        foreach (
            (double x, Field boundary) in bound
                .Sides.Where(side => side.Kind == SideKind.Dirichlet)
                .Select(side => (side.Position, side.Value))
        )
        {
            // The boundary value may start as slowly as a small power of t.
            double initial = bound.Initial.At(x, 0, 0),
                start = boundary.At(x, 0, 1e-200 * finalTime),
                later = boundary.At(x, 0, 1e-100 * finalTime);
            if (Math.Abs(initial - start) > Tolerance * Math.Max(1, size) + 100 * Math.Abs(later - start))
            {
                yield return FormattableString.Invariant(
                    $"The initial value {initial:G6} and the boundary value {start:G6} disagree at {new Place(x)}, so the error near t = 0 will not fall; consider `measure: final`."
                );
            }
        }
    }

    private static string? SourceMismatch(BoundProblem bound, double[] xs, double[] ts, double size)
    {
        try
        {
            return Mismatch("source", xs, ts, bound.Source, bound.Manufactured(), size);
        }
        catch (SolveException)
        {
            return "The source could not be checked: none can be derived from the exact solution.";
        }
    }

    private static string? Mismatch(string role, double[] xs, double[] ts, Field given, Field implied, double size)
    {
        (double Gap, double X, double T, double Given, double Implied) worst = default;
        foreach ((double x, double t) in xs.SelectMany(x => ts.Select(t => (x, t))))
        {
            double a = given.At(x, 0, t),
                b = implied.At(x, 0, t);
            if (double.IsFinite(a - b))
            {
                size = Math.Max(size, Math.Abs(b));
                worst = Math.Abs(a - b) > worst.Gap ? (Math.Abs(a - b), x, t, a, b) : worst;
            }
        }

        return worst.Gap <= Tolerance * size
            ? null
            : FormattableString.Invariant(
                $"The {role} does not fit the exact solution: it is off by {worst.Gap:G3} at {new Place(worst.X, T: worst.T)} ({worst.Given:G6} given, {worst.Implied:G6} implied)."
            );
    }
}
