namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Solves with a matrix that changes a little from one call to the next. The factors of an earlier matrix precondition
/// generalised conjugate residuals, and are renewed when a solve costs more than the mean since they were made.
/// </summary>
internal sealed class SparseSolver(Elimination plan, bool isSymmetric, CancellationToken cancellation)
{
    public const int MostIterations = 12;

    private readonly SparseFactors _factors = new(plan, isSymmetric, cancellation);
    private readonly double[] _factored = new double[plan.Pattern.Columns.Length];
    private readonly double[] _residual = new double[plan.Pattern.Size];

    // Directions, and their images, which are orthonormal.
    private readonly List<(double[] Direction, double[] Image)> _searched = [];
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
        (double first, double before) = (0, 0);
        for (int k = 0; k < MostIterations; k++)
        {
            double error = Search(matrix, k);
            (double[] direction, double[] image) = _searched[k];
            double step = Vectors.Dot(image, _residual);
            if (!double.IsFinite(step))
            {
                return null;
            }

            Vectors.AddScaled(x, step * size, direction);
            Vectors.AddScaled(_residual, -step, image);

            // A small residual may hide a smooth error, so the error that is left is estimated too, from its fall.
            first = k == 0 ? error : first;
            double left = Vectors.Length(_residual);
            bool isAccurate = areOwn || left <= 1e-3 * goal || (k > 0 && error * (error / before) <= tolerance * first);
            if (left <= goal && isAccurate)
            {
                return k + 1;
            }

            before = error;
        }

        return null;
    }

    /// <summary>Makes direction k from the residual. Returns the size of the error, as the factors see it.</summary>
    private double Search(SparseMatrix matrix, int k)
    {
        if (k == _searched.Count)
        {
            _searched.Add((new double[_residual.Length], new double[_residual.Length]));
        }

        (double[] direction, double[] image) = _searched[k];
        _residual.CopyTo(direction, 0);
        _factors.Solve(direction);
        double error = Vectors.MaxAbs(direction);
        matrix.Multiply(direction, image);
        ClearFixed(image);
        for (int j = 0; j < k; j++)
        {
            double share = Vectors.Dot(image, _searched[j].Image);
            Vectors.AddScaled(image, -share, _searched[j].Image);
            Vectors.AddScaled(direction, -share, _searched[j].Direction);
        }

        double scale = 1 / Vectors.Length(image);
        Vectors.Scale(image, scale);
        Vectors.Scale(direction, scale);
        return error;
    }

    private void ClearFixed(double[] values)
    {
        foreach (int node in plan.FixedNodes)
        {
            values[node] = 0;
        }
    }
}
