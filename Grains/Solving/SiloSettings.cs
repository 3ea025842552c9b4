namespace Subdiffusion.Grains.Solving;

/// <summary>What a silo offers.</summary>
/// <param name="Jobs">Solves at a time.</param>
/// <param name="Embedded">Whether it lives inside one run of the client, and ends with it.</param>
internal sealed record SiloSettings(int Jobs, bool Embedded)
{
    public const int MaxJobs = 1024;
    private const long OwnHeapBytes = 50_000_000;

    /// <summary>Bytes for solves: about three quarters of what the machine or the container has.</summary>
    public long Memory { get; init; } = MemoryForSolves();

    private static long MemoryForSolves()
    {
        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        long threeQuarters = available / 4 * 3;

        // In a container .NET limits the heap to three quarters, and reports that limit as all there is.
        bool heapIsLimited = GC.GetConfigurationVariables().GetValueOrDefault("GCHeapHardLimit") is > 0L;
        return heapIsLimited ? Math.Max(available - OwnHeapBytes, threeQuarters) : threeQuarters;
    }
}
