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

/// <summary>What is stored under a solve's id.</summary>
/// <param name="Outcome">Its latest outcome.</param>
/// <param name="Starts">How often it has been started since, without ending or being handed back: each such start was lost with its silo.</param>
internal sealed record SolveRecord(Outcome? Outcome = null, int Starts = 0);
