namespace Subdiffusion.Grains.Solving;

/// <summary>What a silo offers.</summary>
/// <param name="Jobs">Solves at a time.</param>
/// <param name="Embedded">Whether it lives inside one run of the client, and ends with it.</param>
internal sealed record SiloSettings(int Jobs, bool Embedded)
{
    public const int MaxJobs = 1024;

    /// <summary>Bytes for solves: three quarters of what the machine or the container has.</summary>
    public long Memory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;
}
