using Subdiffusion.Client.Results;

namespace Subdiffusion.Tests.Client;

public sealed class ParquetTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(100_003)]
    public async Task A_frame_reads_back_exactly_in_DuckDB_and_here(int count)
    {
        T[] Column<T>(params T[] cycle) => [.. Enumerable.Range(0, count).Select(i => cycle[i % cycle.Length])];
        Frame frame = new Frame(count)
            .Add("real", Column<double?>(1.2345678901234567, null, double.Epsilon, -1e308))
            .Add("whole", Column<int?>(int.MaxValue, null, 0))
            .Add("long", Column<long?>(-1L << 50, null))
            .Add("flag", Column<bool?>(true, null, false))
            .Add("text", Column("α 😀\n'", null, ""))
            .Add("no_real", new double?[count])
            .Add("no_text", new string?[count]);
        await using (FileStream file = File.Create(_box.At("f.parquet")))
        {
            await ParquetFile.WriteAsync(file, frame, new() { ["key"] = "välue" });
        }

        Frame back = await ParquetFile.ReadAsync(_box.At("f.parquet"));
        Assert.Equal(
            ["DOUBLE", "INTEGER", "BIGINT", "BOOLEAN", "VARCHAR", "DOUBLE", "VARCHAR"],
            _box.Query("DESCRIBE FROM 'f.parquet'").Select(row => row["column_type"])
        );
        Assert.Equal(
            "välue",
            _box.Query("SELECT decode(value) AS v FROM parquet_kv_metadata('f.parquet')").Single()["v"]
        );
        Assert.All(frame.Columns.Zip(back.Columns), pair =>
        {
            Assert.True(
                pair.First.Value.Cast<object?>().SequenceEqual(_box.Column("f.parquet", pair.First.Key)),
                pair.First.Key
            );
            Assert.True(
                pair.First.Value.Cast<object?>().SequenceEqual(pair.Second.Value.Cast<object?>()),
                pair.First.Key
            );
        });
    }

    [Fact]
    public async Task The_columns_are_those_promised_and_the_manuals_recipes_run()
    {
        ResultSet set = Samples.Solved(
            Samples.SweepFile("own-solution"),
            "M=200",
            "gamma=1.2345678901234567,2",
            "diagnostics=true"
        );
        await new ResultFolder(_box.At("results/own-solution")).WriteAsync(
            set,
            Task.FromResult<List<(string, string)>>([])
        );
        ILookup<string, string> types = _box.Query("DESCRIBE FROM 'results/own-solution/results.parquet'")
            .ToLookup(row => (string)row["column_type"]!, row => (string)row["column_name"]!);
        Promised("VARCHAR", "sweep label solve_id problem scheme mesh status message error_kind silo");
        Promised("INTEGER", "series N M");
        Promised("BOOLEAN", "cached");
        Promised(
            "DOUBLE",
            "alpha sigma gamma param_k error observed_order predicted_order order_h1 order_energy order_l2 order_max tau_max rho_max seconds "
                + string.Join(' ', Repository.ErrorColumns)
        );
        Assert.Equal(1.2345678901234567, _box.Column("results/own-solution/results.parquet", "gamma")[0]);

        string page = File.ReadAllText(Repository.At("docs/results.md"));
        Assert.All(
            new[] { set.Results, set.Series, set.Errors!, set.Solutions! }.SelectMany(frame => frame.Columns),
            column => Assert.Contains($"`{column.Key.Replace("param_k", "param_NAME")}`", page)
        );
        Assert.NotEmpty(Repository.Blocks("docs/results.md", "sql"));
        Assert.All(Repository.Blocks("docs/results.md", "sql"), recipe => Assert.NotEmpty(_box.Query(recipe)));

        void Promised(string type, string names) => Assert.Empty(names.Split(' ').Except(types[type]));
    }

    [Fact]
    public async Task A_store_and_results_of_format_1_open_whole()
    {
        _box.Copy(Repository.At("Sweep.Tests/Data/format-1"));
        Assert.Equal(File.ReadAllText(_box.At("report.txt")), (await _box.Run("report", "results")).Expect(0).Output);
        Assert.Contains(
            "plots/solution-1.svg",
            (await _box.Run("report", "results", "--format", "html")).Expect(0).Output
        );

        (await _box.Run("run", "sweep.yaml", "--out", "again")).Expect(1);
        Assert.All(_box.Column("again/results.parquet", "cached"), cached => Assert.Equal(true, cached));
        Assert.All(["results", "errors", "solutions"], name =>
            Assert.Equal(
                _box.Column($"results/{name}.parquet", Last(name)),
                _box.Column($"again/{name}.parquet", Last(name))
            )
        );

        static string Last(string name) =>
            name switch
            {
                "results" => "concat_ws(' ', solve_id, message, error, final_max, pi_a, seconds)",
                "errors" => "error",
                _ => "u",
            };
    }

    [Fact]
    public async Task Results_of_a_newer_format_are_refused_by_name_and_left_alone()
    {
        ResultSet set = Samples.Solved(Samples.SweepFile("first"), "N=4", "M=4");
        (set.Metadata[ResultSet.FormatKey], set.Metadata[ResultSet.VersionKey]) = ("2", "9.0.0");
        var folder = new ResultFolder(_box.Folder);
        await folder.WriteAsync(set, Task.FromResult<List<(string, string)>>([]));
        Assert.Contains(
            "format 2, from the newer Subdiffusion 9.0.0",
            (await Assert.ThrowsAsync<IOException>(folder.ReadAsync)).Message
        );
        await Assert.ThrowsAsync<IOException>(folder.PrepareAsync);
    }

    [Fact]
    public async Task A_write_that_fails_halfway_leaves_the_earlier_files()
    {
        var folder = new ResultFolder(_box.Folder);
        await folder.WriteAsync(
            Samples.Solved(Samples.SweepFile("first"), "N=4", "M=4", "keep=errors"),
            Task.FromResult<List<(string, string)>>([])
        );
        ResultSet next = Samples.Solved(Samples.SweepFile("first"), "N=5", "M=4");
        await Assert.ThrowsAsync<IOException>(() =>
            folder.WriteAsync(
                next,
                Task.FromException<List<(string, string)>>(new IOException("No space left on device"))
            )
        );
        Assert.Equal([4, 4], _box.Column("results.parquet", "N"));
        Assert.Equal(3, Directory.GetFiles(_box.Folder).Length);

        await folder.WriteAsync(next, Task.FromResult<List<(string, string)>>([]));
        Assert.False(File.Exists(_box.At("errors.parquet")));
    }
}
