namespace Subdiffusion.Solver.Algebra;

/// <summary>A matrix A that is known by its action, with an approximate inverse.</summary>
internal interface IPreconditionedSystem
{
    /// <summary>
    /// The weights of the inner product, in which a symmetric A and its preconditioner are self-adjoint.
    /// </summary>
    double[] Weights { get; }

    /// <summary>result ← A x.</summary>
    void Apply(double[] x, double[] result);

    /// <summary>result ← about A⁻¹ x.</summary>
    void Precondition(double[] x, double[] result);
}
