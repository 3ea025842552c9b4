using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Schemes;

namespace Subdiffusion.Solver.Time;

/// <summary>One term q(t) D_t^α(t), as formulas in t alone.</summary>
internal sealed record DerivativeTerm(Expr Order, Expr Weight);

/// <summary>Σ q D_t^α, as a scheme discretises it on a mesh.</summary>
internal sealed class TimeDerivative(Scheme scheme, IReadOnlyList<DerivativeTerm> terms, TimeMesh mesh)
{
    public CaputoKernel Kernel { get; } = new(scheme, ((Number)terms.Single().Order).Value, mesh);

    public TimeMesh Mesh => mesh;

    /// <summary>The share of f(0) + g(u⁰) − L_h(0) u⁰ that the scheme adds to its first right-hand side.</summary>
    public double StartCorrection => SchemeList.Of(scheme).StartCorrection;

    /// <summary>Doubts about this scheme on this mesh.</summary>
    public IEnumerable<string> Warnings => SchemeList.Of(scheme).Warnings(mesh);

    /// <summary>ν: level n takes the equation at t_{n−ν}.</summary>
    public double Offset(int n) => n > 0 ? Kernel.Offset : 0;

    /// <summary>t_{n−ν}.</summary>
    public double OffsetTime(int n) => Kernel.OffsetTime(n);
}
