using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Solving;

/// <summary>One solve, keyed by its content. That key alone gives reuse, resumption, and one run however many sweeps ask.</summary>
internal interface ISolveGrain : IGrainWithStringKey
{
    /// <summary>Starts the solve unless it is stored or running, and waits a few seconds for it. The caller asks again while it runs.</summary>
    Task<SolveReply> Run(WorkItem item, SolveOrder order);
}

/// <param name="Silo">Where the solve is booked.</param>
/// <param name="Stamp">The sweep grain's time.</param>
/// <param name="NotBefore">An outcome with an earlier stamp is solved again.</param>
/// <param name="Alone">Whether the silo is kept free of other solves.</param>
[GenerateSerializer, Immutable]
internal sealed record SolveOrder(string Silo, long Stamp, long NotBefore, bool Alone);

internal enum SolveState
{
    /// <summary>Its outcome is on disk.</summary>
    Ended,

    Running,

    /// <summary>Not run here: the silo is stopping or has no room, or nobody wants the solve any more.</summary>
    HandedBack,

    /// <summary>Lost so often that it must have a silo to itself.</summary>
    Suspect,

    /// <summary>Solved, but the store does not take the outcome yet.</summary>
    Unstored,
}

/// <summary><paramref name="Message"/> is why the solve failed or is unstored. <paramref name="Stamp"/> and <paramref name="Seconds"/> are its outcome's.</summary>
[GenerateSerializer, Immutable]
internal sealed record SolveReply(
    SolveState State,
    string Silo,
    string? Message = null,
    long Stamp = 0,
    double Seconds = 0
);
