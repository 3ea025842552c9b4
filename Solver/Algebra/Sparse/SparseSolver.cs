namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Solves with a matrix that changes a little from one call to the next. The factors of an earlier matrix precondition
/// generalised conjugate residuals, and are renewed when a solve costs more than the mean since they were made.
/// </summary>
internal sealed class SparseSolver(Elimination plan, bool isSymmetric, CancellationToken cancellation)
{
    /// <summary>The most vectors that it holds.</summary>
    public const int MostVectors = 1 + Recycled + 2 * MostIterations;

    private const int MostIterations = 10;

    // So many earlier solutions are searched first.
    private const int Recycled = 5;

    // A direction that is new only by this share of itself would bring in more rounding than it removes error.
    private const double Dependent = 1e-10;

    private readonly SparseFactors _factors = new(plan, isSymmetric, cancellation);
    private readonly double[] _factored = new double[plan.Pattern.Columns.Length];
    private readonly double[] _residual = new double[plan.Pattern.Size];

    // Directions, and their images, which are orthonormal.
    private readonly List<(double[] Direction, double[] Image)> _searched = [];
    private readonly List<double[]> _solutions = [];
    private bool _areWorn = true;
    private int _solves;
    private double _work;

    public int Factorings { get; private set; }

    /// <summary>
    /// Solves at the free nodes, to a relative error of about <paramref name="tolerance"/>; x is 0 at the fixed ones.
    /// False if the matrix is singular, or nearly.
    /// </summary>
    public bool Solve(SparseMatrix matrix, double[] right, double[] x, double tolerance)
    {
        bool areOwn = AreOf(matrix);
        if (!areOwn && !_areWorn && Iterate(matrix, right, x, tolerance, areOwn) is { } iterations)
        {
            _work += iterations;
            _areWorn = iterations > _work / ++_solves;
            return true;
        }

        Factor(matrix);
        return Iterate(matrix, right, x, tolerance, areOwn: true) is not null;
    }

    /// <summary>Whether elimination meets only positive pivots, as it does if the symmetric part is definite.</summary>
    public bool IsDefinite(SparseMatrix matrix)
    {
        Factor(matrix);
        return _factors.HasPositivePivots;
    }

    private bool AreOf(SparseMatrix matrix) => Factorings > 0 && matrix.Values.AsSpan().SequenceEqual(_factored);

    private void Factor(SparseMatrix matrix)
    {
        if (AreOf(matrix))
        {
            return;
        }

        _factors.Factor(matrix);
        matrix.Values.CopyTo(_factored, 0);
        Factorings++;
        (_areWorn, _solves, _work) = (false, 1, plan.SolvesPerFactoring + 1);
    }

    /// <summary>The number of iterations; null if they do not converge.</summary>
    private int? Iterate(SparseMatrix matrix, double[] right, double[] x, double tolerance, bool areOwn)
    {
        Array.Clear(x);
        right.CopyTo(_residual, 0);
        ClearFixed(_residual);

        // Scaled to size 1, since its square may be out of range after a very short step.
        double size = Vectors.MaxAbs(_residual);
        if (size < 1e-300)
        {
            return 0;
        }

        Vectors.Scale(_residual, 1 / size);
        double goal = tolerance * Vectors.Length(_residual);
        if (!areOwn)
        {
            // Nearly dependent directions leave rounding in the running residual, so it is taken anew.
            Recycle(matrix, x, size);
            Vectors.Difference(_residual, 1 / size, right, []);
            matrix.AddProduct(-1 / size, x, _residual);
            ClearFixed(_residual);
        }

        double before = 0;
        for (int k = 0; k < MostIterations; k++)
        {
            double[] direction = Direction(k);
            _residual.CopyTo(direction, 0);
            _factors.Solve(direction);
            double error = size * Vectors.MaxAbs(direction);
            if (error > 0 && !Search(matrix, k, x, size))
            {
                return null;
            }

            // A small residual may hide a smooth error, so the error that is left is estimated too, from its fall.
            double left = Vectors.Length(_residual);
            double fall = k == 0 ? 1 : Math.Min(1, error / before);
            if (left <= goal && (areOwn || error * fall <= tolerance * Vectors.MaxAbs(x)))
            {
                Remember(x);
                return k + 1;
            }

            before = error;
        }

        return null;
    }

    /// <summary>Starts from the best combination of the last solutions.</summary>
    private void Recycle(SparseMatrix matrix, double[] x, double size)
    {
        int used = 0;
        foreach (double[] solution in _solutions)
        {
            solution.CopyTo(Direction(used), 0);
            used += Search(matrix, used, x, size) ? 1 : 0;
        }
    }

    /// <summary>The newest comes first.</summary>
    private void Remember(double[] x)
    {
        double[] kept = _solutions.Count < Recycled ? new double[x.Length] : _solutions[^1];
        _solutions.Remove(kept);
        x.CopyTo(kept, 0);
        _solutions.Insert(0, kept);
    }

    private double[] Direction(int k)
    {
        if (k == _searched.Count)
        {
            _searched.Add((new double[_residual.Length], new double[_residual.Length]));
        }

        return _searched[k].Direction;
    }

    /// <summary>Makes the residual least along direction k and those before it. False if nothing in it is new.</summary>
    private bool Search(SparseMatrix matrix, int k, double[] x, double size)
    {
        cancellation.ThrowIfCancellationRequested();
        (double[] direction, double[] image) = _searched[k];
        matrix.Multiply(direction, image);
        ClearFixed(image);
        double whole = Vectors.Length(image);
        for (int j = 0; j < k; j++)
        {
            double share = Vectors.Dot(image, _searched[j].Image);
            Vectors.AddScaled(image, -share, _searched[j].Image);
            Vectors.AddScaled(direction, -share, _searched[j].Direction);
        }

        double length = Vectors.Length(image);
        if (!(length > Dependent * whole))
        {
            return false;
        }

        Vectors.Scale(image, 1 / length);
        Vectors.Scale(direction, 1 / length);
        double step = Vectors.Dot(image, _residual);
        Vectors.AddScaled(x, step * size, direction);
        Vectors.AddScaled(_residual, -step, image);
        return true;
    }

    private void ClearFixed(double[] values)
    {
        foreach (int node in plan.FixedNodes)
        {
            values[node] = 0;
        }
    }
}
