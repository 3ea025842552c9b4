using System.CommandLine;
using System.Reflection;
using System.Text;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Commands;

internal static class InitCommand
{
    private const string Folder = "sweeps/";

    private static readonly Assembly Resources = typeof(InitCommand).Assembly;
    private static readonly string[] Carried =
    [
        .. Resources
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .Select(name => name[Folder.Length..])
            .Append(SweepSchema.FileName)
            .Order(),
    ];
    private static readonly string[] Examples = [.. Carried.Select(name => Path.GetFileNameWithoutExtension(name))];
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
            + "Default: the one that FILE is named after, or else first",
    };

    public static Command Create() =>
        Options.Command(
            "init",
            "Write a commented sweep file to start from.",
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

        await using Stream source = Open(example);
        await using Stream file =
            target == "-" ? Console.OpenStandardOutput() : new FileStream(target, FileMode.CreateNew);
        await source.CopyToAsync(file, cancellation);
        await file.FlushAsync(cancellation);
        if (target != "-")
        {
            string next = example == SweepSchema.FileName ? "" : $" Run it with `subdiffusion run {target}`.";
            Terminal.Say($"Wrote {target}.{next}");
        }

        return Exit.Done;
    }

    private static string NamedLike(string? target) =>
        Carried.FirstOrDefault(name => Is(name, Path.GetFileName(target))) ?? "first.yaml";

    private static string Find(string asked) =>
        Carried.FirstOrDefault(name => Is(name, asked) || Is(Path.GetFileNameWithoutExtension(name), asked))
        ?? throw new UsageException($"There is no example `{asked}`: {Spelling.Suggest(asked, Examples)}");

    private static Stream Open(string example) =>
        example == SweepSchema.FileName
            ? new MemoryStream(Encoding.UTF8.GetBytes(SweepSchema.Text()))
            : Resources.GetManifestResourceStream(Folder + example)!;

    private static bool Is(string name, string? typed) => name.Equals(typed, StringComparison.OrdinalIgnoreCase);
}
