using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;

namespace Subdiffusion.Client.Judging;

/// <summary>A solved point. Its error is in the sweep's first norm and its measure.</summary>
internal sealed record SolvedPoint(Point Point, Outcome Outcome, double Size, double Error) : Sample(Size, Error)
{
    public SolveResult Result => Outcome.Result!;

    public double FirstStep => Point.Spec.MeshFamily.FirstStep(Point.Spec.MeshSettings);
}

/// <summary>All that is known of one series: its errors, what its formulas say, and what theory predicts.</summary>
internal sealed record Evidence(Series Series, ErrorMeasure Measure, ErrorScale Scale, Prediction Prediction)
{
    public Examination Problem => Scale.Problem;

    public required Controls Controls { get; init; }

    /// <summary>A point of each scheme and space in the sweep, all of which an override would change.</summary>
    public required IReadOnlyList<Point> Kinds { get; init; }

    /// <summary>At least one, in order of size.</summary>
    public required SolvedPoint[] Samples { get; init; }

    public required CrossError? Cross { get; init; }

    /// <summary>What the rule sees of it.</summary>
    public ErrorSeries Errors =>
        new(Samples, Prediction.Order)
        {
            IsAlongSpace = Series.RefinesSpace,
            HasTheorem = !IsUsers && !Prediction.IsClaimed,
            IsExponential = !RefinesTime && !Prediction.IsClaimed && Spec.SpaceFamily.IsSpectral,
            FineSize = Series.RefinesSpace ? Spec.FineIntervals : Spec.FineSteps,
            LeastCorrected = IsSigmaInDoubt ? 0.01 : Prediction.Order ?? 0,
        };

    public SolvedPoint Finest => Samples[^1];

    /// <summary>The coarser of the two points that give the order.</summary>
    public SolvedPoint Previous => Samples[^2];

    /// <summary>That of the finest point.</summary>
    public SolveSpec Spec => Finest.Point.Spec;

    /// <summary>The name of the refined axis.</summary>
    public string Axis => Series.RefinesSpace ? "M" : "N";

    /// <summary>Whether the error in time falls along the series.</summary>
    public bool RefinesTime => !Series.RefinesSpace || Prediction.IsTied;

    /// <summary>Whether the spatial error does.</summary>
    public bool RefinesSpace => Series.RefinesSpace || Prediction.IsTied;

    /// <summary>Whether the scheme or the program is a user's, which may be at fault itself.</summary>
    public bool IsUsers => Spec is not { Definition: null, Program: null };

    /// <summary>The breaks of the data that are large enough to show.</summary>
    public IEnumerable<Irregularity> Breaks =>
        Problem.Features.Breaks.Where(rough => Scale.Shows(rough.EffectIn(Problem.Equation)));

    /// <summary>Likewise the narrow peaks. Against an exact solution, what a coefficient's peak does is in the errors.</summary>
    public IEnumerable<Peak> Peaks =>
        Problem.Peaks.Where(peak =>
            (
                Spec.Reference != ErrorReference.Exact
                || peak.Along.IsTime
                || Effect.IsSolution(Problem.Equation, peak.Datum.Name)
            ) && Scale.Shows(peak.EffectIn(Problem.Equation))
        );

    public double Order => Errors.Order;

    // An error that peaks in the first steps has little bias from a fine solve, which is far better there.
    private bool IsSigmaInDoubt =>
        RefinesTime
        && !Prediction.IsBorneOut
        && (Measure.AtFinalTime || !(Prediction.Order < Prediction.Scheme.BestOrder(Prediction.Alpha)));
}
