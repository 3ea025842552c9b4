using System.Text.Json;

namespace Subdiffusion.Grains.Storage;

/// <summary>
/// The stored sweeps: a record for each, and its pages. Progress is not stored, since the solves tell it.
/// </summary>
internal sealed class SweepTable(IStore store)
{
    /// <summary>
    /// A table for each protocol, since a silo takes up every sweep that it can see. One of release 1.0.0 would pass
    /// over what it does not know in a newer work item, and store the outcome of another problem under that id.
    /// </summary>
    public static readonly string[] Names = ["sweeps", "sweeps-2", "sweeps-3"];

    public PageTable Pages { get; } = new(store);

    public MeshTable Meshes { get; } = new(store);

    public async Task<string[]> IdsAsync() =>
        [.. (await Task.WhenAll(Names.Select(store.KeysAsync))).SelectMany(ids => ids)];

    public async Task<List<SweepRecord>> ReadAllAsync() => await ReadAsync(await IdsAsync());

    public async Task<SweepRecord?> ReadAsync(string id) => (await ReadAsync([id])).FirstOrDefault();

    /// <summary>
    /// Those of the sweeps that exist. One that cannot be read is given as damaged, and holds up no other.
    /// </summary>
    public async Task<List<SweepRecord>> ReadAsync(IReadOnlyList<string> ids)
    {
        var records = new List<SweepRecord>();
        foreach (byte[]?[] values in await Task.WhenAll(Names.Select(table => store.ReadAsync(table, ids))))
        {
            for (int i = 0; i < ids.Count; i++)
            {
                if (values[i] is { } value)
                {
                    records.Add(Decode(ids[i], value));
                }
            }
        }

        return records;
    }

    public Task AddAsync(SweepRecord sweep) => store.AddAsync(TableOf(sweep), sweep.Id, Encode(sweep));

    /// <summary>A full store takes this too, or its sweeps could be neither cancelled nor deleted.</summary>
    public Task EndAsync(SweepRecord sweep) => store.WriteEvenIfFullAsync(TableOf(sweep), sweep.Id, Encode(sweep));

    /// <summary>Deletes the record. Its pages are then those of no sweep, which `delete` frees.</summary>
    public Task DeleteAsync(string id) => Task.WhenAll(Names.Select(table => store.DeleteAsync(table, [id])));

    private static string TableOf(SweepRecord sweep) => Names[sweep.Submission.Protocol - 1];

    private static byte[] Encode(SweepRecord sweep) =>
        JsonSerializer.SerializeToUtf8Bytes(sweep, StoredJson.Default.SweepRecord);

    private static SweepRecord Decode(string id, byte[] value)
    {
        SweepRecord? record = StoredJson.Read(value, StoredJson.Default.SweepRecord);
        return record is not null && record.IsWhole(id) ? record : SweepRecord.Damaged(id);
    }
}
