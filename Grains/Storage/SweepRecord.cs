using System.Text.Json.Serialization;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

/// <summary>Release 1.0.0 stored no <paramref name="Protocol"/>, and has the first.</summary>
[GenerateSerializer, Immutable]
internal sealed record Submission(
    string Id,
    SweepSource Source,
    int Numerics,
    int Pages,
    int Points,
    bool Fresh,
    int Protocol = 1
)
{
    /// <summary>
    /// Raised when the grains' calls change, or work items gain members. Each protocol has its own cluster.
    /// </summary>
    public const int CurrentProtocol = 3;
}

internal enum SweepState
{
    Running,
    Finished,
    Cancelled,
}

/// <summary>A sweep as stored.</summary>
/// <param name="Submission">What its client sent.</param>
/// <param name="Stamp">When it was submitted, in UTC ticks.</param>
/// <param name="Ending">Its last status, once it has ended.</param>
[GenerateSerializer, Immutable]
internal sealed record SweepRecord(Submission Submission, long Stamp, SweepStatus? Ending = null)
{
    [JsonIgnore]
    public string Id => Submission.Id;

    /// <summary>The earliest stamp of an outcome that this sweep accepts.</summary>
    [JsonIgnore]
    public long NotBefore => Submission.Fresh ? Stamp : 0;

    /// <summary>Every sweep has a page, so a record with none stands in for one that cannot be read.</summary>
    [JsonIgnore]
    public bool IsDamaged => Submission.Pages == 0;

    public static SweepRecord Damaged(string id)
    {
        var submission = new Submission(id, new(id, "", []), Numerics: 0, Pages: 0, Points: 0, Fresh: false);
        SolveFailure[] why = [new("", StoreException.DamagedSweep(id).Message)];
        return new(submission, Stamp: 0, new(id, id, 0, SweepState.Cancelled, 0, 0, 0, 0, 0, null, why));
    }

    /// <summary>Whether a record that was read as JSON has all that its users count on.</summary>
    public bool IsWhole(string id) =>
        Submission is { Source: { Name: not null, Text: not null, Overrides: not null }, Pages: > 0 }
        && Submission.Protocol is >= 1 and <= Submission.CurrentProtocol
        && (Submission.Source.Solvers ?? []).All(solver => solver is { Name: not null, Digest: not null })
        && (Submission.Source.Meshes ?? []).All(mesh => mesh is { Digest: not null })
        && Id == id
        && IsTime(Stamp)
        && (Ending is null || (Ending.Failures is not null && IsTime(Ending.Stamp)));

    private static bool IsTime(long ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;
}

[GenerateSerializer, Immutable]
internal sealed record SolveFailure(string SolveId, string Reason);

/// <summary>
/// Counts are of distinct solves. <paramref name="Fraction"/> is of the estimated work, and
/// <paramref name="Failures"/> are the first few.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record SweepStatus(
    string Id,
    string Name,
    long Stamp,
    SweepState State,
    int Total,
    int Ok,
    int Failed,
    int Running,
    double Fraction,
    double? SecondsLeft,
    SolveFailure[] Failures
);
