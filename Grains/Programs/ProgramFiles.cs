using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Programs;

/// <summary>A file as it was at one moment. Its name is the same on every machine.</summary>
internal sealed record FileState(string Name, long Length, DateTime Written, string Hash);

/// <summary>The files that a program's results depend on, and the digest of those and of its command.</summary>
internal sealed partial class ProgramFiles
{
    public const int MaxEntries = 10_000;

    // A larger file is read again only if its length or its time has changed.
    private const int AlwaysRead = 1 << 16;

    private readonly string _folder;
    private readonly string[] _paths;
    private readonly Dictionary<string, FileState> _first = [];

    /// <exception cref="IOException">A file cannot be read.</exception>
    public ProgramFiles(string[] words, string[] inputs, string folder)
    {
        _folder = folder;

        // Code names a script without its ending, as in `octave --eval "solve(8)"` or `python3 -m solve`.
        bool isPython = words.Any(word => Path.GetFileName(word).StartsWith("python", StringComparison.Ordinal));
        string ending = isPython ? ".py" : ".m";

        // An interpreter on the PATH differs from machine to machine, and is not the user's method.
        string[] executable = Executables.IsPath(words[0]) ? [words[0], words[0] + ".exe"] : [];
        IEnumerable<string> named = executable.Concat(words[1..].SelectMany(word => PathsIn(word, ending)));
        _paths = [.. named.Where(IsFile).Concat(inputs).Select(Portable).Distinct()];
        FileState[] files = Look();
        _first = files.ToDictionary(file => file.Name);

        var content = new JsonArray(
            new JsonArray([.. words.Select(word => (JsonNode)(Path.IsPathRooted(word) ? Portable(word) : word))]),
            new JsonArray([.. files.Select(file => new JsonArray(file.Name, file.Hash))])
        );
        Digest = WorkItem.IdOf(System.Text.Encoding.UTF8.GetBytes(content.ToJsonString()));
    }

    public string Digest { get; }

    /// <summary>The file at a path, past any links; null if there is none.</summary>
    public static FileInfo? Target(string path)
    {
        var file = new FileInfo(path);
        FileInfo target = file.Exists && file.ResolveLinkTarget(returnFinalTarget: true) is FileInfo to ? to : file;
        return target.Exists ? target : null;
    }

    /// <summary>The files as they are now, in the order of their names.</summary>
    public FileState[] Look()
    {
        var files = new SortedDictionary<string, FileState>(StringComparer.Ordinal);
        var open = new Stack<string>(_paths);
        for (int entries = 1; open.TryPop(out string? name); entries++)
        {
            string path = Path.GetFullPath(name, _folder);
            if (entries + open.Count > MaxEntries)
            {
                throw new IOException(
                    $"--solver-input holds more than the limit of {MaxEntries:N0} files and folders."
                );
            }

            if (Directory.Exists(path))
            {
                foreach (string entry in Directory.EnumerateFileSystemEntries(path).Where(IsSource).Take(MaxEntries))
                {
                    open.Push(name == "." ? Path.GetFileName(entry) : $"{name}/{Path.GetFileName(entry)}");
                }
            }
            else if (Target(path) is { } file)
            {
                files[name] = StateOf(name, file);
            }
        }

        return [.. files.Values];
    }

    /// <summary>
    /// The name of a file that is new, gone, or has other content than the digest stands for; or null.
    /// </summary>
    public string? Edited(FileState[] now) =>
        now.FirstOrDefault(file => _first.GetValueOrDefault(file.Name)?.Hash != file.Hash)?.Name
        ?? _first.Keys.Except(now.Select(file => file.Name)).FirstOrDefault();

    // Editors, version control and Python write the others as they please.
    private static bool IsSource(string entry) =>
        Path.GetFileName(entry) is not (['.', ..] or [.., '~'] or "__pycache__");

    /// <summary>The word, the value of <c>--key=value</c>, and the scripts that it may name as code.</summary>
    private static IEnumerable<string> PathsIn(string word, string ending) =>
        [
            word,
            word[(word.IndexOf('=') + 1)..],
            .. NameInCode()
                .Matches(Placeholders.Fill(word, _ => " "))
                .Select(name => IsScript(name.Value) ? name.Value : name.Value + ending),
        ];

    private static bool IsScript(string name) => Path.GetExtension(name) is ".m" or ".py";

    [GeneratedRegex(@"[\w./-]+")]
    private static partial Regex NameInCode();

    private bool IsFile(string path) =>
        !path.StartsWith("/dev/", StringComparison.Ordinal) && Target(Path.Combine(_folder, path)) is not null;

    /// <summary>A path within the program's folder counts from there, so that the folder may be anywhere.</summary>
    private string Portable(string path)
    {
        string relative = Path.GetRelativePath(_folder, Path.GetFullPath(path, _folder));
        bool outside = relative.StartsWith("..", StringComparison.Ordinal);
        return
            (outside ? path : relative).Replace(Path.DirectorySeparatorChar, '/').TrimEnd('/') is { Length: > 0 } name
            ? name
            : path;
    }

    private FileState StateOf(string name, FileInfo file)
    {
        var state = new FileState(name, file.Length, file.LastWriteTimeUtc, Hash: "");

        // A pipe or a device has no length either, and reading it might never end.
        if (state.Length == 0)
        {
            return state;
        }

        if (
            state.Length > AlwaysRead
            && _first.GetValueOrDefault(name) is { } first
            && first with { Hash = "" } == state
        )
        {
            return first;
        }

        using FileStream content = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return state with { Hash = Convert.ToHexStringLower(SHA256.HashData(content)) };
    }
}
