namespace Subdiffusion.Client.Results;

/// <summary>
/// Replaces several files as one. Their successors are written beside them, and then renamed into place.
/// If a rename fails, as it does on Windows for a file that is open, the earlier ones are undone.
/// </summary>
internal sealed class FileSwap : IDisposable
{
    private readonly OrderedDictionary<string, string> _successors = [];
    private readonly List<string> _temporary = [];

    public static string Beside(string target) => $"{target}.{Guid.NewGuid():N}.tmp";

    /// <summary>The file that will take the place of <paramref name="target"/>.</summary>
    public FileStream Create(string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        return File.Create(_successors[target] = Temporary(target));
    }

    /// <summary>
    /// Puts every new file in place, and removes those of the <paramref name="obsolete"/> that have no successor.
    /// </summary>
    public void Commit(IEnumerable<string> obsolete)
    {
        var undo = new Stack<Action>();
        try
        {
            foreach (string target in obsolete.Except(_successors.Keys).Where(File.Exists))
            {
                string former = Temporary(target);
                File.Move(target, former);
                undo.Push(() => File.Move(former, target));
            }

            foreach ((string target, string successor) in _successors)
            {
                undo.Push(Install(successor, target));
            }
        }
        catch
        {
            foreach (Action step in undo)
            {
                Try(step);
            }

            throw;
        }
    }

    public void Dispose()
    {
        foreach (string file in _temporary)
        {
            Try(() => File.Delete(file));
        }
    }

    // One file that cannot be touched must not hold up the others, nor hide the first error.
    private static void Try(Action step)
    {
        try
        {
            step();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException) { }
    }

    /// <summary>Returns how to undo it.</summary>
    private Action Install(string successor, string target)
    {
        if (!File.Exists(target))
        {
            File.Move(successor, target);
            return () => File.Delete(target);
        }

        string former = Temporary(target);
        File.Replace(successor, target, former, ignoreMetadataErrors: true);
        return () => File.Move(former, target, overwrite: true);
    }

    private string Temporary(string target)
    {
        _temporary.Add(Beside(target));
        return _temporary[^1];
    }
}
