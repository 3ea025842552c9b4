using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;
using Subdiffusion.Client.Commands;
using Subdiffusion.Client.Running;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client;

/// <summary>The command line of subdiffusion.</summary>
internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var root = new RootCommand(
            "Convergence tables for time-fractional diffusion and wave equations, by our schemes or your own."
        )
        {
            RunCommand.Create(),
            PlanCommand.Create(),
            InitCommand.Create(),
            ReportCommand.Create(),
            ExportCommand.Create(),
            JudgeCommand.Create(),
            ClusterCommands.Submit(),
            StatusCommand.Create(),
            ClusterCommands.Fetch(),
            ClusterCommands.Cancel(),
            DeleteCommand.Create(),
        };
        ParseResult command = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (
            command.IsRefused(
                command.CommandResult.Command == root
                    ? "subdiffusion"
                    : $"subdiffusion {command.CommandResult.Command.Name}"
            )
        )
        {
            return Exit.BadInput;
        }

        using var interrupt = new CancellationTokenSource();
        using PosixSignalRegistration sigint = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt),
            sigterm = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        try
        {
            return await command.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                interrupt.Token
            );
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            Terminal.Say("Interrupted.");
            return Exit.Interrupted;
        }
        catch (Exception e)
        {
            Terminal.Say(Describe(e, verbose: args.Contains("--verbose")));
            return e is UsageException ? Exit.BadInput : Exit.Unusable;
        }

        // The command gets two seconds to end in good order. Waiting on standard input, for one, it would not notice.
        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = true;
            interrupt.CancelAsync();
            Task.Delay(TimeSpan.FromSeconds(2))
                .ContinueWith(_ => Environment.Exit(Exit.Interrupted), TaskScheduler.Default);
        }
    }

    private static string Describe(Exception e, bool verbose)
    {
        if (e is UsageException or StoreException or IOException or UnauthorizedAccessException)
        {
            return "error: " + SharedOptions.WithoutPassword(e.Message).Replace("\n", "\nerror: ");
        }

        string detail = verbose ? e.ToString() : $"{e.GetType().Name}: {e.Message}";
        return $"error: Subdiffusion met a fault of its own; finished solves are stored. {detail}";
    }
}
