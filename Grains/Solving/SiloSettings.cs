using Subdiffusion.Grains.Programs;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Grains.Solving;

/// <summary>What a silo offers.</summary>
/// <param name="Jobs">Solves at a time.</param>
/// <param name="Embedded">Whether it lives inside one run of the client, and ends with it.</param>
internal sealed record SiloSettings(int Jobs, bool Embedded)
{
    public const int MaxJobs = 1024;
    private const long OwnHeapBytes = 50_000_000;

    // The share of its machine or container to which Silo.csproj limits the heap.
    private const int HeapPercent = 85;

    /// <summary>Bytes for solves: about three quarters of what the machine or the container has.</summary>
    public long Memory { get; init; } = MemoryForSolves();

    /// <summary>The only programs that it runs.</summary>
    public ProgramSet Programs { get; init; } = ProgramSet.None;

    private static long MemoryForSolves()
    {
        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        long threeQuarters = available / 4 * 3;

        if (GC.GetConfigurationVariables().GetValueOrDefault("GCHeapHardLimit") is not > 0L)
        {
            return threeQuarters;
        }

        // .NET reports a limit on the heap as all there is. The heap also holds the silo itself and the shared bases.
        long free = available - OwnHeapBytes - SharedCache.ProcessBytes;
        return Math.Clamp(free, threeQuarters, available / HeapPercent * 75);
    }
}
