using System.CommandLine;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Commands;

internal static class ReportCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "A folder that run or fetch wrote" };
    private static readonly Option<string> Format = new("--format")
    {
        HelpName = "text|markdown|latex|csv|html",
        Description = "What to print; default text",
    };

    private static readonly Dictionary<string, Action<TextWriter, Report>> Formats = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["text"] = (output, report) => TextReport.Write(output, report, brief: false),
        ["markdown"] = MarkdownReport.Write,
        ["latex"] = LatexReport.Write,
        ["csv"] = CsvReport.Write,
        ["html"] = (output, report) => output.Write(HtmlReport.Files(report)[0].Text),
    };

    public static Command Create() =>
        Options.Command(
            "report",
            "Print written results again, in another format.",
            "results/paper --format latex > tables.tex",
            [Folder, Format, Options.Check],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        string format = command.GetValue(Format) ?? "text";
        Action<TextWriter, Report> write = Formats.GetValueOrDefault(format)
            ?? throw new UsageException($"`{format}` is not a format: {Spelling.Suggest(format, Formats.Keys)}");
        var report = new Report(
            await new ResultFolder(command.GetRequiredValue(Folder)).ReadAsync().WaitAsync(cancellation)
        );
        Terminal.Print(output => write(output, report));
        return Delivery.Check(command, report) ?? Exit.Done;
    }
}
