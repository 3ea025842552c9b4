namespace Subdiffusion.Solver.Space;

/// <summary>
/// What the parts of a solve on a reduced basis of r vectors take, in the seconds of a <c>Workload</c>. They are counted
/// and not timed, so that a busy machine gives the same results.
/// </summary>
/// <param name="Nodes">Those of the full grid.</param>
/// <param name="SolveSeconds">One rough solve on the full grid.</param>
internal readonly record struct BasisCost(double Nodes, double SolveSeconds)
{
    /// <summary>One more vector: a residual, a solve, and Gram–Schmidt.</summary>
    public double Vector(double r) => SolveSeconds + Nodes * (2e-8 + 8e-10 * r);

    /// <summary>Diagonalising the small problem.</summary>
    public static double Modes(double r) => 1.2e-9 * r * r * r;

    /// <summary>The factors of the norms, which any new vector makes void.</summary>
    public double Norms(double r) => Nodes * r * (6e-9 + 3e-10 * r);

    /// <summary>Stepping from 0 to T.</summary>
    public double Pass(double r, double steps) => 1.5e-4 + 6e-10 * Nodes * r + steps * (7e-7 + 3e-8 * r);

    /// <summary>The shared basis, with its norms.</summary>
    public double Training(double r) => r * (Vector(r / 2) + Modes(r) / 6 + 4e-5) + Norms(r);

    /// <summary>What a solve's own vectors mostly take: a handful, in three rounds, and then another pass.</summary>
    public double Enrichment(double r, double steps) => 6 * Vector(r) + 3 * Modes(r) + 4 * Pass(r, steps) + Norms(r);
}
