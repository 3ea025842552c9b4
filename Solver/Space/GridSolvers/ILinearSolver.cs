namespace Subdiffusion.Solver.Space;

/// <summary>Solves the linear systems of one grid.</summary>
internal interface ILinearSolver
{
    /// <summary>Why <see cref="Solve"/> may fail, to follow "The step to t = … ".</summary>
    string Failure { get; }

    public static ILinearSolver For(Grid grid, CancellationToken cancellation, bool inChunks = true) =>
        grid.Directions switch
        {
            [DifferenceDirection] => new TridiagonalSolver(grid, inChunks),
            [_] => new DenseSolver(grid),
            _ => new RectangleSolver(grid, cancellation),
        };

    /// <summary>
    /// Solves (shift + A) x = right at the free nodes, with x = 0 at the fixed ones, where <paramref name="right"/> is
    /// 0 too. Returns false unless x is good to about <paramref name="tolerance"/> of its size.
    /// </summary>
    bool Solve(GridOperator a, double shift, double[] right, double[] x, double tolerance);
}
