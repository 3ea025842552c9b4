using System.CommandLine;
using System.Globalization;
using Subdiffusion.Grains.Programs;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Silo.Hosting;

/// <summary>
/// The options that name users' programs, for the client and the silo. No variable can name a program.
/// </summary>
internal static class ProgramOptions
{
    private static readonly Option<string[]> Solver = new("--solver")
    {
        HelpName = "NAME=COMMAND",
        Description =
            "A program of your own as a solver, such as 'mine=python3 solver.py {alpha} {N}'; may be repeated",
    };
    private static readonly Option<string[]> Input = new("--solver-input")
    {
        HelpName = "PATH",
        Description = "A further file or folder that the programs' results depend on; may be repeated",
    };
    private static readonly Option<string> Timeout = SharedOptions.Create(
        "solver-timeout",
        "SECONDS",
        $"The longest that a program may run for one point; default {ProgramSet.DefaultSeconds}"
    );

    public static Option[] All => [Solver, Input, Timeout];

    /// <summary>Reads the programs' files, so their digests are those of this moment.</summary>
    public static ProgramSet Programs(this ParseResult command, string? password = null)
    {
        string[] inputs = command.GetValue(Input) ?? [];
        double? seconds = command.Text(Timeout) is { } text ? Seconds(text) : null;
        if (command.GetValue(Solver) is [_, ..] solvers)
        {
            return ProgramSet.Read(solvers, inputs, Environment.CurrentDirectory, seconds, password);
        }

        return inputs is [] ? ProgramSet.None : throw new UsageException("--solver-input needs a --solver.");
    }

    private static double Seconds(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is > 0 and <= ProgramSet.MostSeconds
            ? seconds
            : throw new UsageException(
                $"--solver-timeout (or SUBDIFFUSION_SOLVER_TIMEOUT) is `{text}`, "
                    + $"but must be a number of seconds over 0, up to {ProgramSet.MostSeconds:N0}."
            );
}
