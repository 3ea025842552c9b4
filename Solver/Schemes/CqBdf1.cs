namespace Subdiffusion.Solver.Schemes;

/// <summary>Convolution quadrature by backward Euler, δ = 1 − ζ: the Grünwald–Letnikov formula on u − u⁰.</summary>
internal sealed class CqBdf1 : QuadratureScheme
{
    public override Scheme Id => Scheme.CqBdf1;

    public override string Name => "cq-bdf1";

    public override string Caption => "CQ-BDF1";

    protected override double ParasiticRoot => 0;

    public override double BestOrder(double alpha) => 1;
}
