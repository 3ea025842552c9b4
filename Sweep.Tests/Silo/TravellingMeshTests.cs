using Subdiffusion.Client.Results;

namespace Subdiffusion.Tests.Silo;

/// <summary>A mesh and a scheme of the user's reach silos that share no disk with the client.</summary>
public class TravellingMeshTests
{
    [Needs("redis-server")]
    public async Task A_mesh_is_stored_once_and_serves_silos_and_fetch_without_its_file()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 2);
        Directory.CreateDirectory(cluster.At("client"));
        File.Copy(Repository.At("sweeps/plate.msh"), cluster.At("client/plate.msh"));
        string sweep = Samples.SweepFile("plate") + "scheme: [l1, {name: mine, stencil: [k-2, k-1, k]}]\n";
        string id = await cluster.SubmitAsync(cluster.Write("client/plate.yaml", sweep));
        Directory.Delete(cluster.At("client"), recursive: true);
        (await cluster.Run("fetch", id, "--wait", "--check", "--out", "out")).Expect(0);

        Frame here = Samples.Solved(Samples.PlanAt(Repository.At("sweeps/plate.yaml"), sweep)).Results;
        Assert.Equal(here.Get<double?>("error_h1").Cast<object>(), cluster.Column("out/results.parquet", "error_h1"));
        Assert.Contains("plate.msh: ", File.ReadAllText(cluster.At("out/report.html")));
        Assert.Single(await StoredMeshes());
        (await cluster.Run("delete", id)).Expect(0);
        Assert.Empty(await StoredMeshes());

        async Task<IEnumerable<string>> StoredMeshes()
        {
            string[] tables = (await cluster.TellRedisAsync("keys", "*pages*")).Split('\n');
            string[] fields = await Task.WhenAll(tables.Select(table => cluster.TellRedisAsync("hkeys", table)));
            return tables.Concat(fields.SelectMany(all => all.Split('\n'))).Where(key => key.Contains("/mesh-"));
        }
    }
}
