using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>
/// Runs the sweeps. There is one for the whole cluster, so that they share its cores fairly and their common solves run once.
/// Every call is short and may be repeated, since a client is never told that a silo died under a long one.
/// </summary>
internal interface ISweepGrain : IGrainWithIntegerKey
{
    /// <summary>Takes one page of a sweep's work, ahead of <see cref="Submit"/>. Returns how many items it holds.</summary>
    Task<int> Upload(string id, int page, [Immutable] WorkItem[] items);

    /// <summary>Once this returns, the sweep is stored and will be run to its end.</summary>
    Task<SweepRecord> Submit(Submission submission);

    /// <summary>One sweep, or all of them. For one that runs, waits up to <paramref name="wait"/> for its end.</summary>
    Task<ClusterStatus> Status(string? id, TimeSpan wait);

    /// <summary>Stops a sweep if it still runs, and returns its status; null if there is no such sweep.</summary>
    Task<SweepStatus?> Cancel(string id);

    /// <summary>Cancels and forgets a sweep. False if there is none.</summary>
    Task<bool> Delete(string id);

    /// <summary>A silo's heartbeat. Returns those of its solves that nobody wants any more.</summary>
    Task<string[]> Offer(SiloOffer offer);
}

internal static class SweepGrainExtensions
{
    public static ISweepGrain Sweeps(this IGrainFactory grains) => grains.GetGrain<ISweepGrain>(0);
}

[GenerateSerializer, Immutable]
internal sealed record SiloOffer(
    string Address,
    string Name,
    int Cores,
    long Memory,
    int Busy,
    string[] Held,
    bool Leaving
);

[GenerateSerializer, Immutable]
internal sealed record SiloStatus(
    string Name,
    int Cores,
    int Busy,
    long Memory,
    long BookedMemory,
    bool HoldsSweepGrain
);

/// <summary><paramref name="StoreTrouble"/> is why the store cannot be used just now.</summary>
[GenerateSerializer, Immutable]
internal sealed record ClusterStatus(SweepStatus[] Sweeps, SiloStatus[] Silos, string? StoreTrouble);
