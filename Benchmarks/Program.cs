using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Subdiffusion.Benchmarks;

switch (args)
{
    case []:
        Comparison.Print();
        return 0;
    case ["kernels"]:
        BenchmarkRunner.Run<Kernels>(
            DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
        );
        return 0;
    case ["solve"]:
        Console.WriteLine(Solves.Median(Solves.Standard()));
        return 0;
    case ["dispatch"]:
        Console.WriteLine(await Dispatch.SweepGrainSecondsAsync());
        return 0;
    default:
        Console.Error.WriteLine(
            "With no argument, prints the table of docs/performance.md. `kernels` runs BenchmarkDotNet; `solve` times the standard solve."
        );
        return 2;
}
