using System.Diagnostics;
using Spectre.Console;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Client.Running;

/// <summary>A bar with the time left on a terminal, and occasional plain lines elsewhere.</summary>
internal static class ProgressDisplay
{
    public static string Describe(SweepStatus sweep) =>
        $"{sweep.Ok + sweep.Failed}/{sweep.Total} solves"
        + (sweep.Failed > 0 ? $", {sweep.Failed} failed" : "")
        + (sweep.SecondsLeft is { } left ? $", about {Terminal.Duration(left)} left" : "");

    /// <summary>Runs <paramref name="work"/>, showing each status that it reports.</summary>
    public static Task<T> ShowAsync<T>(Func<Action<SweepStatus>, Task<T>> work) =>
        Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb"
            ? LinesAsync(work)
            : BarAsync(work);

    private static Task<T> LinesAsync<T>(Func<Action<SweepStatus>, Task<T>> work)
    {
        var clock = Stopwatch.StartNew();
        double due = 1;
        return work(sweep =>
        {
            if (clock.Elapsed.TotalSeconds >= due && sweep.State == SweepState.Running)
            {
                due = clock.Elapsed.TotalSeconds + Math.Min(60, due);
                Terminal.Say($"{Describe(sweep)} ({Math.Floor(100 * sweep.Fraction)}% done)");
            }
        });
    }

    private static Task<T> BarAsync<T>(Func<Action<SweepStatus>, Task<T>> work)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(Console.Error),
                Interactive = InteractionSupport.Yes,
                Ansi = AnsiSupport.Yes,
            }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn())
            .StartAsync(context =>
            {
                ProgressTask bar = context.AddTask("starting", maxValue: 1);
                return work(sweep =>
                {
                    bar.Value = sweep.Fraction;
                    bar.Description = Describe(sweep);
                });
            });
    }
}
