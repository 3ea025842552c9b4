using System.CommandLine;
using System.Reflection;
using Subdiffusion.Client.Running;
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
            .Order(),
    ];
    private static readonly string[] Examples = Array.ConvertAll(Carried, name =>
        Path.GetFileNameWithoutExtension(name)
    );
    private static readonly Argument<string> Target = new("FILE")
    {
        Description = "The file to write, or - for standard output; default sweep.yaml",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<string> Example = new("--example")
    {
        HelpName = "NAME",
        Description =
            $"Which file to write: {string.Join(", ", Examples)}. Default: the one that FILE is named after, or else first",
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
        string? target = command.GetValue(Target),
            asked = command.GetValue(Example);
        int index = Array.FindIndex(Carried, name =>
            Is(name, asked ?? Path.GetFileName(target)) || Is(Path.GetFileNameWithoutExtension(name), asked)
        );
        string example =
            index >= 0 ? Carried[index]
            : asked is null ? "first.yaml"
            : throw new UsageException($"There is no example `{asked}`: {Spelling.Suggest(asked, Examples)}");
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

        await using (
            Stream source = Resources.GetManifestResourceStream(Folder + example)!,
                file = target == "-" ? Console.OpenStandardOutput() : new FileStream(target, FileMode.CreateNew)
        )
        {
            await source.CopyToAsync(file, cancellation);
        }

        if (target != "-")
        {
            Terminal.Say(
                $"Wrote {target}.{(example.EndsWith(".yaml", StringComparison.Ordinal) ? $" Run it with `subdiffusion run {target}`." : "")}"
            );
        }

        return Exit.Done;
    }

    private static bool Is(string name, string? typed) => name.Equals(typed, StringComparison.OrdinalIgnoreCase);
}
