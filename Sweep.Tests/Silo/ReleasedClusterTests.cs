using System.Text.Json.Nodes;
using Subdiffusion.Client.Running;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Silo;

public class ReleasedClusterTests
{
    private const string Finished = "sweep-f09b3c6e";
    private const string Unfinished = "unfinished-8df3ba5e";

    [Needs("redis-server")]
    public async Task A_Redis_store_of_format_1_opens_whole_is_reused_and_its_unfinished_sweep_completes()
    {
        using var cluster = new Cluster();
        cluster.Copy(Repository.At("Sweep.Tests/Data/format-1"));
        await cluster.StartRedisAsync("redis-server", ["--dir", "redis", "--save", ""]);

        // Without fused multiply-adds, glibc's pow gives this sweep another T0, and so other ids, than it was submitted
        // with.
        cluster.Environment["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2";
        JsonNode part = (await cluster.Run("fetch", Unfinished, "--json")).Json;
        Assert.Equal((5, 4), ((int)part["ok"]!, (int)part["pending"]!));
        (await cluster.Run("fetch", Finished, "--out", "fetched")).Expect(1);
        const string Values = "concat_ws(' ', solve_id, status, message, error, space_limited, pi_a)";
        Assert.Equal(
            cluster.Column("results/results.parquet", Values),
            cluster.Column("fetched/results.parquet", Values)
        );
        Assert.Equal(
            cluster.Column("results/solutions.parquet", "u"),
            cluster.Column("fetched/solutions.parquet", "u")
        );

        Assert.Equal(
            cluster.Column("results/series.parquet", "verdict"),
            cluster.Column("fetched/series.parquet", "verdict")
        );

        string[] stored = (await cluster.TellRedisAsync("hkeys", "subdiffusion:solves")).Split('\n');
        await cluster.StartSilosAsync(1);
        (await cluster.Run("fetch", Unfinished, "--wait", "--out", "whole")).Expect(0);
        List<Dictionary<string, object?>> rows = cluster.Query("FROM 'whole/results.parquet'");
        Dictionary<string, string>[] released = Repository.Csv("../format-1/redis/unfinished.csv");
        Assert.Equal(released.Select(row => row["solve_id"]), rows.Select(row => row["solve_id"]));
        Assert.All(released, (row, i) => Near.Errors(row, column => (double)rows[i][column]!));

        (await cluster.Run("run", "sweep.yaml", "--out", "again")).Expect(1);
        Assert.All(cluster.Column("again/results.parquet", "cached"), cached => Assert.Equal(true, cached));
        Assert.Empty(cluster.Log.Select(entry => entry.SolveId).Intersect(stored));

        // A silo of that release takes up whatever is in this table, and must not see the new sweep.
        Assert.Equal(
            [Finished, Unfinished],
            (await cluster.TellRedisAsync("hkeys", "subdiffusion:sweeps")).Split('\n').Order()
        );
        Assert.Equal(3, (await cluster.StatusAsync())["sweeps"]!.AsArray().Count);
    }

    [Fact]
    public void Solves_are_matched_to_those_submitted_whatever_their_last_digits_and_order()
    {
        const string Sweep =
            "{problem: example1, mesh: initially-graded, alpha: {from: 0.5, to: 0.500001, count: 20}, sigma: 0.5, "
            + "gamma: [1.3625, 2], N: [10, 20], M: 8}";
        var random = new Random(5);
        List<WorkItem> planned = Samples.Plan(Sweep).Work;
        Dictionary<string, WorkItem> twins = planned.Skip(1).ToDictionary(item => item.Id, Elsewhere);
        WorkItem[] submitted = [.. twins.Values];
        random.Shuffle(submitted);

        var ids = new SubmittedIds(planned, submitted);
        Assert.All(twins, twin => Assert.Equal(twin.Value.Id, ids.Of(twin.Key)));
        Assert.Equal(planned[0].Id, ids.Of(planned[0].Id));

        WorkItem Elsewhere(WorkItem item)
        {
            SolveSpec spec = item.ReadSpec();
            return WorkItem.Of(spec with { Gamma = Nudge(spec.Gamma), GradedUntil = Nudge(spec.GradedUntil) });
        }

        double Nudge(double value) => value * (1 + random.Between(-1e-15, 1e-15));
    }
}
