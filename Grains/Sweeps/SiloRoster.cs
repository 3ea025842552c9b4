using Subdiffusion.Grains.Scheduling;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>A silo, as the sweep grain last heard of it.</summary>
internal sealed class KnownSilo(SiloOffer offer)
{
    public SiloOffer Offer { get; set; } = offer;

    /// <summary>Its last list of the solves that it holds.</summary>
    public string[] Held { get; set; } = [];

    /// <summary>The digests of its programs.</summary>
    public string[] Programs => [.. (Offer.Programs ?? []).Select(program => program.Digest)];

    public long LastHeard { get; set; }

    /// <summary>When it was last heard to have a store that it can use.</summary>
    public long LastWell { get; set; }

    /// <summary>The jobs that are booked on it, and go out with its next batch.</summary>
    public Queue<Job> Outbox { get; } = [];

    /// <summary>Wakes its call that waits for work.</summary>
    public TaskCompletionSource? Waiting { get; set; }
}

/// <summary>The silos that have been heard from lately. It tells the scheduler which of them take work.</summary>
internal sealed class SiloRoster(Scheduler scheduler, TimeProvider time)
{
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(4);

    // Longer than the silos take to agree that the store is away for all of them.
    private static readonly TimeSpan CutOff = TimeSpan.FromSeconds(2.5);

    private readonly Dictionary<string, KnownSilo> _silos = [];
    private long _changed = time.GetTimestamp();

    public IEnumerable<KnownSilo> All => _silos.Values;

    public KnownSilo this[string address] => _silos[address];

    public int Cores => All.Sum(silo => silo.Offer.Cores);

    public long LargestMemory => All.Select(silo => silo.Offer.Memory).DefaultIfEmpty(long.MaxValue).Max();

    /// <summary>The digests of the programs that some silo has.</summary>
    public IEnumerable<string> Programs => All.SelectMany(silo => silo.Programs).Distinct();

    public string? StoreTrouble => All.Select(silo => silo.Offer.StoreTrouble).FirstOrDefault(why => why is not null);

    /// <summary>How long no silo has come or gone.</summary>
    public TimeSpan Steady => time.GetElapsedTime(_changed);

    /// <summary>The waiting jobs that need more memory than any silo has that could run them.</summary>
    public Job[] Oversized() =>
        [
            .. scheduler
                .Oversized(LargestMemory)
                .Union(
                    Programs.SelectMany(program =>
                        scheduler.Oversized(LargestMemoryWith(program)).Where(job => job.Program == program)
                    )
                ),
        ];

    public KnownSilo Hear(SiloOffer offer)
    {
        long now = time.GetTimestamp();
        if (!_silos.TryGetValue(offer.Address, out KnownSilo? silo))
        {
            _silos[offer.Address] = silo = new(offer) { LastWell = now };
            _changed = now;
        }

        silo.Offer = offer;
        silo.Held = offer.Held ?? silo.Held;
        silo.LastHeard = now;
        if (offer.StoreTrouble is null)
        {
            silo.LastWell = now;
            scheduler.Join(offer.Address, offer.Cores, offer.Memory, silo.Programs);
        }
        else
        {
            scheduler.Leave(offer.Address);
        }

        return silo;
    }

    /// <summary>
    /// Its jobs wait again. One that is still running there is not started twice, since it is one grain.
    /// </summary>
    public void Drop(string address)
    {
        if (_silos.Remove(address, out KnownSilo? silo))
        {
            _changed = time.GetTimestamp();
            silo.Outbox.Clear();
        }

        scheduler.Leave(address);
        foreach (Job job in scheduler.BookedOn(address))
        {
            scheduler.Return(job);
        }
    }

    public void DropSilent()
    {
        foreach (KnownSilo silo in All.Where(silo => time.GetElapsedTime(silo.LastHeard) > Silence).ToArray())
        {
            Drop(silo.Offer.Address);
        }
    }

    /// <summary>
    /// The address of a silo that can use the store, if the one <paramref name="here"/> has long been unable to.
    /// </summary>
    public string? BetterHomeThan(string here) =>
        _silos.TryGetValue(here, out KnownSilo? home)
            ? All.FirstOrDefault(other =>
                home.Offer.StoreTrouble is not null
                && other.Offer.StoreTrouble is null
                && time.GetElapsedTime(home.LastWell, other.LastWell) > CutOff
            )?.Offer.Address
            : null;

    public SiloStatus[] Status(string here) =>
        [
            .. All.Select(silo => silo.Offer)
                .OrderBy(offer => offer.Name, StringComparer.Ordinal)
                .Select(offer => new SiloStatus(
                    offer.Name,
                    offer.Cores,
                    offer.Busy,
                    offer.Memory,
                    scheduler.BookedOn(offer.Address).Sum(job => job.Item.Bytes),
                    HoldsSweepGrain: offer.Address == here,
                    offer.Programs ?? []
                )),
        ];

    private long LargestMemoryWith(string program) =>
        All.Where(silo => silo.Programs.Contains(program)).Max(silo => silo.Offer.Memory);
}
