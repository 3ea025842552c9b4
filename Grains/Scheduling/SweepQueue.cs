namespace Subdiffusion.Grains.Scheduling;

/// <summary>
/// One sweep's waiting jobs, longest first.
/// They are kept apart by size and by program, so that one that a silo cannot take holds up no other.
/// </summary>
internal sealed class SweepQueue(string id, double served)
{
    private readonly Dictionary<(int Size, string? Program), PriorityQueue<Job, double>> _byKind = [];

    public string Id => id;

    /// <summary>The estimated seconds dispatched for this sweep, on the scheduler's clock of fair shares.</summary>
    public double Served { get; set; } = served;

    public HashSet<Job> Jobs { get; } = [];

    /// <summary>The digests of the programs for which it has jobs waiting.</summary>
    public IEnumerable<string> AwaitedPrograms =>
        _byKind.Values.Select(queue => Head(queue)?.Program).OfType<string>().Distinct();

    public void Enqueue(Job job)
    {
        int size = (int)(4 * Math.Log2(Math.Max(1, job.Item.Bytes)));
        if (!_byKind.TryGetValue((size, job.Program), out PriorityQueue<Job, double>? queue))
        {
            _byKind[(size, job.Program)] = queue = new();
        }

        queue.Enqueue(job, -job.Item.Seconds);
    }

    /// <summary>The longest waiting job that a silo can take now; without a silo, the longest of all.</summary>
    public Job? Longest(Worker? worker)
    {
        Job? longest = null;
        foreach (PriorityQueue<Job, double> queue in _byKind.Values)
        {
            if (Head(queue) is { } head && Fits(head, worker) && !(longest?.Item.Seconds >= head.Item.Seconds))
            {
                longest = head;
            }
        }

        return longest;
    }

    private static bool Fits(Job job, Worker? worker) =>
        worker is null || (job.Item.Bytes <= worker.Memory - worker.BookedBytes && worker.CanRun(job));

    /// <summary>A job stays in its queue, and is dropped once it is seen to wait no more.</summary>
    private static Job? Head(PriorityQueue<Job, double> queue)
    {
        Job? head;
        while (queue.TryPeek(out head, out _) && (!head.IsWaiting || head.Alone))
        {
            queue.Dequeue();
        }

        return head;
    }
}
