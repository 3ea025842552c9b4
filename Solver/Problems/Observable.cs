namespace Subdiffusion.Solver.Problems;

/// <summary>Stored by number, so a new one goes at the end.</summary>
internal enum ObservableKind
{
    Integral,
    Max,
    Min,
    At,
}

/// <summary>A quantity of the solution, in plain values that a work item can carry.</summary>
/// <param name="Kind">How it becomes one number.</param>
/// <param name="Formula">In its standard spelling; <c>u</c> for a value at a point.</param>
/// <param name="Point">That point's coordinates.</param>
/// <param name="IsNorm">Whether its gap to the reference's value is measured.</param>
internal sealed record Observable(ObservableKind Kind, string Formula, double[]? Point = null, bool IsNorm = false)
{
    /// <summary>The names in its formula that are no parameters.</summary>
    public static string[] Variables(int dimension) =>
        dimension == 1 ? ["x", "t", "u", "u_x", "grad2"] : ["x", "y", "t", "u", "u_x", "u_y", "grad2"];
}
