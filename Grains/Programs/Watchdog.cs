using System.Diagnostics;

namespace Subdiffusion.Grains.Programs;

/// <summary>
/// Ends the programs of a process that is killed, and so cannot end them itself. It is a small process of its own,
/// which reads the ids of the running programs from a pipe. The system closes that pipe however this process ends.
/// </summary>
internal static class Watchdog
{
    // It is given only process ids, and the start of the scratch files' names. It never sees a command.
    private const string Script = """
        exec >/dev/null 2>&1
        trap '' HUP INT TERM
        end() {
          kill -s STOP "$1"
          for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do end "$child"; done
          kill -s KILL -- "-$1" "$1"
        }
        running=
        while read -r line; do running=$line; done
        for program in $running; do end "$program"; done
        rm -f -- "$1"*.json
        """;

    private static readonly string Scratch = Path.Combine(Path.GetTempPath(), $"subdiffusion-{Guid.NewGuid():N}-");
    private static readonly HashSet<int> Running = [];
    private static Process? _process;

    /// <summary>A new path for a JSON file that does not outlive this process.</summary>
    public static string ScratchFile() => Path.GetFullPath($"{Scratch}{Guid.NewGuid():N}.json");

    /// <summary>Starts a program, and watches it until <see cref="Forget"/>.</summary>
    public static Process Watch(Func<Process> start)
    {
        // The watchdog is there first, so that the program is unwatched only for the moment of one write.
        Tell(() => { });
        Process program = start();
        Tell(() => Running.Add(program.Id));
        return program;
    }

    public static void Forget(Process program) => Tell(() => Running.Remove(program.Id));

    private static void Tell(Action change)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        lock (Running)
        {
            change();
            if (_process is null or { HasExited: true })
            {
                _process = ProcessTree.Start(
                    ["/bin/sh", "-c", Script, "subdiffusion-watchdog", Path.GetFullPath(Scratch)],
                    "/",
                    new Dictionary<string, string> { ["PATH"] = "/usr/bin:/bin" }
                );
            }

            try
            {
                _process.StandardInput.WriteLine(string.Join(' ', Running));
            }
            catch (IOException)
            {
                // It has just been killed. The next call starts another, and tells it all.
            }
        }
    }
}
