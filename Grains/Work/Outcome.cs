using System.Text.RegularExpressions;
using Subdiffusion.Solver;

namespace Subdiffusion.Grains.Work;

/// <summary>
/// How a solve ended: with a result, or with the reason why there is none.
/// The result is stored first and the stamp last, so that the two ends of a long outcome tell what it is.
/// </summary>
internal sealed partial record Outcome
{
    /// <summary>
    /// Raised when a release solves problems that failed before, so that their failures are not reused.
    /// </summary>
    public const int CurrentFailureVersion = 3;

    public SolveResult? Result { get; init; }

    public string? Failure { get; init; }

    /// <summary>
    /// Set only for a failure that belongs to the problem. Release 1.0.0 stored every kind, with none.
    /// </summary>
    public int? FailureVersion { get; init; }

    public Diagnostics? Diagnostics { get; init; }

    public Simulation? Simulation { get; init; }

    public double MaxStep { get; init; }

    public double? MaxStepRatio { get; init; }

    public double Seconds { get; init; }

    public required string Silo { get; init; }

    /// <summary>When the solve was ordered, on the sweep grain's clock. To a later sweep, it is cached.</summary>
    public long Stamp { get; init; }

    /// <summary>
    /// Whether solving again, on any machine, would end the same way. Only such an outcome is stored or reused.
    /// </summary>
    public bool IsLasting() =>
        Failure is null
        || FailureVersion >= CurrentFailureVersion
        || (FailureVersion == 2 && !MendedSinceVersion2().IsMatch(Failure))
        || (
            FailureVersion is null
            && !MendedSinceVersion2().IsMatch(Failure)
            && LastingReleasedFailure().IsMatch(Failure)
        );

    // The other failures of release 1.0.0 came from its machine, or from formulas that it could not evaluate.
    [GeneratedRegex(@"^(The diffusivity `[^`]*` is -?\d|The solution blows up |The step to )")]
    private static partial Regex LastingReleasedFailure();

    // Newton's method is now damped, and an order may be 0.
    [GeneratedRegex("nonlinear term|^The order ")]
    private static partial Regex MendedSinceVersion2();
}
