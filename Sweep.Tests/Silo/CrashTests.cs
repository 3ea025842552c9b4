using Xunit.Abstractions;

namespace Subdiffusion.Tests.Silo;

public class CrashTests(ITestOutputHelper output)
{
    [Needs("redis-server")]
    public Task Killing_the_silo_that_holds_the_sweep_grain_loses_nothing() => KillOneOfThree(holdsSweepGrain: true);

    [Needs("redis-server")]
    public Task Killing_a_silo_that_only_solves_loses_nothing() => KillOneOfThree(holdsSweepGrain: false);

    [Needs("redis-server")]
    public async Task After_all_silos_are_killed_new_ones_go_on_by_themselves()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 3);
        string id = await cluster.BeginAsync();
        foreach (Child silo in cluster.Living)
        {
            silo.Kill();
        }

        DateTime fault = DateTime.UtcNow;
        Task restart = cluster.StartSilosAsync(2, "--jobs", "1");

        (await cluster.Run("fetch", id, "--out", "part")).Expect(0);
        Assert.Equal(["ok", "pending"], cluster.Column("part/results.parquet", "status").Distinct().Order());
        await restart;
        Assert.InRange(Seconds(await cluster.ResumedAsync(fault)), 0, 30);
        await cluster.FinishAsync(id);
    }

    [Needs("redis-server")]
    public async Task Killing_Redis_loses_nothing_and_repeats_nothing()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 2);
        Child client = cluster.Start(Child.Client, ["run", "s.yaml", "--out", "out"]);
        await Child.Until(() => cluster.Stored >= 2, "the first solves");
        cluster.Redis.Kill();
        await Child.Until(() => client.Lines.Any(line => line.Contains("does not answer")), "the client tells of it");
        await cluster.StartRedisAsync();

        (await client.EndAsync()).Expect(0);
        await cluster.AssertWholeAsync("out");
        Assert.Distinct(cluster.Log.Where(entry => entry.Is("Started")).Select(entry => entry.SolveId));
    }

    private async Task KillOneOfThree(bool holdsSweepGrain)
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 3);
        Child dispatcher = await cluster.DispatcherAsync();
        string id = await cluster.BeginAsync();
        cluster.Living.First(silo => silo == dispatcher == holdsSweepGrain).Kill();
        Assert.InRange(Seconds(await cluster.ResumedAsync(DateTime.UtcNow)), 0, 20);
        await cluster.FinishAsync(id);
    }

    private double Seconds(TimeSpan time)
    {
        output.WriteLine($"Work flowed again after {time.TotalSeconds:0.0} s.");
        return time.TotalSeconds;
    }
}
