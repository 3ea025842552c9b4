using System.Globalization;
using Subdiffusion.Client.Results;

namespace Subdiffusion.Tests.Client;

/// <summary>
/// Sweep files of the wider equation, from their text to their columns, against other programs' errors.
/// </summary>
public class ReferenceSweepTests
{
    public static TheoryData<string> Wide =>
        [.. Names("wide"), .. Names("spaces"), .. Names("methods").Where(name => !name.Contains("own-"))];

    public static TheoryData<string> Published => [.. Names("published")];

    [Theory, MemberData(nameof(Wide))]
    public void Every_row_agrees_with_the_oracle_with_the_fast_history(string name) => Agrees(name, "fast");

    [Theory, MemberData(nameof(Wide))]
    public void Every_row_agrees_with_the_oracle_with_the_direct_history(string name) => Agrees(name, "direct");

    [Theory, MemberData(nameof(Published))]
    public void Every_row_agrees_with_what_its_authors_printed(string name)
    {
        Frame results = Solved(name);
        Dictionary<string, string>[] expected = Repository.Csv($"{name}.csv");

        Assert.Equal(expected.Length, results.Count);
        Assert.All(expected, row =>
        {
            string column = row.Keys.Intersect(Repository.ErrorColumns).Single();
            int index = RowOf(results, row, row.Keys.Except([column, "tolerance"]));
            Near.Equal(row.Number(column), results.Get<double?>(column)[index]!.Value, row.Number("tolerance"));
        });
    }

    private static void Agrees(string name, string history)
    {
        Frame results = Solved(name, $"history={history}");
        Dictionary<string, string>[] expected = Repository.Csv($"{name}.csv");

        Assert.Equal(expected.Length, results.Count);
        Assert.All(expected, row =>
        {
            int index = RowOf(results, row, row.Keys.Except(Repository.ErrorColumns));
            Near.Errors(row, column => results.Get<double?>(column)[index]!.Value);
        });
    }

    private static IEnumerable<string> Names(string folder) =>
        Directory
            .GetFiles(Repository.Reference(folder), "*.yaml")
            .Select(path => $"{folder}/{Path.GetFileNameWithoutExtension(path)}");

    private static Frame Solved(string name, params string[] overrides)
    {
        string path = Repository.Reference($"{name}.yaml");
        return Samples.Solved(Samples.PlanAt(path, File.ReadAllText(path), overrides)).Results;
    }

    /// <summary>The one solved row that has the expected row's values on these axes.</summary>
    private static int RowOf(Frame results, Dictionary<string, string> row, IEnumerable<string> axes)
    {
        Dictionary<string, Array> columns = results.Columns.ToDictionary();
        int index = Assert.Single(Enumerable.Range(0, results.Count), i =>
            axes.All(axis => Convert.ToString(columns[axis].GetValue(i), CultureInfo.InvariantCulture) == row[axis])
        );
        Assert.True(results.Get<string>("status")[index] == "ok", results.Get<string>("message")[index]);
        return index;
    }
}
