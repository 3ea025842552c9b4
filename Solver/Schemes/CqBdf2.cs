namespace Subdiffusion.Solver.Schemes;

/// <summary>Convolution quadrature by BDF2, δ = (1 − ζ)(3 − ζ)/2.</summary>
internal class CqBdf2 : QuadratureScheme
{
    public override Scheme Id => Scheme.CqBdf2;

    public override string Name => "cq-bdf2";

    public override string Caption => "CQ-BDF2";

    protected override double ParasiticRoot => 1.0 / 3;

    public override double BestOrder(double alpha) => 2;
}
