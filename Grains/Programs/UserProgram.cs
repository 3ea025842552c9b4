using System.ComponentModel;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Grains.Programs;

/// <summary>One program of <c>--solver</c>: its command, and its files as they were when the option was read.</summary>
internal sealed class UserProgram
{
    private readonly string[] _words;
    private readonly string[] _placeholders;
    private readonly string _executable;
    private readonly string _folder;
    private readonly ProgramFiles _files;
    private readonly IReadOnlyDictionary<string, string> _environment;

    /// <exception cref="UsageException">The command cannot be run.</exception>
    public UserProgram(
        string name,
        string command,
        string[] inputs,
        string folder,
        IReadOnlyDictionary<string, string> environment
    )
    {
        Name = name;
        _folder = folder;
        _environment = environment;
        _words = CommandWords.Split(command);
        _executable = ExecutableOf(_words, folder);
        _placeholders = [.. _words.SelectMany(Placeholders.In).Distinct()];
        _files = new(_words, inputs, folder);
    }

    public string Name { get; }

    public string Digest => _files.Digest;

    /// <summary>Whether its files have been seen to differ from those of its digest.</summary>
    public bool WasEdited { get; private set; }

    /// <summary>Why the command cannot be filled in for a point; null if it can.</summary>
    public string? Objection(SolveSpec spec)
    {
        var point = new ProgramPoint(spec);
        if (_placeholders.FirstOrDefault(name => point.Find(name) is null && !IsPointFile(name)) is not { } unknown)
        {
            return null;
        }

        return Spelling.Fold(unknown) is "label" or "name" or "problem" or "scheme" or "solver"
            ? $"`{{{unknown}}}` would be a name of your own, and those are never put into a command. "
                + "Tell the cases apart by a parameter"
            : $"`{{{unknown}}}` has no value at some point of the sweep ("
                + Spelling.Suggest(unknown, point.Names.Append(ProgramPoint.FileName))
                + $"). For the braces themselves, write `{{{{{unknown}}}}}`";
    }

    /// <summary>
    /// A failure has no version, since it may be the machine's or the program's, and so it is not stored.
    /// </summary>
    public Outcome Solve(SolveSpec spec, string silo, double seconds, CancellationToken cancellation)
    {
        var run = new ProgramRun();
        try
        {
            TimeMesh mesh = spec.MeshFamily.Build(spec.MeshSettings);
            FileState[] before = UneditedFiles();
            string line = LastLine(run, spec, mesh, seconds, cancellation);

            // An edit that has been undone since may still be what the program read.
            if (UneditedFiles().Except(before).FirstOrDefault() is { } written)
            {
                throw new ProgramException($"depends on {written.Name}, which was written while it ran");
            }

            return new()
            {
                Silo = silo,
                Result = ProgramResult.Read(line, spec.Program!),
                MaxStep = mesh.MaxStep,
                MaxStepRatio = mesh.MaxStepRatio,
            };
        }
        catch (ProgramException e)
        {
            return Failure(e.Message);
        }
        catch (Exception e) when (e is SolveException or IOException or UnauthorizedAccessException or Win32Exception)
        {
            return Failure($"could not be run: {e.Message.TrimEnd('.')}");
        }

        Outcome Failure(string what)
        {
            string error = run.ErrorText is { Length: > 0 } text ? $" Its standard error ends: {text}" : "";
            return new() { Silo = silo, Failure = $"The program `{Name}` {what}.{error}" };
        }
    }

    private static bool IsPointFile(string name) => Spelling.Fold(name) == ProgramPoint.FileName;

    private static string ExecutableOf(string[] words, string folder)
    {
        if (words is not [{ Length: > 0 } first, ..])
        {
            throw new UsageException("the command is empty.");
        }

        if (Placeholders.In(first).Any())
        {
            throw new UsageException($"`{first}` names the executable, so it cannot hold a placeholder.");
        }

        string advice =
            first.Contains('=') ? "To set a variable, start the command with `env`."
            : !File.Exists(Path.Combine(folder, first)) ? "Check its spelling and the PATH."
            : Executables.Find($"./{first}", folder) is null ? "Put its interpreter before it, or use `chmod +x`."
            : $"For the one in this folder, write `./{first}`.";
        return Executables.Find(first, folder)
            ?? throw new UsageException($"there is no executable `{first}`. {advice}");
    }

    private FileState[] UneditedFiles()
    {
        FileState[] files = _files.Look();
        if (_files.Edited(files) is { } edited)
        {
            WasEdited = true;
            throw new ProgramException($"depends on {edited}, which has changed since --solver was read; start again");
        }

        return files;
    }

    private string LastLine(
        ProgramRun run,
        SolveSpec spec,
        TimeMesh mesh,
        double seconds,
        CancellationToken cancellation
    )
    {
        if (Objection(spec) is { } objection)
        {
            throw new ProgramException($"could not be run: {objection}");
        }

        var point = new ProgramPoint(spec);
        string? file = _placeholders.Any(name => point.Find(name) is null) ? Watchdog.ScratchFile() : null;
        try
        {
            if (file is not null)
            {
                using var stream = new FileStream(file, FileMode.CreateNew);
                point.Write(stream, mesh);
            }

            string[] words =
            [
                _executable,
                .. _words.Skip(1).Select(word => Placeholders.Fill(word, name => point.Find(name) ?? file!)),
            ];
            return run.LastLine(() => ProcessTree.Start(words, _folder, _environment), seconds, cancellation);
        }
        finally
        {
            if (file is not null)
            {
                File.Delete(file);
            }
        }
    }
}
