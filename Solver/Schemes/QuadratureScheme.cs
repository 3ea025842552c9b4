using Subdiffusion.Solver.Weights;

namespace Subdiffusion.Solver.Schemes;

/// <summary>
/// Convolution quadrature: A_m is τ^−α times the coefficient of ζ^m in δ(ζ)^α/(1 − ζ), where
/// δ(ζ) = (1 − ζ)(1 − ρζ)/(1 − ρ) is the symbol of a backward difference formula.
/// </summary>
internal abstract class QuadratureScheme : TimeScheme
{
    /// <summary>ρ, the second root of the formula's characteristic polynomial, from 0 to ⅓.</summary>
    protected abstract double ParasiticRoot { get; }

    public override DiscreteKernel Kernel(Levels levels) => new QuadratureKernel(levels, ParasiticRoot);

    public override int Modes(IReadOnlyList<double?> orders, int steps, double gap, double finalTime) =>
        QuadratureModes.Count(ParasiticRoot, steps);

    public override double OptimalGrading(double alpha, double sigma) => 1;

    public override string? RefuseDerivatives(int count, bool orderVaries) =>
        orderVaries
            ? $"{Name} is a convolution quadrature, and cannot take an order that varies in t; use l1 or l2"
            : null;

    public override string? RefuseUnequalSteps() =>
        $"{Name} is a convolution quadrature, and needs equal steps; use the graded mesh with gamma = 1";
}
