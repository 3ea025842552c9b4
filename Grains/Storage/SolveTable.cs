using System.Buffers.Text;
using System.Text.Json;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

/// <summary>What dispatching needs to know of a stored outcome.</summary>
internal sealed record OutcomeSummary(long Stamp, string? Failure);

/// <summary>The stored outcomes, by solve id.</summary>
internal sealed class SolveTable(IStore store)
{
    public const string Name = "solves";
    private const int Batch = 1000;
    private const int BatchesDecodedAtOnce = 4;

    // Enough for the start of a result, and for its stamp.
    private const int ShortEdge = 32;

    // An outcome without `keep` is shorter than twice this, so it is read whole, and any damage to it is seen.
    private const int LongEdge = 1024;

    /// <summary>
    /// Each id's outcome, or null if it has none stamped <paramref name="notBefore"/> or later.
    /// A damaged outcome is an error, unless the caller is <paramref name="mending"/>.
    /// </summary>
    public async Task<Outcome?[]> OutcomesAsync(IEnumerable<string> ids, long notBefore, bool mending)
    {
        // Decoding takes longer than reading, so a few batches are decoded side by side.
        var decoded = new List<Task<Outcome?[]>>();
        foreach (string[] batch in ids.Chunk(Batch))
        {
            byte[]?[] values = await store.ReadAsync(Name, batch);
            decoded.Add(Task.Run(() => batch.Zip(values, Decode).ToArray()));
            if (decoded.Count > BatchesDecodedAtOnce)
            {
                await decoded[^(BatchesDecodedAtOnce + 1)];
            }
        }

        return [.. (await Task.WhenAll(decoded)).SelectMany(outcomes => outcomes)];

        Outcome? Decode(string id, byte[]? value)
        {
            Outcome? outcome = Parse(value);
            if (outcome is null && value is not null && !mending)
            {
                throw StoreException.Damaged($"solve {id}");
            }

            return outcome?.Stamp >= notBefore ? outcome : null;
        }
    }

    /// <summary>
    /// For each id, its outcome if that need not be solved again. Kept errors and solutions are not read.
    /// </summary>
    public Task<List<OutcomeSummary?>> ReusableAsync(IEnumerable<string> ids, long notBefore) =>
        ReusableAsync(ids, notBefore, LongEdge);

    /// <summary>Those of the ids that need not be solved again, for a few bytes each.</summary>
    public async Task<HashSet<string>> StoredAsync(IEnumerable<string> ids)
    {
        string[] all = [.. ids];
        List<OutcomeSummary?> summaries = await ReusableAsync(all, notBefore: 0, ShortEdge);
        return [.. all.Where((_, i) => summaries[i] is not null)];
    }

    /// <summary>Whether anything is stored for the id, and what, if that need not be solved again.</summary>
    public async Task<(bool Exists, OutcomeSummary? Reusable)> FindAsync(string id, long notBefore)
    {
        byte[]? skimmed = (await store.SkimAsync(Name, [id], LongEdge))[0];
        OutcomeSummary? summary = await SummariseAsync(id, skimmed, LongEdge);
        return (skimmed is not null, summary?.Stamp >= notBefore ? summary : null);
    }

    /// <summary>Stores the first outcome of a solve. False if there is one already.</summary>
    public Task<bool> AddAsync(string id, Outcome outcome) => store.AddAsync(Name, id, Encode(outcome));

    public Task ReplaceAsync(string id, Outcome outcome) => store.WriteAsync(Name, id, Encode(outcome));

    private static byte[] Encode(Outcome outcome) =>
        JsonSerializer.SerializeToUtf8Bytes(outcome, StoredJson.Default.Outcome);

    private static Outcome? Parse(byte[]? value)
    {
        Outcome? outcome = value is null ? null : StoredJson.Read(value, StoredJson.Default.Outcome);
        return outcome is { Result: null, Failure: null } ? null : outcome;
    }

    private static long? StampOfResult(ReadOnlySpan<byte> skimmed)
    {
        ReadOnlySpan<byte> name = "\"Stamp\":"u8;
        int place = skimmed.LastIndexOf(name);
        bool isResult = skimmed.StartsWith("{\"Result\":{"u8) && skimmed.EndsWith("}"u8) && place >= 0;
        return isResult && Utf8Parser.TryParse(skimmed[(place + name.Length)..], out long stamp, out _) ? stamp : null;
    }

    private async Task<List<OutcomeSummary?>> ReusableAsync(IEnumerable<string> ids, long notBefore, int edge)
    {
        var summaries = new List<OutcomeSummary?>();
        foreach (string[] batch in ids.Chunk(Batch))
        {
            byte[]?[] skimmed = await store.SkimAsync(Name, batch, edge);
            OutcomeSummary?[] found = await Task.WhenAll(
                batch.Select((id, i) => SummariseAsync(id, skimmed[i], edge).AsTask())
            );
            summaries.AddRange(found.Select(summary => summary?.Stamp >= notBefore ? summary : null));
        }

        return summaries;
    }

    /// <summary>A damaged outcome counts as none, so that solving again mends it.</summary>
    private async ValueTask<OutcomeSummary?> SummariseAsync(string id, byte[]? skimmed, int edge)
    {
        if (skimmed?.Length >= 2 * edge && StampOfResult(skimmed) is { } stamp)
        {
            return new(stamp, Failure: null);
        }

        byte[]? whole = skimmed?.Length == 2 * edge ? (await store.ReadAsync(Name, [id]))[0] : skimmed;
        return Parse(whole) is { } outcome && outcome.IsLasting() ? new(outcome.Stamp, outcome.Failure) : null;
    }
}
