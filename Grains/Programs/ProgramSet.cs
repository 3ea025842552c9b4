using System.Collections;
using System.Text.RegularExpressions;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Programs;

/// <summary>The programs that a process was started with. Nothing else can make it run one.</summary>
internal sealed partial class ProgramSet
{
    public const double DefaultSeconds = 3600;
    public const double MostSeconds = 2_000_000;

    private readonly UserProgram[] _programs;
    private readonly double? _seconds;

    private ProgramSet(UserProgram[] programs, double? seconds) => (_programs, _seconds) = (programs, seconds);

    public static ProgramSet None { get; } = new([], null);

    /// <summary>What a sweep keeps of them; null if there are none.</summary>
    public NamedSolver[]? Solvers => _programs is [] ? null : [.. _programs.Select(Named)];

    /// <summary>Those whose files are still as they were.</summary>
    public NamedSolver[] Unedited => [.. _programs.Where(program => !program.WasEdited).Select(Named)];

    /// <param name="solvers">Each <c>NAME=COMMAND</c>.</param>
    /// <param name="inputs">Further files and folders that all of them depend on.</param>
    /// <param name="folder">Where they run, and where relative paths start.</param>
    /// <param name="seconds">The longest run, if one is given.</param>
    /// <param name="password">The cluster's, which they must not inherit under any name.</param>
    /// <exception cref="UsageException">One of them cannot be run.</exception>
    public static ProgramSet Read(
        string[] solvers,
        string[] inputs,
        string folder,
        double? seconds = null,
        string? password = null
    )
    {
        if (inputs.FirstOrDefault(path => path == "" || !Path.Exists(Path.Combine(folder, path))) is { } missing)
        {
            throw new UsageException($"--solver-input: there is no file or folder `{missing}`.");
        }

        Dictionary<string, string> environment = EnvironmentWithout(password);
        var programs = new List<UserProgram>();
        foreach (string solver in solvers)
        {
            if (solver.Split('=', 2) is not [var name, var command] || !WellFormedName().IsMatch(name))
            {
                throw new UsageException(
                    "--solver takes NAME=COMMAND, such as 'mine=python3 solver.py {N}'. "
                        + "NAME is a letter, and then up to 39 letters, digits, `_`, `.` or `-`."
                );
            }

            IEnumerable<string> taken = programs.Select(program => program.Name).Append(Axes.Solver.Words[0].Name);
            if (taken.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw new UsageException($"--solver {name}: another solver has that name.");
            }

            try
            {
                programs.Add(new(name, command, inputs, folder, environment));
            }
            catch (Exception e) when (e is UsageException or IOException or UnauthorizedAccessException)
            {
                throw new UsageException($"--solver {name}: {e.Message}");
            }
        }

        return new([.. programs], seconds);
    }

    public UserProgram? Find(string digest) => Array.Find(_programs, program => program.Digest == digest);

    /// <summary>
    /// The longest run: the shorter of this process's limit and the sweep's, of those that are given.
    /// </summary>
    public double Seconds(double? ofSweep) =>
        Math.Min(new[] { _seconds, ofSweep }.Min() ?? DefaultSeconds, MostSeconds);

    /// <exception cref="UsageException">A command names what one of its points does not have.</exception>
    public void Check(IEnumerable<SolveSpec> specs)
    {
        foreach (SolveSpec spec in _programs is [] ? [] : specs)
        {
            if (
                spec.Program is { } call
                && Find(call.Digest) is { } program
                && program.Objection(spec) is { } objection
            )
            {
                throw new UsageException($"--solver {program.Name}: {objection}.");
            }
        }
    }

    /// <summary>
    /// Without our own variables, and without any that holds the password, alone or in a connection string.
    /// </summary>
    private static Dictionary<string, string> EnvironmentWithout(string? password)
    {
        bool Tells(string value) =>
            !string.IsNullOrEmpty(password) && Regex.IsMatch(value, $@"(^|[=:\s]){Regex.Escape(password)}($|[,;@\s])");

        return Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .Select(entry => (Name: (string)entry.Key, Value: (string?)entry.Value ?? ""))
            .Where(one =>
                !one.Name.StartsWith("SUBDIFFUSION_", StringComparison.OrdinalIgnoreCase) && !Tells(one.Value)
            )
            .ToDictionary();
    }

    [GeneratedRegex(@"^\p{L}[\p{L}\d_.-]{0,39}\z")]
    private static partial Regex WellFormedName();

    private NamedSolver Named(UserProgram program) => new(program.Name, program.Digest, _seconds);
}
