using System.Text.Json.Serialization;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

[GenerateSerializer, Immutable]
internal sealed record Submission(string Id, SweepSource Source, int Numerics, int Pages, int Points, bool Fresh);

internal enum SweepState
{
    Running,
    Finished,
    Cancelled,
}

/// <summary>A sweep as stored. <paramref name="Stamp"/> is when it was submitted, in UTC ticks; <paramref name="Ending"/> is its last status.</summary>
[GenerateSerializer, Immutable]
internal sealed record SweepRecord(Submission Submission, long Stamp, SweepStatus? Ending = null)
{
    [JsonIgnore]
    public string Id => Submission.Id;

    /// <summary>The earliest stamp of an outcome that this sweep accepts.</summary>
    [JsonIgnore]
    public long NotBefore => Submission.Fresh ? Stamp : 0;
}

[GenerateSerializer, Immutable]
internal sealed record SolveFailure(string SolveId, string Reason);

/// <summary>Counts are of distinct solves. <paramref name="Fraction"/> is of the estimated work; <paramref name="Failures"/> are the first few.</summary>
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
