using Subdiffusion.Solver.Diagnosis;

namespace Subdiffusion.Client.Judging;

/// <summary>An error at one size.</summary>
internal record Sample(double Size, double Error)
{
    /// <summary>The share of the error past which the part from the other axis spoils an order.</summary>
    public const double Negligible = 0.1;

    /// <summary>The part of the error that comes from the axis that is not refined, as a share of it.</summary>
    public double CrossShare { get; init; }

    /// <summary>Whether the error is small enough to be rounding.</summary>
    public bool IsRounding { get; init; }

    public bool IsCrossLimited => CrossShare > Negligible;
}

/// <summary>All that the rule knows of a series.</summary>
/// <param name="Samples">In order of size.</param>
/// <param name="Expected">The order that they should show, if any.</param>
internal sealed record ErrorSeries(IReadOnlyList<Sample> Samples, double? Expected)
{
    public bool IsAlongSpace { get; init; }

    /// <summary>Whether the expected order is known to hold in the limit, so that an order that meets it needs no trend.</summary>
    public bool HasTheorem { get; init; }

    /// <summary>Whether the error should fall like e^−cM.</summary>
    public bool IsExponential { get; init; }

    /// <summary>The size of the one fine solve that the errors are measured against; 0 if there is none.</summary>
    public double FineSize { get; init; }

    /// <summary>How far down an order may be corrected for that solve.</summary>
    public double LeastCorrected { get; init; }

    /// <summary>The order of the finest pair.</summary>
    public double Order => OrderBetween(Samples[^2], Samples[^1]);

    /// <summary>Whether the last two orders agree to a tenth, as those of rounding never do.</summary>
    public bool FallsSteadily =>
        Samples is [.., var first, var second, _]
        && Order > 0.25
        && Math.Abs(OrderBetween(first, second) - Order) <= 0.1 * Order;

    /// <summary>A solution that has decayed has true errors far under the rounding of its start.</summary>
    public bool EndsInRounding => Samples[^1].IsRounding && !FallsSteadily;

    /// <summary>
    /// The order of two points. Against one fine solve an error C·N^−p shows as C·(N^−p − N_fine^−p) at worst,
    /// which raises the last orders. That is taken out.
    /// </summary>
    public double OrderBetween(Sample coarse, Sample fine)
    {
        double order = Math.Log(coarse.Error / fine.Error) / Math.Log(fine.Size / coarse.Size);
        return FineSize > fine.Size && Expected is not null && order > LeastCorrected
            ? Curve.Bisect(LeastCorrected, order, p => Shown(coarse, p) / Shown(fine, p) < coarse.Error / fine.Error)
            : order;

        double Shown(Sample sample, double p) => Math.Pow(FineSize / sample.Size, p) - 1;
    }
}
