namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// A function is not smooth where <paramref name="Switch"/> is 0. The formula round it may be smoother there, as <c>x*step(x)</c> is.
/// </summary>
internal sealed record Break(Expr Switch)
{
    /// <summary>The breaks of all parts of a bound formula, each once. Elsewhere it is smooth where finite.</summary>
    public static IEnumerable<Break> In(Expr formula) =>
        formula.Calls().Select(call => call.Function.Break?.Invoke(call)).OfType<Break>().Distinct();
}
