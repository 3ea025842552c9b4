using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>A time that steps must not pass over.</summary>
/// <param name="Time">Just before a break of the data, or the top of a pulse.</param>
/// <param name="IsSwitch">Whether the solution starts anew there, as singular as at t = 0.</param>
internal readonly record struct Landmark(double Time, bool IsSwitch);

internal static class Landmarks
{
    /// <summary>A level lies this share before a break, so that rounding cannot give it the later value.</summary>
    public const double Margin = 1e-15;

    /// <summary>In order, and ending with T.</summary>
    public static Landmark[] Of(Equation equation)
    {
        double finalTime = equation.Region.Time.To;
        var features = new DataFeatures(
            equation.Formulas.Where(datum => datum.Formula.HasT && !datum.Formula.Has(Variables.State)),
            equation.Region
        );
        IEnumerable<Landmark> found = features
            .Breaks.Where(rough => rough.Along.IsTime)
            .Select(rough => new Landmark(rough.Break.Place * (1 - Margin), rough.Break.Order < 1 - 0.01))
            .Concat(
                features
                    .Peaks.Where(peak => peak.Along.IsTime)
                    .Select(peak => new Landmark(peak.Point.T, IsSwitch: false))
            );

        // Several data may break at one time.
        List<Landmark> marks = [];
        foreach (
            Landmark mark in found
                .Where(mark => mark.Time > 0 && mark.Time < (1 - 1e-9) * finalTime)
                .OrderByDescending(mark => mark.IsSwitch)
        )
        {
            if (marks.TrueForAll(other => Math.Abs(other.Time - mark.Time) > 1e-11 * mark.Time))
            {
                marks.Add(mark);
            }
        }

        return [.. marks.OrderBy(mark => mark.Time), new(finalTime, IsSwitch: false)];
    }
}
