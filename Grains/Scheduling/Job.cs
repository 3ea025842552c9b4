using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Scheduling;

/// <summary>A solve that some sweep waits for. Sweeps that overlap share it.</summary>
internal sealed class Job(WorkItem item)
{
    public WorkItem Item => item;

    /// <summary>The digest of the program that it needs; null for our own solver.</summary>
    public string? Program { get; } = item.ProgramDigest();

    /// <summary>The time that it is expected to take. It does not change while the job is booked.</summary>
    public double Seconds { get; set; } = item.Seconds;

    public List<SweepQueue> WantedBy { get; } = new(1);

    /// <summary>Where it runs; null while it waits.</summary>
    public Worker? Worker { get; set; }

    /// <summary>Whether it is suspected of killing silos, and so must have one to itself.</summary>
    public bool Alone { get; set; }

    /// <summary>
    /// The share of a core that it books. Short solves book less than a whole one, so that a silo has the next at hand
    /// while the last is being stored, and stores many with one write to disk.
    /// </summary>
    public int Share => (int)Math.Clamp(Seconds / Scheduler.Lookahead * Worker.Core, 1, Worker.Core);

    public bool IsWaiting => Worker is null && WantedBy.Count > 0;
}

/// <summary>A silo, as the scheduler sees it.</summary>
internal sealed class Worker(string name, int cores, long memory, long order)
{
    /// <summary>The shares in one core.</summary>
    public const int Core = 256;

    public string Name => name;

    public int Cores => cores;

    public long Memory => memory;

    /// <summary>The digests of its programs.</summary>
    public IReadOnlyCollection<string> Programs { get; set; } = [];

    public HashSet<Job> Jobs { get; } = [];

    public int Shares { get; set; }

    public long BookedBytes { get; set; }

    /// <summary>False once it has left, or has not been heard from.</summary>
    public bool Present { get; set; } = true;

    /// <summary>The suspect for which it is being emptied, or which it runs.</summary>
    public Job? ReservedFor { get; set; }

    public bool IsOpen => Present && ReservedFor is null && Shares < cores * Core;

    /// <summary>Silos with an idle core come first, and then the least loaded.</summary>
    public (bool, double, long) Rank => (Jobs.Count >= cores, (double)Shares / cores, order);

    public bool CanRun(Job job) => job.Program is null || Programs.Contains(job.Program);
}
