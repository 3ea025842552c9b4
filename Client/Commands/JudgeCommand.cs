using System.CommandLine;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.UserTables;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Commands;

internal static class JudgeCommand
{
    private static readonly Argument<string> File = new("TABLE")
    {
        Description = "A table of errors as text or xlsx, or - for standard input",
    };

    private static readonly Option<string> Order = new("--order")
    {
        HelpName = "FORMULA",
        Description = "The expected order; it may use the table's columns",
    };

    private static readonly Option<string> Refine = new("--refine")
    {
        HelpName = "COLUMN",
        Description = "The sizes; default N, M, tau, dt, h or dx",
    };

    private static readonly Option<string> Error = new("--error")
    {
        HelpName = "COLUMN",
        Description = "The errors to judge; default the first column of errors",
    };

    public static Command Create() =>
        Options.Command(
            "judge",
            "Give orders and verdicts for a table of errors from anywhere.",
            "errors.csv --order '2 - alpha' --check",
            [File, Order, Refine, Error, Options.Out, Options.Check, Options.Json],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        ResultSet results = Judge(command);
        foreach (
            string warning in results.Metadata[ResultSet.WarningsKey].Split('\n', StringSplitOptions.RemoveEmptyEntries)
        )
        {
            Terminal.Say($"warning: {warning}");
        }

        ResultFolder folder = command.Folder(results.Metadata[ResultSet.NameKey]);
        await folder.PrepareAsync();
        return await Delivery.DeliverAsync(command, folder, results);
    }

    private static ResultSet Judge(ParseResult command)
    {
        try
        {
            Formula? order = command.GetValue(Order) is { } text ? Formula.Parse(text) : null;
            return TableFile.Judge(
                command.GetRequiredValue(File),
                new(order, command.GetValue(Refine), command.GetValue(Error))
            );
        }
        catch (FormulaException e)
        {
            throw new UsageException($"--order, at character {e.Offset + 1}: {e.Message}");
        }
    }
}
