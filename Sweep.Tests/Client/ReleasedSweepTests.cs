using Subdiffusion.Client.Results;

namespace Subdiffusion.Tests.Client;

/// <summary>
/// The sweeps of each release keep their solve ids, so that its stores are reused, and their errors.
/// </summary>
public class ReleasedSweepTests
{
    private static readonly string Folder = Repository.At("Sweep.Tests/Data/released-sweeps");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder, "*.yaml").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory, MemberData(nameof(Names))]
    public void A_released_sweep_keeps_its_ids_and_errors(string name)
    {
        Dictionary<string, string>[] pinned = Repository.Csv($"../released-sweeps/{name}.csv");
        Frame results = Samples.Solved(File.ReadAllText(Path.Combine(Folder, $"{name}.yaml"))).Results;
        string[] ids = results.Get<string>("solve_id");

        Assert.Equal(pinned.Select(row => row["solve_id"]).Order(), ids.Order());
        Assert.All(pinned, row =>
        {
            int index = Array.IndexOf(ids, row["solve_id"]);
            Near.Errors(row, column => results.Get<double?>(column)[index]!.Value);
        });
    }
}
