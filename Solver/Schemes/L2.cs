using Subdiffusion.Solver.Weights;

namespace Subdiffusion.Solver.Schemes;

/// <summary>The L2 formula: parabolas that look ahead, and the last but one of them again on the last step.</summary>
internal sealed class L2 : ParabolicScheme
{
    public override Scheme Id => Scheme.L2;

    public override string Name => "l2";

    public override string Caption => "L2";

    protected override Stencil PastSteps => Stencil.ParabolaAhead;
}
