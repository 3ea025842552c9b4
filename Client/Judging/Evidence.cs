using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Checks;

namespace Subdiffusion.Client.Judging;

/// <summary>A solved point. Its errors are in the sweep's first norm and its measure.</summary>
internal sealed record Sample(Point Point, Outcome Outcome, int Size, double Error)
{
    /// <summary>The share of the error past which the part from the other axis spoils an order.</summary>
    public const double Negligible = 0.1;

    /// <summary>The part of the error that comes from the axis that is not refined, as a share of it.</summary>
    public double CrossShare { get; init; }

    public bool IsRounding { get; init; }

    public bool IsCrossLimited => CrossShare > Negligible;

    public SolveResult Result => Outcome.Result!;

    public double FirstStep => Point.Spec.MeshFamily.FirstStep(Point.Spec.MeshSettings);
}

/// <summary>All that is known of one series: its errors, what its formulas say, and what theory predicts.</summary>
internal sealed record Evidence(Series Series, ErrorMeasure Measure, Examination Problem, Prediction Prediction)
{
    /// <summary>At least one, in order of size.</summary>
    public required Sample[] Samples { get; init; }

    public required CrossError? Cross { get; init; }

    public Sample Finest => Samples[^1];

    /// <summary>The coarser of the two points that give the order.</summary>
    public Sample Previous => Samples[^2];

    /// <summary>The name of the refined axis.</summary>
    public string Axis => Series.RefinesSpace ? "M" : "N";

    /// <summary>Whether the error in time falls along the series.</summary>
    public bool RefinesTime => !Series.RefinesSpace || Prediction.IsTied;

    /// <summary>Whether the spatial error does.</summary>
    public bool RefinesSpace => Series.RefinesSpace || Prediction.IsTied;

    /// <summary>The order of the finest pair.</summary>
    public double Order => OrderBetween(Previous, Finest);

    /// <summary>How the order changed over the last doubling; 0 for two points.</summary>
    public double Rise =>
        Samples is [.., var first, var second, var third]
            ? (Order - OrderBetween(first, second)) / (Math.Log2((double)third.Size / first.Size) / 2)
            : 0;

    /// <summary>
    /// The order of two points. Against one fine solve an error C·N^−p shows as C·(N^−p − N_fine^−p) at worst, which
    /// raises the last orders. That is taken out, down to the prediction, or wholly where σ is in doubt.
    /// </summary>
    public double OrderBetween(Sample coarse, Sample fine)
    {
        double order = Math.Log(coarse.Error / fine.Error) / Math.Log((double)fine.Size / coarse.Size);
        SolveSpec spec = fine.Point.Spec;
        double reference = Series.RefinesSpace ? spec.FineIntervals : spec.FineSteps;
        if (reference <= fine.Size || Prediction.Order is not { } predicted)
        {
            return order;
        }

        // An error that peaks in the first steps has less of the bias, since the fine solve is far better there.
        bool peaksEarly = !Measure.AtFinalTime && predicted < Prediction.Scheme.BestOrder(Prediction.Alpha);
        bool inDoubt = RefinesTime && !Prediction.IsBorneOut && !peaksEarly;
        double least = inDoubt ? 0.01 : predicted;
        return !(order > least)
            ? order
            : Curve.Bisect(least, order, p => Shown(coarse, p) / Shown(fine, p) < coarse.Error / fine.Error);

        double Shown(Sample sample, double p) => Math.Pow(reference / sample.Size, p) - 1;
    }
}
