using System.Runtime.InteropServices;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Subdiffusion.Benchmarks;
using Subdiffusion.Solver.Algebra;

Dictionary<string, Action<Processes>> tables = new()
{
    ["ordinary"] = Ordinary.Print,
    ["intervals"] = Intervals.Print,
    ["rectangles"] = Rectangles.Print,
    ["schemes"] = _ => OwnSchemes.Print(),
    ["runs"] = WholeRuns.Print,
    ["dispatch"] = Dispatch.Print,
    ["programs"] = OwnPrograms.Print,
    ["elements"] = Elements.Print,
    ["terms"] = _ => TermsInTime.Print(),
        ["simulations"] = _ => Simulations.Print(),
    ["peaks"] = _ => KernelShares.Print(),
};

if (args is ["kernels"])
{
    BenchmarkRunner.Run<Kernels>(
        DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
    );
}
else if (args is ["solve"])
{
    Console.WriteLine(Solves.Median(Solves.Standard().OnFullGrid()));
}
else if (args.All(tables.ContainsKey))
{
    using var processes = new Processes();
    Console.WriteLine(
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}, {Pack.Count * 32}-bit vectors."
    );
    foreach (string name in args.Length > 0 ? args : [.. tables.Keys])
    {
        tables[name](processes);
    }
}
else
{
    Console.Error.WriteLine(
        $"Prints the tables of docs/performance.md: all, or those named of {string.Join(", ", tables.Keys)}."
    );
    Console.Error.WriteLine("`kernels` runs BenchmarkDotNet, and `solve` times the standard solve on the full grid.");
    return 2;
}

return 0;
