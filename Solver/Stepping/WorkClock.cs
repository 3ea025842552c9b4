using System.Diagnostics;
using System.Runtime;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// A clock that stands still while this thread compiles code, which would make the first of several solves look dear.
/// </summary>
internal static class WorkClock
{
    /// <summary>From some fixed moment. Only differences on one thread mean anything.</summary>
    public static double Seconds =>
        (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency
        - JitInfo.GetCompilationTime(currentThread: true).TotalSeconds;
}
