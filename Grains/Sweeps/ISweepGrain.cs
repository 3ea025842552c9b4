using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>
/// Runs the sweeps. There is one for the whole cluster, so that they share its cores fairly and their common solves
/// run once. Every call is short and may be repeated, since a client is never told that a silo died under a long one.
/// </summary>
internal interface ISweepGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Takes a sweep whose pages are stored. Once this returns its record, it will be run to its end.
    /// Null if pages are missing, as when a `delete` took them for those of an interrupted `submit`.
    /// </summary>
    Task<SweepRecord?> Submit(Submission submission);

    /// <summary>One sweep, or all. For one that runs, waits up to <paramref name="wait"/> for its end.</summary>
    Task<ClusterStatus> Status(string? id, TimeSpan wait);

    /// <summary>Stops a sweep if it still runs, and returns its status; null if there is no such sweep.</summary>
    Task<SweepStatus?> Cancel(string id);

    /// <summary>Cancels and forgets a sweep. False if there is none.</summary>
    Task<bool> Delete(string id);

    /// <summary>A silo's heartbeat. Returns its next batch of work, after waiting a moment if there is none.</summary>
    Task<SiloOrders> Offer(SiloOffer offer);

    /// <summary>A batch of solves that the silo at this address holds no more.</summary>
    Task Report(string silo, [Immutable] SolveReply[] replies);
}

internal static class SweepGrainExtensions
{
    public static ISweepGrain Sweeps(this IGrainFactory grains) => grains.GetGrain<ISweepGrain>(0);
}

/// <param name="Address">The silo, in this life of it.</param>
/// <param name="Name">The silo, as users see it.</param>
/// <param name="Cores">Its solves at a time.</param>
/// <param name="Memory">Its bytes for solves.</param>
/// <param name="Busy">Its threads that are solving.</param>
/// <param name="Held">Every solve that it has taken and not reported. Sent a few times a second; else null.</param>
/// <param name="StoreTrouble">Why it cannot use the store just now.</param>
/// <param name="Leaving">Whether it is about to stop.</param>
/// <param name="Programs">The users' programs that it runs.</param>
[GenerateSerializer, Immutable]
internal sealed record SiloOffer(
    string Address,
    string Name,
    int Cores,
    long Memory,
    int Busy,
    string[]? Held,
    string? StoreTrouble,
    bool Leaving,
    NamedSolver[]? Programs = null
);

/// <summary>Solves to start, and the ids of those that nobody wants any more.</summary>
[GenerateSerializer, Immutable]
internal sealed record SiloOrders(SolveOrder[] Start, string[] Unwanted);

[GenerateSerializer, Immutable]
internal sealed record SiloStatus(
    string Name,
    int Cores,
    int Busy,
    long Memory,
    long BookedMemory,
    bool HoldsSweepGrain,
    NamedSolver[] Programs
);

/// <summary>A program for which a sweep waits, and which no silo has.</summary>
[GenerateSerializer, Immutable]
internal sealed record MissingProgram(string Sweep, string Name, string Digest)
{
    public string Describe() =>
        $"No silo has the program `{Name}` with the digest {Digest}. "
        + "Start a silo with the same --solver, --solver-input and files. After an edit, restart it.";
}

/// <summary><paramref name="StoreTrouble"/> is why the store cannot be used just now.</summary>
[GenerateSerializer, Immutable]
internal sealed record ClusterStatus(
    SweepStatus[] Sweeps,
    SiloStatus[] Silos,
    string? StoreTrouble,
    MissingProgram[] MissingPrograms
);
