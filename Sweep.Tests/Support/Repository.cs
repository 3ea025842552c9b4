using System.Globalization;

namespace Subdiffusion.Tests.Support;

/// <summary>The checkout's files, and the reference values among them.</summary>
internal static class Repository
{
    public static readonly string Root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static readonly string[] ErrorColumns =
    [
        "error_h1",
        "error_energy",
        "error_l2",
        "error_max",
        "final_h1",
        "final_energy",
        "final_l2",
        "final_max",
    ];

    public static string At(string path) => Path.Combine(Root, path);

    public static string Reference(string name) => At($"Sweep.Tests/Data/reference/{name}");

    public static Dictionary<string, string>[] Csv(string name)
    {
        string[][] lines = [.. File.ReadLines(Reference(name)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    /// <summary>The fenced blocks of one language in a page.</summary>
    public static string[] Blocks(string page, string language) =>
        [
            .. File.ReadAllText(At(page))
                .Split("```")
                .Where((block, i) => i % 2 == 1 && block.StartsWith(language + "\n", StringComparison.Ordinal))
                .Select(block => block[(language.Length + 1)..]),
        ];

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Subdiffusion.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}

internal static class Near
{
    public static void Equal(
        double expected,
        double actual,
        double relative,
        double absolute = 0,
        string? what = null
    ) =>
        Assert.True(
            Math.Abs(actual - expected) <= relative * Math.Abs(expected) + absolute,
            $"{what}: expected {expected:R}, got {actual:R}"
        );

    /// <summary>The eight errors of a reference row.</summary>
    public static void Errors(Dictionary<string, string> row, Func<string, double> computed) =>
        Array.ForEach(Repository.ErrorColumns, column =>
            Equal(
                row.Number(column),
                computed(column),
                1e-6,
                2e-11,
                $"{column} of {string.Join(' ', row.Values.Take(9))}"
            )
        );
}

/// <summary>
/// A test that needs another program. It is skipped where that is missing, except in CI, where it fails.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsAttribute : FactAttribute
{
    public NeedsAttribute(string program)
    {
        Program = program;
        if (
            (Find(program) is null || OperatingSystem.IsWindows())
            && Environment.GetEnvironmentVariable("CI") != "true"
        )
        {
            Skip = $"needs {program} on the PATH of a Unix system";
        }
    }

    public string Program { get; }

    public static string? Find(string program) =>
        Environment
            .GetEnvironmentVariable("PATH")
            ?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
}
