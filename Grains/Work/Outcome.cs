using Subdiffusion.Solver;

namespace Subdiffusion.Grains.Work;

/// <summary>How a solve ended: with a result, or with the reason why there is none.</summary>
internal sealed record Outcome
{
    public SolveResult? Result { get; init; }

    public string? Failure { get; init; }

    public Diagnostics? Diagnostics { get; init; }

    public double MaxStep { get; init; }

    public double? MaxStepRatio { get; init; }

    public double Seconds { get; init; }

    public required string Silo { get; init; }

    /// <summary>When the solve was ordered, on the sweep grain's clock. To a sweep submitted after that, it is cached.</summary>
    public long Stamp { get; init; }
}
