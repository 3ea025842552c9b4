using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>
/// A sum of powers of t has no breaks or peaks after t = 0. It is also what differs across most sweeps, so what is
/// found of a formula without it serves them all.
/// </summary>
internal static class PlainPowers
{
    /// <summary>The formula less the factors that are such sums; 1 if nothing else is left.</summary>
    public static Expr Without(Expr formula) =>
        formula switch
        {
            _ when AreAllOf(formula) => 1,
            Call { Function.Name: "*" } product when AreAllOf(product[0]) => Without(product[1]),
            Call { Function.Name: "*" } product when AreAllOf(product[1]) => Without(product[0]),
            _ => formula,
        };

    private static bool AreAllOf(Expr formula) =>
        !formula.HasSpace
        && formula switch
        {
            Call { Function.Name: "+" or "-" or "*" } call => call.Arguments.All(AreAllOf),
            Call { Function.Name: "/", Arguments: [var top, Number] } => AreAllOf(top),
            Call { Function.Name: "^", Arguments: [Name, Number] } => true,
            _ => formula is not Call,
        };
}
