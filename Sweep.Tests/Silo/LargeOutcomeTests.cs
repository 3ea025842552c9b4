namespace Subdiffusion.Tests.Silo;

/// <summary>The largest outcome that a sweep may ask for, through Redis.</summary>
public class LargeOutcomeTests
{
    [Needs("redis-server")]
    public async Task Snapshots_at_their_limit_arrive_whole()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 1);
        const string Sweep =
            "{problem: {domain: [0, 1], initial: noise()}, alpha: 0.5, N: 4, M: 999999, reference: none, snapshots: [0, T]}";
        cluster.Write("large.yaml", Sweep);

        (await cluster.Run("fetch", await cluster.SubmitAsync("large.yaml"), "--wait", "--out", "out")).Expect(0);

        double[] fetched = [.. cluster.Column("out/snapshots.parquet", "u").Cast<double>()];
        Assert.Equal(2_000_000, fetched.Length);
        Near.Equal(1.0 / 3, fetched[..1_000_000].Average(u => u * u), 0.01);
    }
}
