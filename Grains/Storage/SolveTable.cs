using System.Globalization;
using System.Text;
using System.Text.Json;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

/// <summary>The stored solves, by id. Starts are counted in a table of their own, so that only an outcome can ever replace an outcome.</summary>
internal sealed class SolveTable(IStore store)
{
    private const string Outcomes = "solves",
        Starts = "starts";
    private const int Batch = 1000;

    /// <summary>The outcome, if there is one stamped <paramref name="notBefore"/> or later. A damaged one counts as none, so that solving again mends it.</summary>
    public async Task<Outcome?> OutcomeAsync(string id, long notBefore) =>
        Decode((await store.ReadAsync(Outcomes, [id]))[0], id, notBefore, mending: true);

    /// <summary>For each id, what <paramref name="keep"/> takes of its outcome or of null. A damaged outcome is an error unless the caller is <paramref name="mending"/>.</summary>
    public async Task<T[]> OutcomesAsync<T>(
        IEnumerable<string> ids,
        long notBefore,
        bool mending,
        Func<Outcome?, T> keep
    )
    {
        // Decoding takes longer than reading, so a few batches are decoded side by side.
        var decoded = new List<Task<T[]>>();
        foreach (string[] batch in ids.Chunk(Batch))
        {
            byte[]?[] values = await store.ReadAsync(Outcomes, batch);
            decoded.Add(
                Task.Run(() => values.Select((value, i) => keep(Decode(value, batch[i], notBefore, mending))).ToArray())
            );
            await (decoded.Count > 4 ? decoded[^5] : Task.CompletedTask);
        }

        return [.. (await Task.WhenAll(decoded)).SelectMany(outcomes => outcomes)];
    }

    /// <summary>Those of the ids that have an outcome.</summary>
    public async Task<HashSet<string>> StoredAsync(IEnumerable<string> ids)
    {
        var stored = new HashSet<string>();
        foreach (string[] batch in ids.Chunk(Batch))
        {
            byte[]?[] values = await store.ReadAsync(Outcomes, batch);
            stored.UnionWith(batch.Where((_, i) => values[i] is not null));
        }

        return stored;
    }

    public Task WriteAsync(string id, Outcome outcome) =>
        store.WriteAsync(Outcomes, id, JsonSerializer.SerializeToUtf8Bytes(outcome, StoredJson.Default.Outcome));

    /// <summary>How often the solve was started and neither ended nor was handed back: each such start was lost with its silo.</summary>
    public async Task<int> StartsAsync(string id) =>
        int.TryParse((await store.ReadAsync(Starts, [id]))[0], CultureInfo.InvariantCulture, out int starts)
            ? starts
            : 0;

    public Task SetStartsAsync(string id, int starts) =>
        starts == 0
            ? store.DeleteAsync(Starts, [id])
            : store.WriteAsync(Starts, id, Encoding.ASCII.GetBytes(starts.ToString(CultureInfo.InvariantCulture)));

    public async Task DeleteAsync(IEnumerable<string> ids)
    {
        foreach (string[] batch in ids.Chunk(Batch))
        {
            await Task.WhenAll(store.DeleteAsync(Outcomes, batch), store.DeleteAsync(Starts, batch));
        }
    }

    private static Outcome? Decode(byte[]? value, string id, long notBefore, bool mending)
    {
        try
        {
            return
                value is not null
                && StoredJson.Read(value, StoredJson.Default.Outcome, $"solve {id}") is var outcome
                && outcome.Stamp >= notBefore
                ? outcome
                : null;
        }
        catch (StoreException) when (mending)
        {
            return null;
        }
    }
}
