using System.CommandLine;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Commands;

internal static class InitCommand
{
    private const string Folder = "sweeps/";
    private const string MeshEnding = ".msh";

    // The name of the starting solvers, whose endings tell their languages.
    private const string Solver = "l1_solver";

    private static readonly Assembly Resources = typeof(InitCommand).Assembly;
    private static readonly string[] Carried =
    [
        .. Resources
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal) && Path.GetExtension(name) != MeshEnding)
            .Select(name => name[Folder.Length..])
            .Append(SweepSchema.FileName)
            .Order(),
    ];
    private static readonly string[] Examples =
    [
        .. Carried.Select(name => IsSolver(name) ? name : Path.GetFileNameWithoutExtension(name)),
    ];
    private static readonly Argument<string> Target = new("FILE")
    {
        Description = "The file to write, or - for standard output; default sweep.yaml",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<string> Example = new("--example")
    {
        HelpName = "NAME",
        Description =
            $"Which file to write: {string.Join(", ", Examples)}. "
            + "Default: the one that FILE is named after, a solver if FILE ends in .py or .m, or else first",
    };

    public static Command Create() =>
        Options.Command(
            "init",
            "Write a commented sweep file, or a solver in Python or MATLAB, to start from.",
            "paper.yaml",
            [Target, Example],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        string? target = command.GetValue(Target);
        string? asked = command.GetValue(Example);
        string example = asked is null ? NamedLike(target) : Find(asked);
        target ??= asked is null ? "sweep.yaml" : example;
        if (Path.Exists(target) || target.Length == 0)
        {
            throw new UsageException(
                $"`{target}` exists already or is no file name, and nothing was written. Name another file."
            );
        }

        if (Path.GetDirectoryName(target) is { Length: > 0 } folder)
        {
            Directory.CreateDirectory(folder);
        }

        await using Stream source = Open(example, target);
        await using Stream file =
            target == "-" ? Console.OpenStandardOutput() : new FileStream(target, FileMode.CreateNew);
        await source.CopyToAsync(file, cancellation);
        await file.FlushAsync(cancellation);
        if (target != "-")
        {
            await WriteMeshAsync(example, target);
            string next =
                example == SweepSchema.FileName ? ""
                : IsSolver(example)
                    ? " Its first lines say how to run it; `subdiffusion init own-program.yaml` writes its sweep."
                : $" Run it with `subdiffusion run {target}`.";
            Terminal.Say($"Wrote {target}.{next}");
        }

        return Exit.Done;
    }

    /// <summary>An example's mesh has its name, and must lie beside it.</summary>
    private static async Task WriteMeshAsync(string example, string target)
    {
        string mesh = Path.ChangeExtension(example, MeshEnding);
        string path = Path.Combine(Path.GetDirectoryName(target) ?? "", mesh);
        await using Stream? source = Resources.GetManifestResourceStream(Folder + mesh);
        if (source is not null && !Path.Exists(path))
        {
            await using var file = new FileStream(path, FileMode.CreateNew);
            await source.CopyToAsync(file);
        }
    }

    private static string NamedLike(string? target) =>
        Carried.FirstOrDefault(name => Is(name, Path.GetFileName(target)))
        ?? Carried.FirstOrDefault(name => Is(name, Solver + Path.GetExtension(target)))
        ?? "first.yaml";

    private static string Find(string asked) =>
        Carried.Where((name, i) => Is(name, asked) || Is(Examples[i], asked)).FirstOrDefault()
        ?? throw new UsageException($"There is no example `{asked}`: {Spelling.Suggest(asked, Examples)}");

    private static MemoryStream Open(string example, string target)
    {
        string text = example == SweepSchema.FileName ? SweepSchema.Text() : Read(example);

        // A MATLAB function has the name of its file.
        string name = Path.GetFileNameWithoutExtension(target);
        bool renamed = IsSolver(example) && Regex.IsMatch(name, @"^[A-Za-z][A-Za-z0-9_]*\z");
        return new(Encoding.UTF8.GetBytes(renamed ? text.Replace(Solver, name) : text));
    }

    private static string Read(string example)
    {
        using var reader = new StreamReader(Resources.GetManifestResourceStream(Folder + example)!);
        return reader.ReadToEnd();
    }

    private static bool IsSolver(string example) => Path.GetFileNameWithoutExtension(example) == Solver;

    private static bool Is(string name, string? typed) => name.Equals(typed, StringComparison.OrdinalIgnoreCase);
}
