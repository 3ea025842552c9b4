using Subdiffusion.Grains.Scheduling;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>The silos that have been heard from lately.</summary>
internal sealed class SiloRoster(Scheduler scheduler, TimeProvider time)
{
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(4);

    private readonly Dictionary<string, (SiloOffer Offer, long Heard)> _silos = [];
    private long _changed;

    public int Cores => _silos.Values.Sum(silo => silo.Offer.Cores);

    public long LargestMemory => _silos.Values.Select(silo => silo.Offer.Memory).DefaultIfEmpty(long.MaxValue).Max();

    /// <summary>How long no silo has come or gone.</summary>
    public TimeSpan Steady => time.GetElapsedTime(_changed);

    public void Hear(SiloOffer offer)
    {
        if (offer.Leaving)
        {
            Drop(offer.Address);
            return;
        }

        _changed = _silos.ContainsKey(offer.Address) ? _changed : time.GetTimestamp();
        _silos[offer.Address] = (offer, time.GetTimestamp());
        scheduler.Join(offer.Address, offer.Cores, offer.Memory);
    }

    public void DropSilent()
    {
        foreach ((string address, _) in _silos.Where(silo => time.GetElapsedTime(silo.Value.Heard) > Silence).ToArray())
        {
            Drop(address);
        }
    }

    public SiloStatus[] Status(string here)
    {
        Dictionary<string, long> booked = scheduler.Workers.ToDictionary(
            worker => worker.Name,
            worker => worker.BookedBytes
        );
        return
        [
            .. _silos
                .Values.Select(silo => silo.Offer)
                .OrderBy(offer => offer.Name, StringComparer.Ordinal)
                .Select(offer => new SiloStatus(
                    offer.Name,
                    offer.Cores,
                    offer.Busy,
                    offer.Memory,
                    booked.GetValueOrDefault(offer.Address),
                    offer.Address == here
                )),
        ];
    }

    private void Drop(string address)
    {
        _changed = _silos.Remove(address) ? time.GetTimestamp() : _changed;
        scheduler.Leave(address);
    }
}
