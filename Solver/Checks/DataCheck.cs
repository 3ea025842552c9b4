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
        if (bound.Exact is not { } exact)
        {
            return Corners(bound, finalTime);
        }

        double[] xs = Array.ConvertAll(Fractions, f => problem.Left + f * (problem.Right - problem.Left)),
            ts = Array.ConvertAll(Fractions, f => f * finalTime);
        string?[] warnings =
        [
            problem.Source is null ? Jump(bound, ts[5]) : SourceMismatch(bound, xs, ts, Size()),
            problem.Initial is null
                ? null
                : Mismatch(
                    "initial value",
                    xs,
                    [0],
                    (x, _) => One(bound.Initial, x),
                    (x, _) => One(bound.ExactAtStart, x),
                    Size()
                ),
            problem.LeftValue is null
                ? null
                : Mismatch("left boundary value", [problem.Left], ts, bound.LeftBoundary.At, exact.At, Size()),
            problem.RightValue is null
                ? null
                : Mismatch("right boundary value", [problem.Right], ts, bound.RightBoundary.At, exact.At, Size()),
        ];
        return warnings.OfType<string>();

        double Size() => xs.Zip(ts, (x, t) => Math.Abs(exact.At(x, t))).Where(double.IsFinite).DefaultIfEmpty().Max();
    }

    private static string? Jump(BoundProblem bound, double t) =>
        bound.Jump(t) is { } x
            ? $"The exact solution or its flux μ·u_x jumps at {Field.Place(x, null)}, which no source can produce: the errors will not go to 0."
            : null;

    private static IEnumerable<string> Corners(BoundProblem bound, double finalTime)
    {
        (double left, double right) = (bound.Problem.Left, bound.Problem.Right);
        double size = Math.Abs(One(bound.Initial, left)) + Math.Abs(One(bound.Initial, right));
        foreach ((double x, Field boundary) in new[] { (left, bound.LeftBoundary), (right, bound.RightBoundary) })
        {
            // The boundary value may start as slowly as a small power of t.
            double initial = One(bound.Initial, x),
                start = boundary.At(x, 1e-200 * finalTime),
                later = boundary.At(x, 1e-100 * finalTime);
            if (Math.Abs(initial - start) > Tolerance * Math.Max(1, size) + 100 * Math.Abs(later - start))
            {
                yield return FormattableString.Invariant(
                    $"The initial value {initial:G6} and the boundary value {start:G6} disagree at {Field.Place(x, null)}, so the error near t = 0 will not fall; consider `measure: final`."
                );
            }
        }
    }

    private static string? SourceMismatch(BoundProblem bound, double[] xs, double[] ts, double size)
    {
        try
        {
            return Mismatch("source", xs, ts, bound.Source.At, bound.Manufactured().At, size);
        }
        catch (SolveException)
        {
            return "The source could not be checked: none can be derived from the exact solution.";
        }
    }

    private static double One(Action<ReadOnlySpan<double>, Span<double>> evaluate, double x)
    {
        Span<double> value = [0];
        evaluate([x], value);
        return value[0];
    }

    private static string? Mismatch(
        string role,
        double[] xs,
        double[] ts,
        Func<double, double, double> given,
        Func<double, double, double> implied,
        double size
    )
    {
        (double Gap, double X, double T, double Given, double Implied) worst = default;
        foreach ((double x, double t) in xs.SelectMany(x => ts.Select(t => (x, t))))
        {
            double a = given(x, t),
                b = implied(x, t);
            if (double.IsFinite(a - b))
            {
                size = Math.Max(size, Math.Abs(b));
                worst = Math.Abs(a - b) > worst.Gap ? (Math.Abs(a - b), x, t, a, b) : worst;
            }
        }

        return worst.Gap <= Tolerance * size
            ? null
            : FormattableString.Invariant(
                $"The {role} does not fit the exact solution: it is off by {worst.Gap:G3} at {Field.Place(worst.X, worst.T)} ({worst.Given:G6} given, {worst.Implied:G6} implied)."
            );
    }
}
