using System.Globalization;

namespace Subdiffusion.Benchmarks;

/// <summary>Linear elements on the L-shaped domain: whole runs of the program, on one core and with nothing stored.</summary>
internal static class Elements
{
    private const int Steps = 128;
    private const int Size = 96;

    // Ten times the nodes.
    private const int LargerSize = 304;

    private const string Sweep = """
        problem:
          domain:
            vertices: [[-1, -1], [0, -1], [-1, 0], [0, 0], [1, 0], [-1, 1], [0, 1], [1, 1]]
            triangles: [[1, 2, 4], [1, 4, 3], [3, 4, 7], [3, 7, 6], [4, 5, 8], [4, 8, 7]]
          exact: (1 + t^alpha)*exp(x/2)*cos(y)
        alpha: 0.5
        gamma: 3
        norm: l2
        measure: final
        """;

    public static void Print(Processes processes)
    {
        Table.Begin("Linear elements on an L-shaped domain");
        string file = Path.Combine(Processes.Root, "Benchmarks/freefem_baseline.edp");
        (double script, _, string printed) = processes.Run("FreeFem++-nw", ["-v", "0", file, $"{Steps}", $"{Size}"]);
        string error = double.Parse(printed.Split(' ')[0], CultureInfo.InvariantCulture)
            .ToString("0.00e-00", CultureInfo.InvariantCulture);
        Table.Row($"`freefem_baseline.edp {Steps} {Size}`", $"{script:0.0} s");
        string sweep = processes.Write("ell.yaml", Sweep);
        foreach (string reduction in new[] { "auto", "off" })
        {
            (double seconds, double megabytes, string table) = Run(Size);
            if (!table.Contains(error, StringComparison.Ordinal))
            {
                throw new InvalidOperationException($"FreeFem++ has the error {error}, and we have\n{table}");
            }

            (double Seconds, double Megabytes, string) larger = Run(LargerSize);
            Table.Row($"Its run with `reduction: {reduction}`", seconds, script);
            Table.Row(
                "The same with ten times the nodes",
                $"{larger.Seconds / seconds:0.0} times the time, and {larger.Megabytes / megabytes:0.0} times the memory"
            );

            (double, double, string) Run(int size) =>
                processes.Client(
                    "run",
                    sweep,
                    $"N={Steps}",
                    $"M={size}",
                    $"reduction={reduction}",
                    "--jobs",
                    "1",
                    "--fresh"
                );
        }
    }
}
