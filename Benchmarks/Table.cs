namespace Subdiffusion.Benchmarks;

/// <summary>Prints the tables of docs/performance.md.</summary>
internal static class Table
{
    public static void Begin(string title) => Console.WriteLine($"\n## {title}\n\n| work | measured |\n|---|---|");

    public static void Row(string work, string measured) => Console.WriteLine($"| {work} | {measured} |");

    /// <summary>A time, and how many times faster it is than a script's.</summary>
    public static void Row(string work, double seconds, double script) =>
        Row(
            work,
            $"{(seconds < 1 ? $"{seconds * 1e3:G3} ms" : $"{seconds:0.0} s")}; {script / seconds:0} times faster"
        );
}
