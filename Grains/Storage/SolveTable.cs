using System.Text.Json;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

/// <summary>The stored solves, by id.</summary>
internal sealed class SolveTable(IStore store)
{
    private const string Table = "solves";
    private const int Batch = 1000;

    /// <summary>With <paramref name="replacing"/>, a damaged record counts as none, so that solving afresh mends it.</summary>
    public async Task<SolveRecord> ReadAsync(string id, bool replacing) => Decode((await store.ReadAsync(Table, [id]))[0], id, replacing);

    /// <summary>The outcomes stamped <paramref name="notBefore"/> or later, in the order of <paramref name="ids"/>; null where there is none.</summary>
    public async Task<Outcome?[]> OutcomesAsync(IEnumerable<string> ids, long notBefore = 0)
    {
        var outcomes = new List<Outcome?>();
        foreach (string[] batch in ids.Chunk(Batch))
        {
            byte[]?[] values = await store.ReadAsync(Table, batch);
            outcomes.AddRange(values.Select((value, i) => Decode(value, batch[i], notBefore > 0).Outcome is { } outcome && outcome.Stamp >= notBefore ? outcome : null));
        }

        return [.. outcomes];
    }

    public Task WriteAsync(string id, SolveRecord record) => store.WriteAsync(Table, id, JsonSerializer.SerializeToUtf8Bytes(record, StoredJson.Default.SolveRecord));

    public Task DeleteAsync(IEnumerable<string> ids) => Task.WhenAll(ids.Chunk(Batch).Select(batch => store.DeleteAsync(Table, batch)));

    private static SolveRecord Decode(byte[]? value, string id, bool replacing)
    {
        try
        {
            return value is null ? new() : StoredJson.Read(value, StoredJson.Default.SolveRecord, $"solve {id}");
        }
        catch (StoreException) when (replacing)
        {
            return new();
        }
    }
}
