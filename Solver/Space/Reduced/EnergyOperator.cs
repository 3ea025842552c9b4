using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// E = L_h + s₀ on the full grid, with s₀ so large that E is positive definite. Belongs to one thread.
/// </summary>
internal sealed class EnergyOperator
{
    // A vector for the basis need only point the right way.
    private const double Roughly = 1e-3;

    private readonly ILinearSolver _solver;

    public EnergyOperator(BoundProblem problem, Grid grid)
    {
        Cancellation = problem.Cancellation;

        // With elimination in chunks, a basis for data with jumps can fail to prove itself.
        _solver = ILinearSolver.For(grid, problem.Cancellation, inChunks: false);
        var equation = new GridEquation(problem, grid);
        equation.MoveTo(problem.FinalTime);
        Operator = equation.Operator;

        // On a constant the differences vanish, which leaves −c and the sides' transfer.
        var ones = new double[grid.Count];
        Array.Fill(ones, 1);
        Absorption = new double[grid.Count];
        Operator.Apply(0, ones, Absorption);
        Shift = Math.Max(0, -Vectors.Range(Absorption).Least) + SlowestRate(problem.FinalTime);
        Operator.Apply(Shift, ones, Absorption);
    }

    public GridOperator Operator { get; }

    public Grid Grid => Operator.Grid;

    public CancellationToken Cancellation { get; }

    /// <summary>s₀.</summary>
    public double Shift { get; }

    /// <summary>The part of E that has no derivative.</summary>
    public double[] Absorption { get; }

    /// <summary>A vector for passing use.</summary>
    public double[] Scratch => field ??= new double[Grid.Count];

    /// <summary>
    /// About the least that D^α comes to over [0, T], whatever α is; in powers of 4, so that nearby T share a basis.
    /// </summary>
    public static double SlowestRate(double finalTime) => Math.ScaleB(1, -2 * Math.Max(0, Math.ILogB(finalTime) / 2));

    /// <summary>E v.</summary>
    public double[] Apply(double[] v)
    {
        var image = new double[v.Length];
        Operator.Apply(Shift, v, image);
        return image;
    }

    /// <summary>(E + σ)⁻¹ load, roughly where the solver iterates.</summary>
    public double[] Solve(double sigma, double[] load, double tolerance = Roughly)
    {
        Cancellation.ThrowIfCancellationRequested();
        var solution = new double[load.Length];
        return _solver.Solve(Operator, Shift + sigma, load, solution, tolerance)
            ? solution
            : throw new SolveException($"A solve for the basis {_solver.Failure}.");
    }

    /// <summary>Σ w a b.</summary>
    public double Dot(double[] a, double[] b) => Vectors.Dot(Grid.Weights, a, b);
}
