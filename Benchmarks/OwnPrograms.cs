using System.Diagnostics;

namespace Subdiffusion.Benchmarks;

/// <summary>What a point costs beyond starting its program, for a program that returns at once.</summary>
internal static class OwnPrograms
{
    private const int Points = 1000;
    private const double TargetMilliseconds = 5;
    private const string Echo = "/bin/echo";

    public static void Print(Processes processes)
    {
        Table.Begin("A program as the solver");
        string sweep = processes.Write(
            "program.yaml",
            $"{{alpha: {{from: 0.1, to: 0.9, count: {Points / 4}}}, N: [8, 16, 32, 64]}}"
        );

        // One at a time on both sides, in turns. The run is the whole process, with its start-up and its reports.
        (double Bare, double Run)[] turns = [.. Enumerable.Range(0, 5).Select(_ => (Bare(), Run()))];
        double bare = Median(turns.Select(turn => turn.Bare));
        double beyond = Median(turns.Select(turn => turn.Run - turn.Bare));
        Table.Row($"Starting `echo`, {Points:N0} times", $"{bare:0.0} ms each");
        Table.Row(
            $"{Points:N0} points of it, embedded, whole process",
            $"{beyond:0.0} ms more each; the target is at most {TargetMilliseconds}"
        );

        double Run() =>
            processes.Client("run", sweep, "--fresh", "--jobs", "1", "--solver", $"echo={Echo} {{alpha}}").Seconds;
    }

    private static double Median(IEnumerable<double> seconds) => seconds.Order().ElementAt(2) * 1e3 / Points;

    private static double Bare()
    {
        var clock = Stopwatch.StartNew();
        for (int i = 0; i < Points; i++)
        {
            using Process echo = Process.Start(new ProcessStartInfo(Echo, "0.5") { RedirectStandardOutput = true })!;
            using StreamReader output = echo.StandardOutput;
            output.ReadToEnd();
            echo.WaitForExit();
        }

        return clock.Elapsed.TotalSeconds;
    }
}
