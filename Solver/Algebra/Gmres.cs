namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Restarted GMRES for any system. It is preconditioned from the left, so that its residual measures the error.
/// </summary>
internal sealed class Gmres
{
    // The true residual cannot follow the recurrence's below rounding, and is allowed this factor above the goal.
    private const double RoundingAllowance = 30;

    private readonly int _restart;
    private readonly double[] _image;
    private readonly List<double[]> _basis = [];

    // The Hessenberg matrix, a column a row, made triangular by rotations; and the right-hand side, rotated alike.
    private readonly Matrix _columns;
    private readonly (double Cos, double Sin)[] _rotations;
    private readonly double[] _right;

    public Gmres(int size)
    {
        _restart = Restart(size);
        _image = new double[size];
        _columns = new Matrix(_restart, _restart + 1);
        _rotations = new (double, double)[_restart];
        _right = new double[_restart + 1];
    }

    /// <summary>
    /// The most vectors that are held: many where they are short, since strong convection needs them.
    /// </summary>
    public static int Restart(double size) => (int)Math.Clamp(1e7 / size, 30, 200);

    /// <summary>
    /// Solves until the preconditioned residual has fallen by <paramref name="tolerance"/>; false if it does not.
    /// </summary>
    public bool Solve(IPreconditionedSystem system, double[] right, double[] x, double tolerance, int mostIterations)
    {
        Array.Clear(x);
        system.Precondition(right, Basis(0));
        double residual = Normalise(system, Basis(0));
        double goal = tolerance * residual;
        for (int iterations = 0; iterations < mostIterations; )
        {
            int taken = Cycle(system, residual, goal);
            Update(x, taken);
            iterations += taken;

            system.Apply(x, _image);
            Vectors.Difference(_image, 1, right, _image);
            system.Precondition(_image, Basis(0));
            double before = residual;
            residual = Normalise(system, Basis(0));
            if (residual <= RoundingAllowance * goal)
            {
                return true;
            }

            if (!(residual < 0.999 * before))
            {
                break;
            }
        }

        return false;
    }

    private static double Length(IPreconditionedSystem system, double[] x) =>
        Math.Sqrt(Vectors.Dot(system.Weights, x, x));

    /// <summary>
    /// Scales a residual to length 1, and returns the length that it had. After a very short step's preconditioner its
    /// square would underflow.
    /// </summary>
    private static double Normalise(IPreconditionedSystem system, double[] residual)
    {
        double size = Math.Max(Vectors.MaxAbs(residual), 1e-300);
        Vectors.Scale(residual, 1 / size);
        double length = Length(system, residual);
        Vectors.Scale(residual, 1 / length);
        return size * length;
    }

    private double[] Basis(int index)
    {
        if (index == _basis.Count)
        {
            _basis.Add(new double[_image.Length]);
        }

        return _basis[index];
    }

    /// <summary>
    /// Arnoldi's process from the first basis vector, the direction of the residual. Returns the number of its steps.
    /// </summary>
    private int Cycle(IPreconditionedSystem system, double residual, double goal)
    {
        _right[0] = residual;
        int k = 0;
        for (; k < _restart && Math.Abs(_right[k]) > goal; k++)
        {
            double[] next = Basis(k + 1);
            Span<double> column = _columns.Row(k);
            system.Apply(Basis(k), _image);
            system.Precondition(_image, next);
            for (int i = 0; i <= k; i++)
            {
                column[i] = Vectors.Dot(system.Weights, next, Basis(i));
                Vectors.AddScaled(next, -column[i], Basis(i));
            }

            column[k + 1] = Length(system, next);
            Vectors.Scale(next, 1 / column[k + 1]);
            Triangulate(column, k);
        }

        return k;
    }

    private void Triangulate(Span<double> column, int k)
    {
        for (int i = 0; i < k; i++)
        {
            (double c, double s) = _rotations[i];
            (column[i], column[i + 1]) = (c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]);
        }

        double length = double.Hypot(column[k], column[k + 1]);
        _rotations[k] = (column[k] / length, column[k + 1] / length);
        column[k] = length;
        _right[k + 1] = -_rotations[k].Sin * _right[k];
        _right[k] *= _rotations[k].Cos;
    }

    private void Update(double[] x, int steps)
    {
        for (int k = steps - 1; k >= 0; k--)
        {
            double coefficient = _right[k] / _columns[k, k];
            Vectors.AddScaled(_right.AsSpan(0, k), -coefficient, _columns.Row(k));
            Vectors.AddScaled(x, coefficient, Basis(k));
        }
    }
}
