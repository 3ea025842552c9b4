using System.CommandLine;
using System.Diagnostics;

namespace Subdiffusion.Soak;

/// <summary>Inflicts one seeded fault after another on a busy cluster, and reports its rows and its stalls.</summary>
internal static class SoakProgram
{
    private static readonly TimeSpan GiveUp = TimeSpan.FromMinutes(2);

    // Longer than a silo's work in hand lasts, so that what it does afterwards was dispatched after the fault.
    private static readonly TimeSpan Settle = TimeSpan.FromSeconds(1.5);

    private static readonly Option<int> Seed = new("--seed") { Description = "Chooses the faults; default 0" };
    private static readonly Option<int?> Faults = new("--faults") { Description = "Stop after this many; default 200" };
    private static readonly Option<int?> Seconds = new("--seconds") { Description = "Begin no fault after this long" };
    private static readonly Option<string> Only = new("--only")
    {
        Description = "Only the faults with this in their name",
    };
    private static readonly Option<bool> Keep = new("--keep") { Description = "Keep the log even if all was well" };

    private static async Task<int> Main(string[] args)
    {
        if (args is [Wires.SiloCommand, _, _, ..])
        {
            return await Wires.RunSiloAsync(args);
        }

        var root = new RootCommand("Soaks a cluster on loopback in faults. Needs redis-server and a Unix shell.")
        {
            Seed,
            Faults,
            Seconds,
            Only,
            Keep,
        };
        Only.Validators.Add(only =>
        {
            if (Fault.Named(only.GetValueOrDefault<string>()) is [])
            {
                only.AddError($"The faults are: {string.Join("; ", Fault.All.Select(fault => fault.Name))}.");
            }
        });
        root.SetAction(RunAsync);
        var patience = new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromSeconds(30) };
        return await root.Parse(args).InvokeAsync(patience);
    }

    private static async Task<int> RunAsync(ParseResult command, CancellationToken interrupt)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        var rig = new Rig();
        var workload = new Workload(rig, command.GetValue(Seed), ending.Token);
        var stalls = new List<(Fault Fault, double Seconds)>();
        try
        {
            Task working = workload.RunAsync();
            await RecoveryAsync(rig, working, ending.Token);
            await InflictAsync(command, rig, working, stalls, ending.Token);
            workload.Drain();
            await working.WaitAsync(GiveUp, ending.Token);
        }
        catch (Exception e) when (e is TimeoutException or OperationCanceledException)
        {
            workload.Wrong.Enqueue(
                e is TimeoutException ? "the cluster did not recover in two minutes" : "interrupted"
            );
        }
        finally
        {
            await ending.CancelAsync();
            await rig.DisposeAsync();
        }

        bool whole = Print(workload, rig.Writes(), stalls);
        if (whole && !command.GetValue(Keep) && stalls.All(stall => stall.Seconds <= stall.Fault.Promise))
        {
            Directory.Delete(rig.Folder, recursive: true);
        }
        else
        {
            Console.WriteLine($"The log and the store are kept in {rig.Folder}.");
        }

        return whole ? 0 : 1;
    }

    private static async Task InflictAsync(
        ParseResult command,
        Rig rig,
        Task working,
        List<(Fault Fault, double Seconds)> stalls,
        CancellationToken cancellation
    )
    {
        var random = new Random(command.GetValue(Seed));
        var clock = Stopwatch.StartNew();
        Fault[] round = Fault.Named(command.GetValue(Only) ?? "");
        int most = command.GetValue(Faults) ?? 200;
        int seconds = command.GetValue(Seconds) ?? int.MaxValue;
        while (stalls.Count < most && clock.Elapsed.TotalSeconds < seconds)
        {
            // Every kind has its turn before one comes again.
            if (stalls.Count % round.Length == 0)
            {
                random.Shuffle(round);
            }

            Fault fault = round[stalls.Count % round.Length];
            int silo = random.Next(Rig.SiloCount);
            TimeSpan time = TimeSpan.FromSeconds(2 + 7 * random.NextDouble());
            rig.Log("soak", $"fault {stalls.Count + 1}: {fault.Name} (silo {silo}, {time.TotalSeconds:0.0} s)");
            DateTime began = DateTime.UtcNow;
            await fault.Inflict(rig, silo, time).WaitAsync(GiveUp, cancellation);
            DateTime since = fault.WithholdsRedis ? DateTime.UtcNow : began;
            await RecoveryAsync(rig, working, cancellation);
            stalls.Add((fault, rig.Timeline.LongestStall(since).TotalSeconds));
            await Console.Error.WriteLineAsync($"{stalls.Count}. {fault.Name}: stalled {stalls[^1].Seconds:0.0} s");
        }
    }

    /// <summary>Until all three silos work again.</summary>
    private static async Task RecoveryAsync(Rig rig, Task working, CancellationToken cancellation)
    {
        DateTime settled = DateTime.UtcNow + Settle;
        while (!rig.Timeline.AllWorkedSince(settled))
        {
            if (working.IsFaulted)
            {
                await working;
            }

            if (DateTime.UtcNow - settled > GiveUp)
            {
                throw new TimeoutException();
            }

            await Task.Delay(100, cancellation);
        }
    }

    /// <summary>
    /// Returns whether all was right. A long stall is reported but is no failure, since it depends on the machine.
    /// </summary>
    private static bool Print(
        Workload workload,
        Dictionary<string, int> writes,
        List<(Fault Fault, double Seconds)> stalls
    )
    {
        Console.WriteLine("| fault | count | median stall | longest | promised | over it |\n|---|---|---|---|---|---|");
        foreach (Fault fault in Fault.All)
        {
            double[] times = [.. stalls.Where(stall => stall.Fault == fault).Select(stall => stall.Seconds).Order()];
            if (times.Length > 0)
            {
                Console.WriteLine(
                    $"| {fault.Name} | {times.Length} | {times[times.Length / 2]:0.0} s | {times[^1]:0.0} s "
                        + $"| {fault.Promise} s | {times.Count(time => time > fault.Promise)} |"
                );
            }
        }

        int twice = writes.Count(write => write.Value > 1);
        int unwritten = workload.Right.Count(id => !writes.ContainsKey(id));
        Console.WriteLine(
            $"\n{stalls.Count} faults. {workload.Right.Count} right rows and {workload.Wrong.Count} wrong. "
                + $"Redis logged {writes.Count} solves, {twice} of them more than once, and {unwritten} rows have none."
        );
        foreach (string wrong in workload.Wrong.Take(20))
        {
            Console.WriteLine($"wrong: {wrong}");
        }

        return workload.Wrong.IsEmpty && twice == 0 && unwritten == 0;
    }
}
