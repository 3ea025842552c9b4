using Subdiffusion.Solver.Weights;
using static System.FormattableString;

namespace Subdiffusion.Solver.Schemes;

/// <summary>
/// Fractional Crank–Nicolson: Alikhanov's formula (4.2), at the offset where the last step needs no parabola.
/// </summary>
internal sealed class FracCN : InterpolationScheme
{
    /// <summary>The largest τ_k/τ_{k+1} for which it is proved stable (assumption A3r).</summary>
    private const double ProvenStepRatio = 1.75;

    public override Scheme Id => Scheme.FracCN;

    public override string Name => "fraccn";

    public override IReadOnlyList<string> Aliases => ["alikhanov", "l2-1sigma"];

    public override string Caption => "FracCN";

    protected override Stencil PastSteps => Stencil.ParabolaAhead;

    protected override Stencil LastStep => Stencil.Line;

    public override double Offset(double alpha) => alpha / 2;

    // The formula has order 3 − α, but u^{n−ν} is read off a line.
    public override double BestOrder(double alpha) => 2;

    public override double? ConsistencyOrder(double alpha) => 3 - alpha;

    public override string? RefuseDerivatives(int count, bool orderVaries) =>
        count > 1 ? $"{Name} takes one derivative only, since its offset is half the order; use l1 or l2" : null;

    public override IEnumerable<string> Warnings(TimeMesh mesh)
    {
        if (mesh.MaxStepRatio is { } ratio && ratio > ProvenStepRatio * (1 + 1e-12))
        {
            yield return Invariant($"The step ratio τ_k/τ_(k+1) reaches {ratio:G4}; ")
                + "FracCN is proved stable only up to 7/4.";
        }
    }
}
