using System.IO.Compression;
using System.Text.Json;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

/// <summary>The stored sweeps: a record for each, and its work items in pages. Progress is not stored, since the solves tell it.</summary>
internal sealed class SweepTable(IStore store)
{
    public const int PageSize = 5000;
    private const string Records = "sweeps",
        Pages = "pages";

    public async Task<SweepRecord[]> ReadAllAsync() => [.. (await store.ReadAllAsync(Records)).Select(Decode)];

    public async Task<SweepRecord?> ReadAsync(string id) =>
        (await store.ReadAsync(Records, [id]))[0] is { } value ? Decode(value) : null;

    public Task WriteAsync(SweepRecord sweep) =>
        store.WriteAsync(Records, sweep.Id, JsonSerializer.SerializeToUtf8Bytes(sweep, StoredJson.Default.SweepRecord));

    public Task WritePageAsync(string id, int page, WorkItem[] items)
    {
        using var packed = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new GZipStream(packed, CompressionLevel.Fastest))))
        {
            writer.Write(items.Length);
            foreach (WorkItem item in items)
            {
                writer.Write(item.Id);
                writer.Write(item.Spec.Length);
                writer.Write(item.Spec);
                writer.Write(item.Seconds);
                writer.Write(item.Bytes);
                writer.Write(item.IsPoint);
            }
        }

        return store.WriteAsync(Pages, PageKey(id, page), packed.ToArray());
    }

    public async Task<List<WorkItem>> ItemsAsync(SweepRecord sweep)
    {
        var items = new List<WorkItem>();
        for (int page = 0; page < sweep.Submission.Pages; page++)
        {
            byte[] packed = (await store.ReadAsync(Pages, [PageKey(sweep.Id, page)]))[0]
                ?? throw StoredJson.Damaged($"sweep {sweep.Id}");
            try
            {
                using var reader = new BinaryReader(
                    new BufferedStream(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress))
                );
                for (int count = reader.ReadInt32(); count > 0; count--)
                {
                    items.Add(
                        new(
                            reader.ReadString(),
                            reader.ReadBytes(reader.ReadInt32()),
                            reader.ReadDouble(),
                            reader.ReadInt64(),
                            reader.ReadBoolean()
                        )
                    );
                }
            }
            catch (Exception e) when (e is IOException or InvalidDataException or ArgumentException)
            {
                throw StoredJson.Damaged($"sweep {sweep.Id}");
            }
        }

        return items;
    }

    public async Task DeleteAsync(SweepRecord sweep)
    {
        await store.DeleteAsync(Records, [sweep.Id]);
        await store.DeleteAsync(
            Pages,
            [.. Enumerable.Range(0, sweep.Submission.Pages).Select(page => PageKey(sweep.Id, page))]
        );
    }

    private static string PageKey(string id, int page) => FormattableString.Invariant($"{id}/{page}");

    private static SweepRecord Decode(byte[] value) =>
        StoredJson.Read(value, StoredJson.Default.SweepRecord, "a sweep");
}
