using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Judging;

/// <summary>A control series: a study's two-mesh errors at its last two sizes and beyond, with the other size kept small.</summary>
internal static class Continuation
{
    /// <summary>Doubles the size until the errors suffice, turn to rounding, or would take too long.</summary>
    public static ErrorSeries Of(Evidence evidence, SolveSpec spec, double expected, Func<ErrorSeries, bool> until)
    {
        var samples = new List<Sample>();
        var control = new ErrorSeries(samples, expected) { HasTheorem = true };
        for (double size = evidence.Previous.Size; size <= Limits.MaxIntervals && !until(control); size *= 2)
        {
            if (evidence.Controls.Solve(At(evidence, spec, size)) is not { } result)
            {
                break;
            }

            double error = evidence.Measure.Absolute(result, evidence.Measure.Norm);
            if (error <= evidence.Scale.InNorm(1e-11 * result.SolutionSize, steepness: 10))
            {
                break;
            }

            samples.Add(new(size, error));
        }

        return control;
    }

    /// <summary>The most that a control falls short by, up to twice the series' finest size.</summary>
    public static double Shortfall(ErrorSeries control, Evidence evidence) =>
        control
            .Samples.Zip(control.Samples.Skip(1))
            .Where(pair => pair.First.Size <= evidence.Finest.Size)
            .Max(pair => control.Expected!.Value - control.OrderBetween(pair.First, pair.Second));

    private static SolveSpec At(Evidence evidence, SolveSpec spec, double size)
    {
        if (evidence.Prediction.IsTied)
        {
            double other =
                Math.Pow(size / evidence.Finest.Size, evidence.Prediction.Tie)
                * (evidence.Series.RefinesSpace ? spec.Steps : spec.Intervals);
            (double steps, double intervals) = evidence.Series.RefinesSpace ? (other, size) : (size, other);
            return Probes.Plain(spec) with
            {
                Steps = (int)Math.Round(steps),
                Intervals = (int)Math.Round(intervals),
                Reference = spec.Reference == ErrorReference.Exact ? spec.Reference : ErrorReference.FinerInBoth,
            };
        }

        return evidence.Series.RefinesSpace
            ? Probes.Plain(spec) with
            {
                Intervals = (int)size,
                Steps = Math.Min(spec.Steps, 16),
                Reference = ErrorReference.FinerInSpace,
            }
            : Controls.OnSmallGrid(spec) with
            {
                Steps = (int)size,
                Reference = ErrorReference.FinerInTime,
            };
    }
}
