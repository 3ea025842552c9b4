using System.Text.Json.Nodes;

namespace Subdiffusion.Tests.Silo;

public class LossTests
{
    [Needs("redis-server")]
    public async Task A_frozen_silo_is_evicted_and_does_no_harm_when_it_wakes()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 3);
        Child frozen = await cluster.DispatcherAsync();
        string id = await cluster.BeginAsync();
        frozen.Signal("STOP");
        await cluster.ResumedAsync(DateTime.UtcNow);
        frozen.Signal("CONT");

        // It exits, and does not abort, which the first process of a container would outlive.
        Ended ended = await frozen.EndAsync();
        Assert.True(
            ended.Status == 3 && ended.Error.Contains("have evicted this one"),
            $"{ended.Status}: {ended.Error}"
        );
        await cluster.FinishAsync(id);
    }

    [Needs("redis-server")]
    public async Task A_solve_that_keeps_killing_silos_fails_alone()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);

        // A silo that comes back on its old port evicts its former self at once, which keeps this test short.
        string[] arguments = ["--jobs", "2", "--port", $"{Cluster.FreePort()}"];
        await cluster.StartSilosAsync(1, arguments);
        cluster.Write(
            "p.yaml",
            "{problem: example1, alpha: 0.5, sigma: 0.5, M: 50000, reduction: off, "
                + "cases: [{label: poison, N: 1e7}, {label: bystander, N: 8000}]}"
        );
        string id = await cluster.SubmitAsync("p.yaml");

        // The test plays the fault: whichever silo starts the long solve dies.
        for (int deaths = 0; deaths < 4; deaths++)
        {
            Child silo = cluster.Living.Single();
            await Child.Until(
                () =>
                    silo.Lines.Count(line => line.Contains("\"Started solve")) >= (deaths < 2 ? 2 : 1)
                    && silo.Lines.Any(line => line.Contains("N = 10000000")),
                "the poison starts"
            );
            silo.Kill();
            await cluster.StartSilosAsync(1, arguments);
        }

        Assert.Contains(
            "lost with its silo 4 times",
            (await cluster.Run("fetch", id, "--wait", "--out", "out")).Expect(1).Output
        );
        Assert.Equal(["failed", "ok"], cluster.Column("out/results.parquet", "status"));
        Assert.Equal(4, cluster.Log.Count(entry => entry.Message.Contains("N = 10000000")));
    }

    [Needs("redis-server")]
    public async Task SIGTERM_hands_work_back_and_a_silo_that_joins_takes_it()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 1);
        string id = await cluster.SubmitAsync(cluster.Write("e.yaml", Cluster.Endless));
        await Child.Until(() => cluster.Log.Any(entry => entry.Is("Started")), "the solve starts");
        Child leaving = cluster.Living.Single(),
            joining = (await cluster.StartSilosAsync(1, "--jobs", "1"))[0];
        leaving.Signal("TERM");

        Assert.Equal(0, (await leaving.EndAsync()).Status);
        await Child.Until(
            () => cluster.Log.Any(entry => entry.Silo == joining && entry.Is("Started")),
            "the other silo takes it",
            seconds: 15
        );
        JsonNode status = await cluster.StatusAsync(id);
        Assert.Equal((1, 1), ((int)status["sweeps"]![0]!["running"]!, status["silos"]!.AsArray().Count));
        Assert.Equal("1", await cluster.TellRedisAsync("hvals", "subdiffusion:starts"));
    }
}
