using Subdiffusion.Grains.Scheduling;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>Notices the programs that jobs wait for and that no silo has, and how long that has been so.</summary>
internal sealed class ProgramWatch(Scheduler scheduler, SiloRoster silos, TimeProvider time)
{
    /// <summary>How long jobs wait for a silo that has their program.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    // A new sweep grain has heard from every silo by then.
    private static readonly TimeSpan RollCall = 2 * Dispatcher.Beat;

    private readonly long _began = time.GetTimestamp();
    private Dictionary<string, long> _missingSince = [];

    public IEnumerable<(string Sweep, string Digest)> Missing =>
        time.GetElapsedTime(_began) < RollCall
            ? []
            : scheduler.AwaitedPrograms().Where(awaited => !silos.Programs.Contains(awaited.Digest));

    /// <summary>The jobs that have waited long enough. It is to be called every moment.</summary>
    public Job[] Overdue()
    {
        _missingSince = Missing
            .Select(missing => missing.Digest)
            .Distinct()
            .ToDictionary(digest => digest, digest => _missingSince.GetValueOrDefault(digest, time.GetTimestamp()));
        return
        [
            .. _missingSince
                .Where(missing => time.GetElapsedTime(missing.Value) > Patience)
                .SelectMany(missing => scheduler.WaitingFor(missing.Key)),
        ];
    }
}
