namespace Subdiffusion.Solver.Formulas;

/// <summary>How a function fails to be smooth.</summary>
internal enum BreakKind
{
    /// <summary>The value jumps.</summary>
    Jump,

    /// <summary>The slope jumps.</summary>
    Kink,

    /// <summary>A fractional power: some derivative is unbounded, and the switch may only touch 0.</summary>
    Root,
}

/// <summary>
/// A function is not smooth where <paramref name="Switch"/> is 0. The formula round it may be smoother there than
/// <paramref name="Kind"/> says, as <c>x*step(x)</c> is.
/// </summary>
internal sealed record Break(Expr Switch, BreakKind Kind)
{
    /// <summary>The breaks of all parts of a bound formula, each once. Elsewhere it is smooth where finite.</summary>
    public static IEnumerable<Break> In(Expr formula) =>
        formula.Calls().Select(call => call.Function.Break?.Invoke(call)).OfType<Break>().Distinct();
}
