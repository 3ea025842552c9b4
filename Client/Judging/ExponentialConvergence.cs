using Subdiffusion.Solver;
using Subdiffusion.Solver.Checks;

namespace Subdiffusion.Client.Judging;

/// <summary>A spectral series along M, whose error should fall like e^−cM. Its order then grows with M.</summary>
internal static class ExponentialConvergence
{
    /// <summary>No order that a corner or a kink leaves is this high.</summary>
    private const double BeyondAlgebraic = 8;

    public static bool Applies(Evidence evidence) =>
        evidence is { Series.RefinesSpace: true, RefinesTime: false, Finest.Point.Spec.Space: SpaceMethod.Spectral };

    public static Judgement Of(Evidence evidence)
    {
        // By halves of the series, since a symmetric solution gains nothing from every other degree.
        Sample[] samples = evidence.Samples;
        Sample middle = samples[(samples.Length - 1) / 2];
        double late = evidence.OrderBetween(middle, evidence.Finest);
        bool quickens = samples.Length > 2 && late > 3 && late > 1.2 * evidence.OrderBetween(samples[0], middle);
        if (quickens || late > BeyondAlgebraic)
        {
            return new(Verdict.Sharp);
        }

        Examination problem = evidence.Problem;
        if (problem.Equation.Exact is null && RoughData.Excuse(evidence) is { } rough)
        {
            return rough;
        }

        if (ThinLayers.Excuse(evidence) is { } layers)
        {
            return layers;
        }

        int degree = evidence.Finest.Size;
        string goOn = $"go on to {Wording.Set("M", degree, degree * 3 / 2, degree * 2)}";
        return late > 0
            ? new(Verdict.Approaching, Advice: $"The error falls, but not yet exponentially; {goOn}.")
            : new(
                Verdict.Diverging,
                Advice: $"The error does not fall with the degree; {goOn}, or take `space=differences`."
            );
    }
}
