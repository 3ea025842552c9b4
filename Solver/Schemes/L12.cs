using Subdiffusion.Solver.Weights;

namespace Subdiffusion.Solver.Schemes;

/// <summary>The L1-2 formula: a line on the first step, then parabolas that look behind.</summary>
internal sealed class L12 : ParabolicScheme
{
    public override Scheme Id => Scheme.L12;

    public override string Name => "l1-2";

    public override string Caption => "L1-2";

    protected override Stencil PastSteps => Stencil.ParabolaBehind;
}
