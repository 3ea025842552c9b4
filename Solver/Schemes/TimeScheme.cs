using Subdiffusion.Solver.Weights;

namespace Subdiffusion.Solver.Schemes;

/// <summary>
/// All that sets one case of (2.3) apart from the others. In its orders, α is the highest order of a derivative, the
/// solution behaves like t^σ near 0, and the mesh is graded by γ.
/// </summary>
internal abstract class TimeScheme
{
    public abstract Scheme Id { get; }

    /// <summary>As sweep files and result columns spell it.</summary>
    public abstract string Name { get; }

    /// <summary>Other names that a sweep file may use.</summary>
    public virtual IReadOnlyList<string> Aliases => [];

    /// <summary>As a table prints it.</summary>
    public abstract string Caption { get; }

    /// <summary>The share of f(0) + g(u⁰) − L_h(0) u⁰ that is added to the first right-hand side.</summary>
    public virtual double StartCorrection => 0;

    /// <summary>ν, at most ½, for a derivative of this order: level n takes the equation at t_{n−ν}.</summary>
    public virtual double Offset(double alpha) => 0;

    /// <summary>The weights A at these levels.</summary>
    public abstract DiscreteKernel Kernel(Levels levels);

    /// <summary>The modes that its fast history needs down to a gap. An order is null where it varies.</summary>
    public abstract int Modes(IReadOnlyList<double?> orders, int steps, double gap, double finalTime);

    /// <summary>The order where neither the solution nor the mesh holds it back.</summary>
    public abstract double BestOrder(double alpha);

    /// <summary>The order of the largest error over all levels.</summary>
    public double OrderOverTime(double alpha, double sigma, double gamma) => Math.Min(gamma * sigma, BestOrder(alpha));

    /// <summary>The order of the error at T; null where there is no ground for one.</summary>
    /// <param name="alpha">α.</param>
    /// <param name="sigma">σ.</param>
    /// <param name="gamma">γ.</param>
    /// <param name="sourcePower">
    /// The least p &gt; 0 for which the data of a linear problem have a term t^p, or any p ≥ 1 if they are smooth in t;
    /// null if that is not known.
    /// </param>
    public virtual double? OrderAtEnd(double alpha, double sigma, double gamma, double? sourcePower = null) =>
        Math.Min(gamma * (1 + (sigma - alpha)), BestOrder(alpha));

    /// <summary>The best order of the diagnostics' consistency error; null where there is no ground for one.</summary>
    public virtual double? ConsistencyOrder(double alpha) => BestOrder(alpha);

    /// <summary>gamma_opt: the least γ that gives the scheme's best order over time.</summary>
    public virtual double OptimalGrading(double alpha, double sigma) => Math.Max(1, BestOrder(alpha) / sigma);

    /// <summary>Why the scheme cannot take these derivatives, as a clause; null if it can.</summary>
    public virtual string? RefuseDerivatives(int count, bool orderVaries) => null;

    /// <summary>Why the scheme cannot take a mesh of unequal steps, as a clause; null if it can.</summary>
    public virtual string? RefuseUnequalSteps() => null;

    /// <summary>Doubts about the scheme on this mesh, as sentences.</summary>
    public virtual IEnumerable<string> Warnings(TimeMesh mesh) => [];
}
