namespace Subdiffusion.Silo.Hosting;

/// <summary>A command, an option or a sweep file is wrong. The message says where, why and how to mend it.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>The exit statuses of both programs.</summary>
internal static class Exit
{
    public const int Done = 0,
        SolvesFailed = 1,
        BadInput = 2,
        Unusable = 3,
        CheckFailed = 4,
        Interrupted = 130;
}
