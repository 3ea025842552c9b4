namespace Subdiffusion.Silo.Hosting;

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
