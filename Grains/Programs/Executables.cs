namespace Subdiffusion.Grains.Programs;

/// <summary>
/// Finds a command's first word as a shell does: by its path if it has one, and otherwise on the PATH.
/// </summary>
internal static class Executables
{
    private const UnixFileMode MayRun =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static bool IsPath(string word) => Path.GetFileName(word) != word;

    /// <summary>The full path; null if there is no such file that may be run.</summary>
    public static string? Find(string word, string folder)
    {
        string[] places = IsPath(word)
            ? [folder]
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] names = OperatingSystem.IsWindows() ? [word + ".exe", word] : [word];
        return places
            .SelectMany(place => names.Select(name => Path.GetFullPath(Path.Combine(place, name), folder)))
            .FirstOrDefault(IsExecutable);
    }

    private static bool IsExecutable(string path) =>
        ProgramFiles.Target(path) is { } file && (OperatingSystem.IsWindows() || (file.UnixFileMode & MayRun) != 0);
}
