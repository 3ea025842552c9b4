namespace Subdiffusion.Solver.Schemes;

/// <summary>Convolution quadrature by BDF2, with half of D_t^α u(0) added to the first right-hand side.</summary>
internal sealed class CqBdf2Corrected : CqBdf2
{
    public override Scheme Id => Scheme.CqBdf2Corrected;

    public override string Name => "cq-bdf2-corrected";

    public override string Caption => "corrected CQ-BDF2";

    public override double StartCorrection => 0.5;

    public override double? OrderAtEnd(double alpha, double sigma, double gamma, double? sourcePower = null)
    {
        // The correction cures the term t^α and no other. The data's own first power of t is then what is left.
        if (Math.Abs(sigma - alpha) <= 1e-12)
        {
            return sourcePower is { } power ? Math.Min(1 + power, BestOrder(alpha)) : null;
        }

        // Above α the correction is zero, and below it f(0) is not finite.
        return sigma > alpha ? base.OrderAtEnd(alpha, sigma, gamma) : null;
    }
}
