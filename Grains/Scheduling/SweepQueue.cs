namespace Subdiffusion.Grains.Scheduling;

/// <summary>
/// One sweep's waiting jobs, longest first.
/// They are kept apart by size, so that one too large for a silo holds up no smaller one.
/// </summary>
internal sealed class SweepQueue(string id, double served)
{
    private readonly Dictionary<int, PriorityQueue<Job, double>> _bySize = [];

    public string Id => id;

    /// <summary>The estimated seconds dispatched for this sweep, on the scheduler's clock of fair shares.</summary>
    public double Served { get; set; } = served;

    public HashSet<Job> Jobs { get; } = [];

    public void Enqueue(Job job)
    {
        int size = (int)(4 * Math.Log2(Math.Max(1, job.Item.Bytes)));
        if (!_bySize.TryGetValue(size, out PriorityQueue<Job, double>? queue))
        {
            _bySize[size] = queue = new();
        }

        queue.Enqueue(job, -job.Item.Seconds);
    }

    /// <summary>
    /// The longest waiting job that fits. It stays in the queue, and is dropped once it is seen to wait no more.
    /// </summary>
    public Job? Longest(long freeBytes)
    {
        Job? longest = null;
        foreach (PriorityQueue<Job, double> queue in _bySize.Values)
        {
            Job? head;
            while (queue.TryPeek(out head, out _) && (!head.IsWaiting || head.Alone))
            {
                queue.Dequeue();
            }

            if (head is not null && head.Item.Bytes <= freeBytes && !(longest?.Item.Seconds >= head.Item.Seconds))
            {
                longest = head;
            }
        }

        return longest;
    }
}
