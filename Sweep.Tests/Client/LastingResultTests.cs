using System.Text;
using Subdiffusion.Client.Results;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Tests.Client;

/// <summary>What a passing fault must not leave behind, in the store or in the results.</summary>
public sealed class LastingResultTests : IDisposable
{
    private const string Tiny = "{problem: example1, alpha: 0.5, sigma: 0.5, N: 4, M: 8, keep: errors}";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_want_of_memory_fails_the_point_for_that_run_only()
    {
        _box.Write("s.yaml", "{problem: example1, alpha: 0.5, sigma: 0.5, N: 200, M: 66000, history: direct}");
        Child starved = _box.Start(Child.Client, ["run", "s.yaml"], new() { ["DOTNET_GCHeapHardLimit"] = "0x6400000" });
        Assert.Contains("memory", (await starved.EndAsync()).Expect(1).Output);
        await using (SqliteStore store = SqliteStore.Open(_box.At("store")))
        {
            Assert.Empty(await store.KeysAsync("solves"));
        }

        (await _box.Run("run", "s.yaml")).Expect(0);
    }

    [Fact]
    public async Task Of_the_failures_that_release_1_stored_only_those_of_the_problem_are_reused()
    {
        string[] failures =
        [
            "The solve stopped on OutOfMemoryException: Insufficient memory to continue the execution of the program.",
            "The solve was lost with its silo 4 times, the last 2 running alone, so it probably kills silos.",
            "The source `sin(x)/x` is not finite at x = 0.",
            "The diffusivity `sin(x)/x` is NaN at x = 0; it must be positive.",
            "The diffusivity `-x` is -0.5 at x = 0.5; it must be positive.",
        ];
        const string Alphas = "alpha=0.1,0.2,0.3,0.4,0.5";
        await using (SqliteStore store = SqliteStore.Open(_box.At("store")))
        {
            foreach (
                (var item, string failure) in Samples.Plan(Tiny, Alphas).Work.Where(item => item.IsPoint).Zip(failures)
            )
            {
                string json = $$"""{"Failure":"{{failure}}","MaxStep":0,"Seconds":0.1,"Silo":"embedded","Stamp":1}""";
                await store.WriteAsync("solves", item.Id, Encoding.UTF8.GetBytes(json));
            }
        }

        Assert.Equal(1, (int)(await _box.Run("plan", _box.Write("s.yaml", Tiny), Alphas, "--json")).Json["stored"]!);
        (await _box.Run("run", "s.yaml", Alphas)).Expect(1);
        Assert.Equal(["ok", "ok", "ok", "ok", "failed"], _box.Column("results/s/results.parquet", "status"));
    }

    [Fact]
    public async Task A_folder_that_release_1_left_mixed_is_refused()
    {
        _box.Copy(Repository.At("Sweep.Tests/Data/format-1/results"));
        Dictionary<string, string> metadata = await ParquetFile.MetadataAsync(_box.At("errors.parquet"));
        Frame errors = await ParquetFile.ReadAsync(_box.At("errors.parquet"));
        metadata[ResultSet.OverridesKey] = """["alpha=0.9"]""";
        await using (FileStream stream = File.Create(_box.At("errors.parquet")))
        {
            await ParquetFile.WriteAsync(stream, errors, metadata);
        }

        IOException refusal = await Assert.ThrowsAsync<IOException>(new ResultFolder(_box.Folder).ReadAsync);
        Assert.Contains("errors.parquet is from another run", refusal.Message);
    }

    [Fact]
    public async Task A_rename_that_fails_undoes_the_others_and_a_mixed_folder_is_refused()
    {
        (await _box.Run("run", _box.Write("s.yaml", Tiny), "N=4,8", "--out", "out")).Expect(0);

        // The plots are renamed after the Parquet files, and no file can take the place of a folder.
        string plot = _box.At("out/plots/convergence-1.svg");
        File.Delete(plot);
        Directory.CreateDirectory(plot);
        string[] before = Contents();
        Ended failed = await _box.Run("run", "s.yaml", "N=4,8", "alpha=0.9", "keep=solution", "--out", "out");
        Assert.Contains("Earlier results and finished solves are whole", failed.Expect(3).Error);
        Assert.Equal(before, Contents());
        (await _box.Run("report", "out")).Expect(0);

        // As a crash between two renames would leave it, even for the same sweep.
        (await _box.Run("run", "s.yaml", "N=4,8", "--out", "again")).Expect(0);
        File.Copy(_box.At("again/series.parquet"), _box.At("out/series.parquet"), overwrite: true);
        Assert.Contains("series.parquet is from another run", (await _box.Run("report", "out")).Expect(3).Error);

        string[] Contents() =>
            [
                .. Directory
                    .GetFiles(_box.At("out"), "*", SearchOption.AllDirectories)
                    .Order()
                    .Select(file => $"{file} {Convert.ToBase64String(File.ReadAllBytes(file))}"),
            ];
    }
}
