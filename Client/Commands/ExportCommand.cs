using System.CommandLine;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Export.Code;
using Subdiffusion.Client.Export.Latex;
using Subdiffusion.Client.Export.Symbolic;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client.Commands;

internal static class ExportCommand
{
    private static readonly Option<string> Language = new Option<string>("--language")
    {
        Description = "What to write; matlab serves Octave too",
        Required = true,
    }.AcceptOnlyFromAmong("python", "matlab", "latex");

    private static readonly Option<string> Problem = new("--problem")
    {
        HelpName = "NAME",
        Description = "Which problem, if the sweep has several",
    };

    public static Command Create() =>
        Options.Command(
            "export",
            "Print a sweep's problem as code or LaTeX, with the data that are derived from its exact solution.",
            "sweep.yaml --language python > problem.py",
            [Options.Sweep, Options.Overrides, Language, Problem],
            RunAsync
        );

    public static string Export(SweepPlan plan, string language, string? name = null)
    {
        SymbolicProblem problem = SymbolicProblem.Of(plan, name, CodeWriter.IsTaken);
        return language switch
        {
            "python" => new PythonWriter(problem).Write(),
            "matlab" => new MatlabWriter(problem).Write(),
            _ => new LatexWriter(problem).Write(),
        };
    }

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        string text = Export(command.Plan(), command.GetRequiredValue(Language), command.GetValue(Problem));
        await command.InvocationConfiguration.Output.WriteAsync(text.AsMemory(), cancellation);
        return Exit.Done;
    }
}
