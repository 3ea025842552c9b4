using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver;

/// <summary>
/// The discrete kernels A of (2.1) for one derivative: (3.1) for L1, (4.3)–(4.5) for FracCN, and their like for the
/// other schemes. They keep about 14 digits on any mesh.
/// </summary>
public sealed class CaputoKernel
{
    private readonly TimeScheme _scheme;

    /// <summary>The kernels of a scheme, for 0 &lt; α &lt; 1, on a mesh.</summary>
    /// <exception cref="SolveException">The scheme needs equal steps, and the mesh has others.</exception>
    public CaputoKernel(Scheme scheme, double alpha, TimeMesh mesh)
        : this(SchemeList.Of(scheme), alpha, mesh) => Scheme = scheme;

    internal CaputoKernel(TimeScheme scheme, double alpha, TimeMesh mesh, CancellationToken cancellation = default)
    {
        if (alpha is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(alpha), alpha, "α must lie strictly between 0 and 1.");
        }

        _scheme = scheme;
        Alpha = alpha;
        Derivative = new(scheme, [new(Order: alpha, Weight: 1)], mesh, cancellation);
    }

    /// <summary>The scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>The order α of the derivative.</summary>
    public double Alpha { get; }

    /// <summary>The time mesh.</summary>
    public TimeMesh Mesh => Derivative.Mesh;

    /// <summary>ν: level n approximates the derivative at t_{n−ν}.</summary>
    public double Offset => Derivative.Offset(1);

    internal TimeDerivative Derivative { get; }

    /// <summary>t_{n−ν}.</summary>
    public double OffsetTime(int n) => Derivative.OffsetTime(n);

    /// <summary>The weights at level n: element k − 1 is A^{(n)}_{n−k}, which multiplies u^k − u^{k−1}.</summary>
    public double[] Row(int n)
    {
        var row = new double[n];
        FillRow(row);
        return row;
    }

    /// <summary>The same kernels. A user's may take long over one row, and then heed this token.</summary>
    internal CaputoKernel CancelledBy(CancellationToken cancellation) =>
        _scheme.IsOwn ? new(_scheme, Alpha, Mesh, cancellation) : this;

    /// <summary>The weights at the level that has as many as <paramref name="row"/> holds.</summary>
    internal void FillRow(Span<double> row)
    {
        if (!row.IsEmpty)
        {
            Derivative.Kernel.Row(row.Length, 1, row);
        }
    }
}
