using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Scheduling;

/// <summary>
/// Decides which solve runs where: a state machine with no clock, thread or network.
/// Each free core goes to the sweep that has been served least, and takes its longest job for which the silo has the
/// memory and the program.
/// An event costs O(log jobs + log silos + sweeps).
/// </summary>
internal sealed class Scheduler
{
    /// <summary>The seconds of work that a core may be given ahead.</summary>
    public const double Lookahead = 0.25;

    // A program's next point may take far longer than its last, so a core is given few of them ahead.
    private const double LeastProgramSeconds = Lookahead / 16;

    private readonly Dictionary<string, double> _programSeconds = [];
    private readonly Dictionary<string, Job> _jobs = [];
    private readonly Dictionary<string, SweepQueue> _sweeps = [];
    private readonly Dictionary<string, Worker> _workers = [];
    private readonly SortedSet<Worker> _open = new(Comparer<Worker>.Create((a, b) => a.Rank.CompareTo(b.Rank)));
    private readonly List<Job> _suspects = [];
    private double _clock;
    private long _joined,
        _largestJob;

    public IEnumerable<Worker> Workers => _workers.Values.Where(worker => worker.Present);

    public Job? Find(string id) => _jobs.GetValueOrDefault(id);

    public bool Wants(string id) => Find(id)?.WantedBy.Count > 0;

    public Job[] BookedOn(string name) => _workers.TryGetValue(name, out Worker? worker) ? [.. worker.Jobs] : [];

    public int Running(string sweep) =>
        _workers.Values.Sum(worker =>
            Math.Min(
                worker.Cores,
                worker.Jobs.Count(job => job.Item.IsPoint && job.WantedBy.Any(queue => queue.Id == sweep))
            )
        );

    public void Add(string sweep, IEnumerable<WorkItem> items)
    {
        // A new sweep starts level with the last one served: it is owed nothing, and owes nothing.
        SweepQueue queue = _sweeps[sweep] = _sweeps.GetValueOrDefault(sweep) ?? new(sweep, _clock);
        foreach (WorkItem item in items)
        {
            Job job = _jobs[item.Id] = _jobs.GetValueOrDefault(item.Id) ?? new(item);
            _largestJob = Math.Max(_largestJob, item.Bytes);
            if (queue.Jobs.Add(job))
            {
                job.WantedBy.Add(queue);
                queue.Enqueue(job);
            }
        }
    }

    public void Remove(string sweep)
    {
        if (!_sweeps.Remove(sweep, out SweepQueue? queue))
        {
            return;
        }

        if (_sweeps.Count == 0)
        {
            _programSeconds.Clear();
        }

        foreach (Job job in queue.Jobs)
        {
            job.WantedBy.Remove(queue);
            if (job.WantedBy.Count == 0 && job.Worker is null)
            {
                Finish(job);
            }
        }
    }

    /// <summary>A silo has joined, or is heard from again. It has the programs with these digests.</summary>
    public void Join(string name, int cores, long memory, params string[] programs)
    {
        Worker worker = _workers[name] = _workers.GetValueOrDefault(name) ?? new(name, cores, memory, _joined++);
        worker.Programs = programs;
        Change(worker, () => worker.Present = true);
    }

    /// <summary>A silo takes no more work. Its jobs stay booked until each is finished or returned.</summary>
    public void Leave(string name)
    {
        if (_workers.TryGetValue(name, out Worker? worker))
        {
            Change(worker, () =>
            {
                worker.Present = false;

                // A suspect that has not started yet looks for another silo.
                if (worker.ReservedFor?.Worker is null)
                {
                    worker.ReservedFor = null;
                }
            });
        }
    }

    /// <summary>Books the next job on a silo, and returns it; null if nothing can start now.</summary>
    public Job? Next()
    {
        if (NextSuspect() is { } suspect)
        {
            return suspect;
        }

        foreach (Worker worker in _open)
        {
            if (LeastServed(worker) is var (queue, job))
            {
                job.Seconds = _programSeconds.GetValueOrDefault(job.Program ?? "", job.Item.Seconds);
                _clock = Math.Max(_clock, queue.Served);
                queue.Served = _clock + job.Seconds;
                return Book(job, worker);
            }

            if (LeastServed(worker: null) is null)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>
    /// Nothing tells how long a program takes but its last points. The estimate rises at once, and falls by halves.
    /// </summary>
    public void Measured(Job job, double seconds)
    {
        if (job.Program is { } program && seconds > 0)
        {
            double mean = (_programSeconds.GetValueOrDefault(program, seconds) + seconds) / 2;
            _programSeconds[program] = Math.Max(Math.Max(seconds, mean), LeastProgramSeconds);
        }
    }

    /// <summary>The job has ended. Returns the sweeps that waited for it.</summary>
    public string[] Finish(Job job)
    {
        Release(job);
        _jobs.Remove(job.Item.Id);
        _suspects.Remove(job);
        string[] sweeps = [.. job.WantedBy.Select(queue => queue.Id)];
        foreach (SweepQueue queue in job.WantedBy)
        {
            queue.Jobs.Remove(job);
        }

        job.WantedBy.Clear();
        return sweeps;
    }

    /// <summary>The job did not end where it was booked, and waits again.</summary>
    public void Return(Job job, bool alone = false)
    {
        Release(job);
        job.Alone |= alone;
        if (job.WantedBy.Count == 0)
        {
            Finish(job);
        }
        else if (job.Alone)
        {
            _suspects.Add(job);
        }
        else
        {
            foreach (SweepQueue queue in job.WantedBy)
            {
                queue.Enqueue(job);
            }
        }
    }

    /// <summary>
    /// A silo turns out to hold a solve. If its job is waiting, it is booked there, and not started twice.
    /// </summary>
    public void Claim(string id, string name)
    {
        if (Find(id) is { IsWaiting: true, Alone: false } job && _workers.TryGetValue(name, out Worker? worker))
        {
            Book(job, worker);
        }
    }

    /// <summary>The waiting jobs that need more than this memory.</summary>
    public Job[] Oversized(long memory) =>
        memory >= _largestJob ? [] : [.. _jobs.Values.Where(job => job.IsWaiting && job.Item.Bytes > memory)];

    /// <summary>Each sweep, with each program for which it has jobs waiting.</summary>
    public IEnumerable<(string Sweep, string Digest)> AwaitedPrograms() =>
        _sweeps
            .Values.SelectMany(queue => queue.AwaitedPrograms.Select(digest => (queue.Id, digest)))
            .Union(
                _suspects
                    .Where(job => job.Program is not null)
                    .SelectMany(job => job.WantedBy.Select(queue => (queue.Id, job.Program!)))
            );

    public Job[] WaitingFor(string program) => [.. _jobs.Values.Where(job => job.IsWaiting && job.Program == program)];

    /// <summary>Of the sweeps with a waiting job that fits, the one served least, and its longest such job.</summary>
    private (SweepQueue Queue, Job Job)? LeastServed(Worker? worker)
    {
        (SweepQueue Queue, Job Job)? best = null;
        foreach (SweepQueue queue in _sweeps.Values)
        {
            if ((best is null || queue.Served < best.Value.Queue.Served) && queue.Longest(worker) is { } job)
            {
                best = (queue, job);
            }
        }

        return best;
    }

    private Job? NextSuspect()
    {
        foreach (Job job in _suspects)
        {
            Worker? worker = Workers.FirstOrDefault(w => w.ReservedFor == job)
                ?? Workers
                    .Where(w => w.ReservedFor is null && w.Memory >= job.Item.Bytes && w.CanRun(job))
                    .MinBy(w => w.Shares);
            if (worker is not null)
            {
                Change(worker, () => worker.ReservedFor = job);
                if (worker.Jobs.Count == 0)
                {
                    _suspects.Remove(job);
                    return Book(job, worker);
                }
            }
        }

        return null;
    }

    private Job Book(Job job, Worker worker)
    {
        job.Worker = worker;
        Change(worker, () =>
        {
            worker.Jobs.Add(job);
            worker.Shares += job.Share;
            worker.BookedBytes += job.Item.Bytes;
        });
        return job;
    }

    private void Release(Job job)
    {
        if (job.Alone && _workers.Values.FirstOrDefault(w => w.ReservedFor == job) is { } reserved)
        {
            Change(reserved, () => reserved.ReservedFor = null);
        }

        if (job.Worker is { } worker)
        {
            job.Worker = null;
            Change(worker, () =>
            {
                worker.Jobs.Remove(job);
                worker.Shares -= job.Share;
                worker.BookedBytes -= job.Item.Bytes;
            });
        }
    }

    // A worker's rank must not change while it is in the sorted set.
    private void Change(Worker worker, Action change)
    {
        _open.Remove(worker);
        change();
        if (worker.IsOpen)
        {
            _open.Add(worker);
        }
        else if (!worker.Present && worker.Jobs.Count == 0)
        {
            _workers.Remove(worker.Name);
        }
    }
}
