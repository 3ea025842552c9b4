using Subdiffusion.Solver.Weights;

namespace Subdiffusion.Solver.Schemes;

/// <summary>The L1 formula (3.1): a line on every step.</summary>
internal sealed class L1 : InterpolationScheme
{
    public override Scheme Id => Scheme.L1;

    public override string Name => "l1";

    public override string Caption => "L1";

    protected override Stencil PastSteps => Stencil.Line;

    protected override Stencil LastStep => Stencil.Line;

    public override double BestOrder(double alpha) => 2 - alpha;
}
