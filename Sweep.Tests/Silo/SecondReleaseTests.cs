namespace Subdiffusion.Tests.Silo;

/// <summary>What release 1.1.0, with protocol 2, stored.</summary>
public class SecondReleaseTests
{
    private const string Values = "concat_ws(' ', solve_id, status, error)";
    private static readonly string Folder = Repository.At("Sweep.Tests/Data/protocol-2");

    [Fact]
    public async Task Its_results_open_whole_and_its_store_is_reused()
    {
        using var box = new Sandbox();
        box.Copy(Folder);
        Assert.Equal(File.ReadAllText(box.At("report.txt")), (await box.Run("report", "results")).Expect(0).Output);

        (await box.Run("run", "sweep.yaml", "--out", "again")).Expect(1);
        // Release 1.1.0 got these wrong.
        const string Revised = "label IN ('false root', 'boundary jump')";
        Assert.All(box.Query($"SELECT cached, {Revised} AS revised FROM 'again/results.parquet'"), row =>
            Assert.NotEqual(row["cached"], row["revised"])
        );
        const string Kept = $"if({Revised}, '', {Values})";
        Assert.Equal(box.Column("results/results.parquet", Kept), box.Column("again/results.parquet", Kept));
        Assert.Contains(box.Column("results/solutions.parquet", "u"), u => (double)u! < -1.5);
    }

    [Needs("redis-server")]
    public async Task Its_Redis_store_is_fetched_whole_and_its_unfinished_sweep_completes()
    {
        using var cluster = new Cluster();
        cluster.Copy(Folder);
        await cluster.StartRedisAsync("redis-server", ["--dir", "redis", "--save", ""]);

        (await cluster.Run("fetch", "sweep-ea5809a9", "--out", "fetched")).Expect(1);
        Assert.Equal(
            cluster.Column("results/results.parquet", Values),
            cluster.Column("fetched/results.parquet", Values)
        );
        Assert.Equal(
            cluster.Column("results/solutions.parquet", "u"),
            cluster.Column("fetched/solutions.parquet", "u")
        );

        await cluster.StartSilosAsync(1);
        Assert.Equal(4, (int)(await cluster.Run("fetch", "unfinished-2ac3f2f2", "--wait", "--json")).Json["ok"]!);
    }
}
