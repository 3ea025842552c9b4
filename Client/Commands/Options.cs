using System.CommandLine;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Programs;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Client.Commands;

/// <summary>The arguments and options that several commands take, and what they stand for.</summary>
internal static class Options
{
    public static readonly Argument<string> Sweep = new("SWEEP")
    {
        Description = "A sweep file, or - for standard input",
    };
    public static readonly Argument<string[]> Overrides = new("key=value")
    {
        Description = "Overrides of axes or settings, such as N=100,200",
        Arity = ArgumentArity.ZeroOrMore,
    };
    public static readonly Argument<string> Id = new("ID") { Description = "A sweep's id, as submit printed it" };
    public static readonly Option<string> Out = new("--out")
    {
        HelpName = "DIR",
        Description = "Where results go; default results/NAME",
    };
    public static readonly Option<string> Store = SharedOptions.Create(
        "store",
        "DIR",
        "The store of finished solves; default under your data folder"
    );
    public static readonly Option<bool> Fresh = new("--fresh") { Description = "Solve again what is already stored" };
    public static readonly Option<bool> Check = new("--check")
    {
        Description = "Exit with 4 if a series is below its predicted order, diverges, or is untrusted",
    };
    public static readonly Option<bool> Json = new("--json") { Description = "Machine-readable standard output" };
    public static readonly Option<bool> Verbose = new("--verbose")
    {
        Description = "Show the logs of Orleans and of the solves",
    };

    public static Option[] ForCluster =>
        [SharedOptions.Cluster, SharedOptions.Certificate, SharedOptions.Authority, Json, Verbose];

    public static Command Command(
        string name,
        string description,
        string example,
        Symbol[] symbols,
        Func<ParseResult, CancellationToken, Task<int>> action
    )
    {
        var command = new Command(name, $"{description}\n  Example: subdiffusion {name} {example}");
        foreach (Argument argument in symbols.OfType<Argument>())
        {
            command.Arguments.Add(argument);
        }

        // A sweep file may name solvers, which only these options define.
        foreach (Option option in symbols.OfType<Option>().Union(symbols.Contains(Sweep) ? ProgramOptions.All : []))
        {
            command.Options.Add(option);
        }

        command.SetAction(action);
        return command;
    }

    public static SweepPlan Plan(this ParseResult command) => command.Plan(command.Programs());

    /// <summary>Reads the sweep from its path, or from standard input for `-`.</summary>
    public static SweepPlan Plan(this ParseResult command, ProgramSet programs)
    {
        string path = command.GetRequiredValue(Sweep);
        string name = path == "-" ? "sweep" : Path.GetFileNameWithoutExtension(path);
        var source = new SweepSource(name, SweepText.Read(path, Terminal.Say), command.GetValue(Overrides) ?? [])
        {
            Solvers = programs.Solvers,
        };
        SweepPlan plan = Expander.Expand(source, path == "-" ? "standard input" : path);
        programs.Check(plan.Points.Select(point => point.Spec));
        foreach (string warning in plan.Warnings)
        {
            Terminal.Say($"warning: {warning}.");
        }

        return plan;
    }

    public static ResultFolder Folder(this ParseResult command, string name) =>
        new(command.GetValue(Out) ?? Path.Combine("results", ResultFolder.SafeName(name)));

    public static string StoreFolder(this ParseResult command) =>
        command.Text(Store)
        ?? Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "subdiffusion"
        );

    public static bool HasStore(this ParseResult command) =>
        File.Exists(Path.Combine(command.StoreFolder(), SqliteStore.FileName));

    /// <summary>An embedded silo runs the <paramref name="programs"/>. A cluster's silos have their own.</summary>
    public static async Task<Backend> BackendAsync(this ParseResult command, ProgramSet? programs = null) =>
        command.Text(SharedOptions.Cluster) is null
            ? new EmbeddedBackend(
                SqliteStore.Open(command.StoreFolder()),
                new SiloSettings(command.JobCount(), Embedded: true) { Programs = programs ?? ProgramSet.None },
                command.GetValue(Verbose)
            )
            : await command.ClusterAsync();

    public static Task<ClusterBackend> ClusterAsync(this ParseResult command) =>
        ClusterBackend.OpenAsync(
            command.ClusterAccess()
                ?? throw new UsageException(
                    $"`{command.CommandResult.Command.Name}` needs a cluster: "
                        + "give --cluster HOST:PORT, or set SUBDIFFUSION_CLUSTER."
                ),
            command.GetValue(Verbose)
        );
}
