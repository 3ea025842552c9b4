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

        // An exact solution has the layers that it has, and the examination of its formula finds them.
        if (!(2 * spacing > width) || evidence.Problem.Equation.Exact is not null && evidence.Errors.FallsSteadily)
        {
            return null;
        }

        double needed = Math.Ceiling(Wording.RoundedUp(4 * evidence.Previous.Size * spacing / width));
        string mend = Proposal.Doublings(evidence, needed).Overrides(evidence)
            ?? $"a larger diffusivity, since {Wording.NoRemedy} within the limits";
        return new(
            Verdict.TooCoarse,
            Advice: $"The reaction or the velocity makes layers about {Wording.Number(width)} wide, "
                + $"which these grids do not yet resolve; take {mend}."
        );
    }
}
