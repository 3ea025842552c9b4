using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Benchmarks;

/// <summary>The tuned interval's kernels, beside what the processor can do at most.</summary>
internal static class KernelShares
{
    public static void Print()
    {
        using var kernels = new Kernels();
        double arithmetic = 6.0 * Pack.Count * Kernels.PeakRounds / Time(kernels.PeakArithmetic),
            bandwidth = 12 * 8.0 * Kernels.Nodes / Time(kernels.PeakBandwidth);
        Console.WriteLine(
            $"\n## Where the time goes\n\nOne core peaks at {arithmetic / 1e9:0}e9 multiply-adds a second, and fetches {bandwidth / 1e9:0} GB/s over a step's working set.\n"
        );
        Console.WriteLine("| kernel | ns a node and step | share of the peak |\n|---|---|---|");
        double far = Time(kernels.FarHistory) / Kernels.Nodes,
            elimination = Time(kernels.Elimination, kernels.Substitution) / Kernels.Nodes;
        double substitution = Time(kernels.Substitution, kernels.Elimination) / Kernels.Nodes;
        Console.WriteLine(
            $"| far history, {Kernels.Modes} modes | {far / ModeKernel.Rows * 1e9:0.00} | {(Kernels.Modes * ModeKernel.Record + 16) / far / arithmetic * 100:0}% of the multiply-adds |"
        );

        // The vectors that each kernel touches.
        Console.WriteLine(
            $"| near history, right-hand side, elimination | {elimination * 1e9:0.00} | {8 * (Kernels.Terms + 5) / elimination / bandwidth * 100:0}% of the bandwidth |"
        );
        Console.WriteLine(
            $"| back-substitution, update, norms | {substitution * 1e9:0.00} | {8 * 6 / substitution / bandwidth * 100:0}% of the bandwidth |"
        );

        // Each after the kernel that precedes it in a step, so that it finds the cache as it would there.
        static double Time(Action kernel, Action? before = null) => Solves.Median(2001, () =>
            {
                before?.Invoke();
                return Solves.Seconds(kernel);
            });
    }
}
