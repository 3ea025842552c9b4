using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Benchmarks;

/// <summary>The tuned interval's kernels, beside what the processor can do at most.</summary>
internal static class KernelShares
{
    public static void Print()
    {
        using var kernels = new Kernels();
        double arithmetic = 6.0 * Pack.Count * Kernels.PeakRounds / Time(kernels.PeakArithmetic);
        double bandwidth = 12 * 8.0 * Kernels.Nodes / Time(kernels.PeakBandwidth);
        Table.Begin("Where the time goes");
        Table.Row("One core's peak", $"{arithmetic / 1e9:0}e9 multiply-adds a second");
        Table.Row("Its bandwidth over a step's working set", $"{bandwidth / 1e9:0} GB/s");

        double far = Time(kernels.FarHistory) / Kernels.Nodes;
        double multiplyAdds = Kernels.Modes * ModeKernel.Record + 16;
        Row($"Far history, {Kernels.Modes} modes", far / ModeKernel.Rows, multiplyAdds / far / arithmetic, "peak");

        // A byte count is that of the vectors that the kernel touches.
        double down = Time(kernels.Elimination, kernels.Substitution) / Kernels.Nodes;
        Row(
            "Near history, right-hand side, elimination",
            down,
            8 * (Kernels.Terms + 5) / down / bandwidth,
            "bandwidth"
        );
        double up = Time(kernels.Substitution, kernels.Elimination) / Kernels.Nodes;
        Row("Back-substitution, update, norms", up, 8 * 6 / up / bandwidth, "bandwidth");
    }

    private static void Row(string kernel, double seconds, double share, string limit) =>
        Table.Row(kernel, $"{seconds * 1e9:0.00} ns a node and step; {share * 100:0}% of the {limit}");

    // Each after the kernel that precedes it in a step, so that it finds the cache as it would there.
    private static double Time(Action kernel, Action? before = null) => Solves.Median(2001, () =>
        {
            before?.Invoke();
            return Solves.Seconds(kernel);
        });
}
