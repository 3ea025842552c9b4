using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Serialization;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Benchmarks;

/// <summary>What surrounds the solves: dispatching, storing and starting up.</summary>
internal static class Dispatch
{
    // A cluster that would finish 50,000 solves a second.
    private const int Silos = 32;
    private const int Cores = 8;
    private const double SolveSeconds = 0.005;

    private const int SweepSize = 100_000;
    private const int SpecBytes = 450;

    public static void Print(Processes processes)
    {
        Table.Begin("Dispatch and start-up");
        double rate = 20_000 / Whole("run", processes.Tiny(20_000), "--fresh").Seconds;
        Table.Row("20,000 tiny solves, embedded, whole process", $"{rate:0} a second");

        double few = Whole("run", processes.Tiny(10_000), "--fresh").Seconds;
        (double many, double megabytes) = Whole("run", processes.Tiny(100_000), "--fresh");
        Table.Row("100,000 points against 10,000", $"{many / few:0.0} times the time; {megabytes:0} MB");

        double grain = Task.Run(SweepGrainSecondsAsync).Result * 1e6;
        Table.Row("The sweep grain's processor time", $"{grain:0.0} µs a solve");

        string tool = processes.InstallTool();
        string[] shortRun = ["run", Path.Combine(Processes.Root, "sweeps/first.yaml"), "--fresh"];
        double installed = Solves.Ratio(9, () => processes.Run(tool, shortRun), () => processes.Client(shortRun));
        Table.Row("A short run, installed tool against Release build", $"{installed:0.00} times");

        string cluster = processes.StartCluster();
        rate = 20_000 / processes.Client("run", processes.Tiny(20_000), "--cluster", cluster).Seconds;
        Table.Row("20,000 tiny solves on two new silos and Redis", $"{rate:0} a second");

        (double Seconds, double Megabytes) Whole(params string[] arguments)
        {
            var runs = Enumerable
                .Range(0, 3)
                .Select(_ => processes.Client(arguments))
                .OrderBy(run => run.Seconds)
                .ToArray();
            return (runs[1].Seconds, runs.Max(run => run.Megabytes));
        }
    }

    /// <summary>
    /// The real sweep grain takes a sweep from submission to its end, for silos that answer without solving.
    /// All the process's time counts, with the serializing on both sides of each call, so this is an upper bound.
    /// </summary>
    private static async Task<double> SweepGrainSecondsAsync()
    {
        var sweeps = new SweepTable(new MemoryStore());
        using IHost host = SiloHost.Embedded(new MemoryStore(), sweeps, new SiloSettings(0, Embedded: true), _ => { });
        await host.StartAsync();
        ISweepGrain grain = host.Services.GetRequiredService<IGrainFactory>().Sweeps();
        var wire = host.Services.GetRequiredService<Serializer>();
        var seconds = new List<double>();
        foreach (string id in new[] { "first", "second", "third" })
        {
            int pages = await sweeps.Pages.WriteAsync(
                id,
                Enumerable.Range(0, SweepSize).Select(i => Item($"{id} {i}"))
            );
            TimeSpan before = Environment.CpuUsage.TotalTime;
            await grain.Submit(new(id, new(id, "", []), SolveSpec.CurrentNumerics, pages, SweepSize, Fresh: false));
            Task<ClusterStatus> ending = grain.Status(id, TimeSpan.FromSeconds(25));
            await Task.WhenAll(
                Enumerable.Range(0, Silos).Select(silo => PlaySiloAsync(grain, wire, $"{silo}", ending))
            );
            seconds.Add((Environment.CpuUsage.TotalTime - before).TotalSeconds / SweepSize);
            if ((await ending).Sweeps.Single().Ok != SweepSize)
            {
                throw new InvalidOperationException("The sweep did not end.");
            }
        }

        await host.StopAsync();
        return seconds.Order().ElementAt(1);
    }

    private static WorkItem Item(string text)
    {
        byte[] spec = Encoding.ASCII.GetBytes(text.PadRight(SpecBytes));
        return new(WorkItem.IdOf(spec), spec, SolveSeconds, Bytes: 1_000_000, IsPoint: true);
    }

    /// <summary>As a silo does at that pace: it reports every 20 ms, and lists what it holds every 250 ms.</summary>
    private static async Task PlaySiloAsync(ISweepGrain grain, Serializer wire, string name, Task ending)
    {
        const int Batch = (int)(0.02 * Cores / SolveSeconds);
        const int BatchesPerList = 12;
        var held = new Queue<SolveOrder>();
        for (int turn = 0; !ending.IsCompleted; turn++)
        {
            string[]? list = turn % BatchesPerList == 0 ? [.. held.Select(order => order.Item.Id)] : null;
            var offer = new SiloOffer(name, name, Cores, 1L << 34, Cores, list, StoreTrouble: null, Leaving: false);
            foreach (SolveOrder order in Carry(await grain.Offer(Carry(offer))).Start)
            {
                held.Enqueue(order);
            }

            var replies = new List<SolveReply>();
            while (replies.Count < Batch && held.TryDequeue(out SolveOrder? order))
            {
                replies.Add(new(order.Item.Id, SolveState.Stored, Failure: null, order.Stamp, SolveSeconds));
            }

            await grain.Report(name, Carry(replies.ToArray()));
        }

        T Carry<T>(T message) => wire.Deserialize<T>(wire.SerializeToArray(message))!;
    }
}
