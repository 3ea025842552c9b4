using Subdiffusion.Solver.Weights;

namespace Subdiffusion.Solver.Schemes;

/// <summary>A scheme that takes the Caputo derivative of a piecewise interpolant, on any mesh.</summary>
internal abstract class InterpolationScheme : TimeScheme
{
    /// <summary>The interpolant at level n on the steps k &lt; n. One that looks behind needs ν = 0.</summary>
    protected abstract Stencil PastSteps { get; }

    /// <summary>The interpolant at level n on step n, which cannot look ahead.</summary>
    protected abstract Stencil LastStep { get; }

    public override DiscreteKernel Kernel(Levels levels) => new InterpolationKernel(levels, PastSteps, LastStep);

    public override int Modes(IReadOnlyList<double?> orders, int steps, double gap, double finalTime) =>
        ExponentialSum.Count(ExponentialSum.SoleOrder(orders), gap, finalTime);
}
