using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Diagnosis;

namespace Subdiffusion.Client.Judging;

/// <summary>A strong reaction or convection makes layers of the solution that the grids do not yet resolve.</summary>
internal static class ThinLayers
{
    /// <summary>For a series that falls short.</summary>
    public static Judgement? Excuse(Evidence evidence)
    {
        if (!evidence.RefinesSpace)
        {
            return null;
        }

        double width = Rates.LayerWidth(evidence.Problem.Equation);
        double spacing = evidence.Problem.Region.Space.Max(side => side.Length) / evidence.Previous.Point.M;
        if (!(2 * spacing > width))
        {
            return null;
        }

        double needed = Math.Ceiling(Wording.RoundedUp(4 * evidence.Previous.Size * spacing / width));
        string mend = Wording.Doublings(evidence.Axis, needed, Limits.MaxIntervals) ?? "a larger diffusivity";
        return new(
            Verdict.TooCoarse,
            Advice: $"The reaction or the velocity makes layers about {Wording.Number(width)} wide, "
                + $"which these grids do not yet resolve; take {mend}."
        );
    }
}
