using System.IO.Compression;
using System.Text.Json;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

/// <summary>What is too long for a sweep's record: its work items, in pages, and its setbacks.</summary>
internal sealed class PageTable(IStore store)
{
    public const string Name = "pages";
    private const int MostItems = 5000;
    private const int MostBytes = 4 << 20;

    public static string SweepOf(string key) => key.Split('/')[0];

    /// <summary>Returns the number of pages.</summary>
    public async Task<int> WriteAsync(string sweep, IEnumerable<WorkItem> items)
    {
        int pages = 0;
        foreach (List<WorkItem> page in Paginate(items))
        {
            await store.WriteAsync(Name, PageKey(sweep, pages++), Pack(page));
        }

        return pages;
    }

    public async Task<bool> HasAllAsync(Submission sweep)
    {
        string[] keys = [.. Enumerable.Range(0, sweep.Pages).Select(page => PageKey(sweep.Id, page))];
        return !(await store.SkimAsync(Name, keys, edge: 1)).Contains(null);
    }

    public async Task<List<WorkItem>> ItemsAsync(SweepRecord sweep)
    {
        var items = new List<WorkItem>();
        bool whole = !sweep.IsDamaged;
        for (int page = 0; whole && page < sweep.Submission.Pages; page++)
        {
            byte[]? packed = (await store.ReadAsync(Name, [PageKey(sweep.Id, page)]))[0];
            whole = packed is not null && TryUnpack(packed, items);
        }

        return whole ? items : throw StoreException.DamagedSweep(sweep.Id);
    }

    /// <summary>
    /// A setback is a failure that does not belong to its problem, such as a want of memory. It is kept with the sweep
    /// and not as an outcome, so that the next sweep tries the solve again.
    /// </summary>
    public Task WriteSetbacksAsync(string sweep, IEnumerable<SolveFailure> setbacks)
    {
        Dictionary<string, string[]> byReason = setbacks
            .GroupBy(setback => setback.Reason, setback => setback.SolveId)
            .ToDictionary(group => group.Key, group => group.ToArray());
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(byReason, StoredJson.Default.Setbacks);
        return store.WriteEvenIfFullAsync(Name, SetbackKey(sweep), json);
    }

    public async Task<SolveFailure[]> SetbacksAsync(string sweep)
    {
        byte[]? json = (await store.ReadAsync(Name, [SetbackKey(sweep)]))[0];
        Dictionary<string, string[]> byReason = StoredJson.Read(json ?? [.. "{}"u8], StoredJson.Default.Setbacks) ?? [];
        return [.. byReason.SelectMany(group => (group.Value ?? []).Select(id => new SolveFailure(id, group.Key)))];
    }

    private static string PageKey(string sweep, int page) => $"{sweep}/{page}";

    private static string SetbackKey(string sweep) => $"{sweep}/setbacks";

    private static IEnumerable<List<WorkItem>> Paginate(IEnumerable<WorkItem> items)
    {
        List<WorkItem> page = [];
        long bytes = 0;
        foreach (WorkItem item in items)
        {
            if (page.Count == MostItems || bytes > MostBytes)
            {
                yield return page;
                page = [];
                bytes = 0;
            }

            page.Add(item);
            bytes += item.Spec.Length;
        }

        yield return page;
    }

    internal static byte[] Pack(List<WorkItem> items)
    {
        using var packed = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new GZipStream(packed, CompressionLevel.Fastest))))
        {
            writer.Write(items.Count);
            foreach (WorkItem item in items)
            {
                writer.Write(item.Id);
                writer.Write(item.Spec.Length);
                writer.Write(item.Spec);
                writer.Write(item.Seconds);
                writer.Write(item.Bytes);
                writer.Write(item.IsPoint);
            }

            // After the items, where an earlier release has stopped reading.
            foreach (WorkItem item in items)
            {
                writer.Write(item.Sharers);
            }
        }

        return packed.ToArray();
    }

    internal static bool TryUnpack(byte[] packed, List<WorkItem> items)
    {
        try
        {
            using var reader = new BinaryReader(
                new BufferedStream(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress))
            );
            int first = items.Count;
            for (int count = reader.ReadInt32(); count > 0; count--)
            {
                string id = reader.ReadString();
                byte[] spec = reader.ReadBytes(reader.ReadInt32());
                items.Add(new(id, spec, reader.ReadDouble(), reader.ReadInt64(), reader.ReadBoolean()));
            }

            // A page of an earlier release ends here.
            using var sharers = new BinaryReader(
                new MemoryStream(reader.ReadBytes(sizeof(int) * (items.Count - first)))
            );
            for (int i = first; i < items.Count && sharers.BaseStream.Length > 0; i++)
            {
                items[i] = items[i] with { Sharers = sharers.ReadInt32() };
            }

            return true;
        }
        catch (Exception e) when (e is IOException or InvalidDataException or ArgumentException or FormatException)
        {
            return false;
        }
    }
}
