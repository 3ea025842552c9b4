namespace Subdiffusion.Solver.Algebra;

/// <summary>Preconditioned conjugate gradients, for a symmetric positive definite system.</summary>
internal sealed class ConjugateGradients(int size)
{
    // A solve as rough as this may end on the plain residual's fall, which spares it one of its few preconditionings.
    private const double Rough = 1e-5;

    private readonly double[] _residual = new double[size];
    private readonly double[] _direction = new double[size];
    private readonly double[] _image = new double[size];

    /// <summary>
    /// Solves until the error's energy norm has fallen by about <paramref name="tolerance"/>. Returns false if that
    /// takes too many iterations, or if the system proves indefinite.
    /// </summary>
    public bool Solve(IPreconditionedSystem system, double[] right, double[] x, double tolerance, int mostIterations)
    {
        double[] w = system.Weights;
        Array.Clear(x);
        right.CopyTo(_residual, 0);
        system.Precondition(_residual, _direction);
        double energy = Vectors.Dot(w, _residual, _direction);
        double goal = tolerance * tolerance * energy;
        double square = tolerance > Rough ? Vectors.Dot(w, _residual, _residual) : 0;
        for (int iteration = 0; iteration < mostIterations; iteration++)
        {
            system.Apply(_direction, _image);
            double curvature = Vectors.Dot(w, _direction, _image);
            if (!(curvature > 0))
            {
                return false;
            }

            Vectors.AddScaled(x, energy / curvature, _direction);
            Vectors.AddScaled(_residual, -energy / curvature, _image);
            if (tolerance > Rough)
            {
                double before = square;
                square = Vectors.Dot(w, _residual, _residual);
                if (energy * square <= goal * before)
                {
                    return true;
                }
            }

            system.Precondition(_residual, _image);
            double next = Vectors.Dot(w, _residual, _image);
            if (next <= goal)
            {
                return true;
            }

            Vectors.Combine(_direction, 1, _image, next / energy, _direction);
            energy = next;
        }

        return false;
    }
}
