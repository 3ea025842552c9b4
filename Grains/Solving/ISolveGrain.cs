using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Solving;

/// <summary>
/// One solve, keyed by its content. That gives reuse, resumption, and one run however many sweeps ask.
/// </summary>
internal interface ISolveGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts the solve unless it is stored or running, and waits a few seconds for it.
    /// The silo at the address <paramref name="caller"/> asks again while it runs.
    /// </summary>
    Task<SolveReply> Run(SolveOrder order, string caller);
}

/// <param name="Item">What to solve.</param>
/// <param name="Stamp">The sweep grain's time.</param>
/// <param name="NotBefore">An outcome with an earlier stamp is solved again.</param>
/// <param name="Submitted">The stamp of the latest sweep that wants the solve.</param>
/// <param name="Alone">Whether the silo is kept free of other solves.</param>
/// <param name="ProgramSeconds">The longest that its sweeps let a program run, if they say.</param>
/// <param name="Mesh">The triangulation of its problem, if it has one.</param>
[GenerateSerializer, Immutable]
internal sealed record SolveOrder(
    WorkItem Item,
    long Stamp,
    long NotBefore,
    long Submitted,
    bool Alone,
    double? ProgramSeconds = null,
    StoredMesh? Mesh = null
);

internal enum SolveState
{
    /// <summary>Its outcome is on disk.</summary>
    Stored,

    /// <summary>
    /// Failed for a reason that is not the problem's. Nothing is stored, so a later sweep tries again.
    /// </summary>
    GivenUp,

    /// <summary>Waiting for a thread, solving, or waiting for the store.</summary>
    Running,

    /// <summary>Not run here: it runs elsewhere, the silo cannot take it now, or nobody wants it any more.</summary>
    HandedBack,

    /// <summary>Lost so often that it must have a silo to itself.</summary>
    Suspect,
}

/// <param name="Id">The solve's.</param>
/// <param name="State">How far it is.</param>
/// <param name="Failure">Why it failed or was given up.</param>
/// <param name="Stamp">Its outcome's.</param>
/// <param name="Seconds">Its time, if it was solved just now.</param>
/// <param name="RunsOn">The address of the other silo on which it turned out to run.</param>
[GenerateSerializer, Immutable]
internal sealed record SolveReply(
    string Id,
    SolveState State,
    string? Failure = null,
    long Stamp = 0,
    double Seconds = 0,
    string? RunsOn = null
);
