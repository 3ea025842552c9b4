using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Subdiffusion.Grains.Programs;

/// <summary>
/// Starts a process so that all it starts can be ended with it. Its descendants are found by their parents. Where there
/// is <c>setsid</c>, as on Linux, they also share a process group, which holds those whose parent has ended.
/// </summary>
internal static class ProcessTree
{
    private const int SigKill = 9;

    private static readonly string? SetSid = OperatingSystem.IsWindows()
        ? null
        : Executables.Find("setsid", "/") ?? Executables.Find("/usr/bin/setsid", "/");

    /// <summary>The process has pipes for its three streams, and no variables but those given.</summary>
    public static Process Start(string[] words, string folder, IReadOnlyDictionary<string, string> environment)
    {
        // setsid becomes the program, so the process's id is the program's, and that of its group.
        string[] command = SetSid is null ? words : [SetSid, .. words];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Clear();
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Ends the process if it still runs, and whatever is left of its tree.</summary>
    public static void End(Process process)
    {
        try
        {
            if (!process.HasExited)
            {
                process.Kill(entireProcessTree: true);
            }
        }
        catch (Exception e) when (e is AggregateException or Win32Exception or InvalidOperationException)
        {
            // A part of it has ended meanwhile, or belongs to another user.
        }

        if (SetSid is not null)
        {
            _ = Kill(-process.Id, SigKill);
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);
}
