namespace Subdiffusion.Solver.Problems;

/// <summary>Compares the data that a problem gives with those that its exact solution implies.</summary>
internal static class DataCheck
{
    private const double Tolerance = 1e-8;

    // Irregular fractions, so that no symmetry or zero of a formula hides a mismatch.
    private static readonly double[] Fractions = [0.031, 0.173, 0.311, 0.457, 0.593, 0.739, 0.877, 0.983];

    public static IEnumerable<string> Warnings(BoundProblem bound, double finalTime)
    {
        if (bound.Exact is not { } exact)
        {
            return [];
        }

        Problem problem = bound.Problem;
        double[] xs = Array.ConvertAll(Fractions, f => problem.Left + f * (problem.Right - problem.Left)), ts = Array.ConvertAll(Fractions, f => f * finalTime);
        string?[] warnings =
        [
            problem.Source is null ? null : SourceMismatch(bound, xs, ts, Size()),
            problem.Initial is null ? null : Mismatch("initial value", xs, [0], (x, _) => One(bound.Initial, x), (x, _) => One(bound.ExactAtStart, x), Size()),
            problem.LeftValue is null ? null : Mismatch("left boundary value", [problem.Left], ts, (_, t) => bound.LeftValue(t), exact.At, Size()),
            problem.RightValue is null ? null : Mismatch("right boundary value", [problem.Right], ts, (_, t) => bound.RightValue(t), exact.At, Size()),
        ];
        return warnings.OfType<string>();

        double Size() => xs.Zip(ts, (x, t) => Math.Abs(exact.At(x, t))).Where(double.IsFinite).DefaultIfEmpty().Max();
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

    private static string? Mismatch(string role, double[] xs, double[] ts, Func<double, double, double> given, Func<double, double, double> implied, double size)
    {
        (double Gap, double X, double T, double Given, double Implied) worst = default;
        foreach ((double x, double t) in xs.SelectMany(x => ts.Select(t => (x, t))))
        {
            double a = given(x, t), b = implied(x, t);
            if (double.IsFinite(a - b))
            {
                size = Math.Max(size, Math.Abs(b));
                worst = Math.Abs(a - b) > worst.Gap ? (Math.Abs(a - b), x, t, a, b) : worst;
            }
        }

        return worst.Gap <= Tolerance * size ? null : FormattableString.Invariant(
            $"The {role} does not fit the exact solution: it is off by {worst.Gap:G3} at {Field.Place(worst.X, worst.T)} ({worst.Given:G6} given, {worst.Implied:G6} implied).");
    }
}
