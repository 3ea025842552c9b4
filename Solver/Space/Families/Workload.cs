using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// What stepping one problem on one grid is expected to take on one core. The times are fitted to the benchmarks, to
/// within a factor of about two; the memory is an upper bound, counted in vectors.
/// </summary>
/// <param name="Shape">The problem.</param>
/// <param name="Space">Its discretisation.</param>
/// <param name="Linearization">The treatment of its nonlinear term.</param>
/// <param name="Steps">N.</param>
/// <param name="Intervals">M.</param>
internal readonly record struct Workload(
    ProblemShape Shape,
    SpaceFamily Space,
    Linearization Linearization,
    double Steps,
    double Intervals
)
{
    /// <summary>A basis may take this share of what the full grid would. The rest is room for a wrong estimate.</summary>
    public const double BasisShare = 0.8;

    public const int LeastNodesForBasis = 256;

    // A solve that is not told how many share its basis reckons with these.
    private const int UsualSharers = 16;

    // About so many of the solves on an interval add vectors of their own.
    private const double EnrichingShare = 0.4;

    // The work of a step that does not grow with the grid: on the full grid, and on a reduced basis.
    private const double StepSeconds = 1.5e-6;
    private const double ReducedStepSeconds = 3e-6;

    // A grid that leaves room for fewer vectors than this is not worth trying a basis on.
    private const int SmallestUsefulBasis = 40;

    /// <summary>See <see cref="SolveRequest.Sharers"/>. Whether a basis is at hand must not decide which space runs.</summary>
    public int Sharers { get; init; }

    public double Nodes => Solver.Nodes;

    public BasisCost BasisCost =>
        new(Nodes, Shape.Dimension == 1 ? Solver.Seconds + 3e-9 * Nodes : (Shape.IsDirect ? 1 : 4) * Solver.Seconds);

    /// <summary>Whether the sizes leave a reduced basis a chance, whatever the problem.</summary>
    public bool HasRoomForBasis => Nodes >= LeastNodesForBasis && Basis.LargestSize(Nodes) >= SmallestUsefulBasis;

    /// <summary>With the fast history.</summary>
    public double FullGridSeconds =>
        SetUpSeconds
        + Steps
            * (
                StepSeconds * (Shape.Histories + Shape.Terms) / 2 + Nodes * NodeSeconds + SolvesPerStep * Solver.Seconds
            );

    /// <summary>What the direct history adds to that: every weight, and every increment, at every level.</summary>
    public double DirectHistorySeconds => Steps * Steps * (2e-8 * Shape.Terms + 1.5e-10 * Nodes * Shape.Histories);

    /// <summary>With its share of the basis.</summary>
    public double ReducedSeconds
    {
        get
        {
            if (Shape.Dimension == 1)
            {
                // Each product in the data asks for some thirty vectors. An exact one makes two of the source.
                double products = Shape.HasExact ? Shape.Sources / 2.0 : Shape.Sources + Shape.SideProducts;
                double r = Math.Min(15 + 35 * Math.Max(1, products), Basis.LargestSize(Nodes) * 3 / 4);
                return BasisCost.Training(r) / (Sharers > 0 ? Sharers : UsualSharers)
                    + BasisCost.Pass(r, Steps)
                    + EnrichingShare * Math.Min(BasisCost.Enrichment(r, Steps), FullGridSeconds);
            }

            // Most of a rectangle's basis is the solve's own, and takes some ten passes.
            return SetUpSeconds
                + 0.01
                + 3e-6 * Nodes
                + (Shape.IsDirect ? 50 : 150) * Solver.Seconds
                + 10 * Steps * ReducedStepSeconds;
        }
    }

    /// <summary>
    /// Each vector of a basis comes with its image, and with its slopes while the norms are factored.
    /// </summary>
    public double ReducedBytes =>
        Bytes(4 * Basis.LargestSize(Nodes) + 3 * (Shape.Vectors + Shape.SideProducts) + 50) + Solver.MatrixBytes + 3e7;

    private SolverCost Solver => Space.Cost(Shape, Intervals);

    private bool IsIterated => Shape.IsNonlinear && Linearization is Linearization.None or Linearization.Newton;

    private double SetUpSeconds =>
        Solver.SetUpSeconds ?? 1e-7 * Nodes + (Shape.Dimension == 2 ? 1.5e-9 * Math.Pow(Intervals, 3) : 0);

    /// <summary>The history, the formulas, and the passes over vectors; slower once they have left the cache.</summary>
    private double NodeSeconds =>
        Shape.SecondsPerNode + ((Solver.IsFused ? 0 : 3.5e-9) + 4e-9 * Shape.Histories) * (Nodes > 50_000 ? 1.5 : 1);

    /// <summary>Solves on an interval; on a rectangle, applications of the preconditioner.</summary>
    private double SolvesPerStep
    {
        get
        {
            double newton = IsIterated && Linearization == Linearization.None ? 3 : 1;
            bool iterates = Shape.Dimension == 2 && (IsIterated || !Shape.IsDirect);
            return newton * (iterates ? 15 / Math.Sqrt(newton) : 1);
        }
    }

    /// <summary>
    /// Whether a reduced basis applies and is cheaper, for this solve and the finer one that it is measured against.
    /// </summary>
    public bool PrefersBasis(Workload? fine) =>
        Space.SharesBases
        && Shape.Separates
        && (fine is not null || Shape.ExactSeparates)
        && HasRoomForBasis
        && fine is not { HasRoomForBasis: false }
        && ReducedSeconds + (fine?.ReducedSeconds ?? 0) < BasisShare * (FullGridSeconds + (fine?.FullGridSeconds ?? 0));

    /// <summary><paramref name="history"/> is the number of vectors that one history holds.</summary>
    public double FullGridBytes(double history, bool measuresReference)
    {
        double work = Solver.Vectors;
        if (Shape.Dimension == 2)
        {
            work += IsIterated || !Shape.IsDirect ? 10 + Gmres.Restart(Nodes) : 0;
        }

        work += measuresReference ? 12 * Shape.Dimension : 0;
        return Workspace.MostBytesFor(
                Bytes(work + Shape.Vectors + Shape.Histories * history + 4 * (Shape.Histories - 1))
            ) + Solver.MatrixBytes;
    }

    private double Bytes(double vectors) => 8 * vectors * (Nodes + 48);
}
