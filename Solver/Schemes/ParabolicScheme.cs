using Subdiffusion.Solver.Weights;
using static System.FormattableString;

namespace Subdiffusion.Solver.Schemes;

/// <summary>A scheme with ν = 0 and a parabola on the last step too, which gives it order 3 − α.</summary>
internal abstract class ParabolicScheme : InterpolationScheme
{
    /// <summary>
    /// A parabola carries the slope of a short step across the long one after it. At this τ_{k+1}/τ_k, which a graded
    /// mesh passes after γ = 5, the error for u = t^α with α ≤ 0.3 is some 15 times that of L1, and it grows from
    /// there.
    /// </summary>
    private const double SafeGrowth = 32;

    protected override Stencil LastStep => Stencil.ParabolaBehind;

    public override double BestOrder(double alpha) => 3 - alpha;

    public override IEnumerable<string> Warnings(TimeMesh mesh)
    {
        double growth = 0;
        for (int k = 1; k < mesh.Steps; k++)
        {
            growth = Math.Max(growth, mesh.Step(k + 1) / mesh.Step(k));
        }

        if (growth > SafeGrowth)
        {
            yield return Invariant($"A step is {growth:G4} times the one before it. The parabolas of {Caption} ")
                + "overshoot there, and the error may be far larger than L1's. Keep gamma to 5, or use l1 or fraccn.";
        }
    }
}
