using System.Text.Json.Nodes;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Tests.Silo;

public class ServiceTests
{
    [Needs("redis-server")]
    public async Task Overlapping_sweeps_share_their_solves_outlive_their_client_and_overload_evicts_nobody()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 2, jobs: 2 * Environment.ProcessorCount);
        Child doomed = cluster.Start(Child.Client, ["run", "s.yaml"]),
            other = cluster.Start(Child.Client, ["run", "s.yaml", "N=50,100", "--out", "other"]);
        await Child.Until(
            () => doomed.Lines.Any(line => line.StartsWith("Submitted", StringComparison.Ordinal)),
            "the sweep is submitted"
        );
        doomed.Kill();
        string id = doomed.Lines.First().Split(' ', ':')[1];

        (await other.EndAsync()).Expect(0);
        await cluster.FinishAsync(id);
        Assert.Distinct(cluster.Log.Where(entry => entry.Is("Started")).Select(entry => entry.SolveId));
        Assert.Equal((2, 2), (cluster.Living.Length, (await cluster.StatusAsync())["silos"]!.AsArray().Count));

        // Deleting one sweep keeps the solves that the other uses.
        (await cluster.Run("delete", id)).Expect(0);
        Assert.Equal(20, (int)(await cluster.Run("plan", "s.yaml", "--json")).Json["stored"]!);
        (await cluster.Run("fetch", id)).Expect(2);
        (await cluster.Run("delete", "--older-than", "0")).Expect(0);
        Assert.Equal(0, (int)(await cluster.Run("plan", "s.yaml", "--json")).Json["stored"]!);
    }

    [Needs("redis-server")]
    public async Task A_solve_outlasts_the_response_time_out_and_cancel_frees_its_core()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 1, jobs: 1);
        string endless = await cluster.SubmitAsync(cluster.Write("e.yaml", Cluster.Endless));
        await Child.Until(() => cluster.Log.Any(entry => entry.Is("Started")), "the solve starts");
        string probe = await cluster.SubmitAsync("e.yaml", "N=2000");
        JsonNode status = await cluster.StatusAsync();
        Assert.Equal([1, 0], status["sweeps"]!.AsArray().Select(sweep => (int)sweep!["running"]!));
        Assert.Equal(1, (int)status["silos"]![0]!["busy"]!);

        (await cluster.Run("delete", endless)).Expect(2);
        (await cluster.Run("cancel", endless)).Expect(0);
        (await cluster.Run("fetch", probe, "--wait", "--out", "probe")).Expect(0);
        (await cluster.Run("fetch", endless, "--out", "cancelled")).Expect(0);
        Assert.Equal(["cancelled"], cluster.Column("cancelled/results.parquet", "status"));

        // Sized by what the last one took, until one is long enough on this machine.
        double timeout = SiloHost.ResponseTimeout.TotalSeconds,
            seconds = (double)cluster.Column("probe/results.parquet", "seconds")[0]!;
        for (
            int steps = 2000;
            seconds < 1.2 * timeout;
            seconds = (double)cluster.Column("long/results.parquet", "seconds")[0]!
        )
        {
            steps = (int)(steps * 1.8 * timeout / seconds);
            string id = await cluster.SubmitAsync("e.yaml", $"N={steps}");
            Assert.Contains("finished", (await cluster.Run("status", id, "--watch")).Expect(0).Output);
            (await cluster.Run("fetch", id, "--out", "long")).Expect(0);
        }

        Assert.Distinct(cluster.Log.Where(entry => entry.Is("Started")).Select(entry => entry.SolveId));
    }

    [Needs("redis-server")]
    public async Task A_solve_that_fails_by_itself_is_reported_and_not_retried()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 1);
        cluster.Write("f.yaml", "{problem: {domain: [0, 1], source: 1/(t - 0.5)}, alpha: 0.5, N: 4}");
        (await cluster.Run("run", "f.yaml")).Expect(1);
        (await cluster.Run("run", "f.yaml")).Expect(1);
        Assert.Contains("is not finite at t = 0.5", (await cluster.Run("status")).Expect(0).Output);
        Assert.Single(cluster.Log, entry => entry.Is("Started"));
        (await cluster.Run("run", "f.yaml", "--fresh")).Expect(1);
        Assert.Equal(2, cluster.Log.Count(entry => entry.Is("Started")));
    }
}
