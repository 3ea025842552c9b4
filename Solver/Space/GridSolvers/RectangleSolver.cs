using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Solves on a rectangle by diagonalising its two directions: directly where that is exact, and else as a
/// preconditioner.
/// </summary>
internal sealed class RectangleSolver(Grid grid, CancellationToken cancellation) : ILinearSolver, IPreconditionedSystem
{
    private const int MostIterations = 10_000;

    private SeparableOperator? _separable;
    private ScaledPreconditioner? _preconditioner;
    private ConjugateGradients? _conjugateGradients;
    private Gmres? _gmres;
    private double[]? _scaledRight;

    // The system that is being solved.
    private GridOperator? _operator;
    private double _shift;

    public string Failure { get; private set; } = "";

    public double[] Weights => grid.Weights;

    public bool Solve(GridOperator a, double shift, double[] right, double[] x, double tolerance)
    {
        _separable ??= new SeparableOperator(a, cancellation);
        if (a.IsSeparable)
        {
            Failure = "has no finite solution: its matrix is singular";
            double s = (shift + a.Decay[0]) / a.Diffusivity[0][0];
            _separable.Solve(s, right, x);
            return !_separable.IsSingular(s) && Vectors.FirstNotFinite(x) < 0;
        }

        Failure = "was not solved: the iteration on the rectangle does not converge";
        _preconditioner ??= new ScaledPreconditioner(_separable, grid);
        _preconditioner.Prepare(a, shift);
        _operator = a;
        _shift = shift;

        // At unit size, so that no square leaves the range of doubles.
        double size = Vectors.MaxAbs(right);
        if (size < 1e-300)
        {
            Array.Clear(x);
            return true;
        }

        _scaledRight ??= new double[grid.Count];
        Vectors.Difference(_scaledRight, 1 / size, right, []);
        bool solved = Iterate(a.IsSymmetric, _scaledRight, x, tolerance);
        Vectors.Scale(x, size);
        return solved;
    }

    public void Apply(double[] x, double[] result) => _operator!.Apply(_shift, x, result);

    public void Precondition(double[] x, double[] result)
    {
        cancellation.ThrowIfCancellationRequested();
        _preconditioner!.Apply(x, result);
    }

    // Conjugate gradients give up on a symmetric system that proves indefinite, and GMRES takes over.
    private bool Iterate(bool symmetric, double[] right, double[] x, double tolerance)
    {
        if (symmetric)
        {
            _conjugateGradients ??= new ConjugateGradients(grid.Count);
            if (_conjugateGradients.Solve(this, right, x, tolerance, MostIterations))
            {
                return true;
            }
        }

        _gmres ??= new Gmres(grid.Count);
        return _gmres.Solve(this, right, x, tolerance, MostIterations);
    }
}
