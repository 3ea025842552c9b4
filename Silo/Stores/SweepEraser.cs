using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Stores;

/// <summary>
/// Frees what no sweep of a cluster needs. It deletes only while it knows every sweep, and looks again when one is
/// submitted. A later sweep finds the solves gone, and solves them anew.
/// </summary>
internal sealed class SweepEraser(RedisStore store, Action<string> warn)
{
    private const int Batch = 1000;

    private readonly SweepTable _sweeps = new(store);

    /// <summary>Deletes the solves of these sweeps that no other sweep has.</summary>
    public async Task EraseSolvesAsync(IReadOnlyList<SweepRecord> doomed)
    {
        HashSet<string> solves = [];
        bool doomedAreWhole = true;
        foreach (SweepRecord sweep in doomed)
        {
            string[]? ids = await SolvesOfAsync(sweep);
            solves.UnionWith(ids ?? []);
            doomedAreWhole &= ids is not null;
        }

        // A damaged sweep no longer tells its solves, but they are among those that no other sweep has.
        HashSet<string> perhaps = doomedAreWhole ? [] : [.. await store.KeysAsync(SolveTable.Name)];
        HashSet<string> known = [.. doomed.Select(sweep => sweep.Id)];
        do
        {
            foreach (SweepRecord other in await LearnAsync(known))
            {
                if (await SolvesOfAsync(other) is { } kept)
                {
                    solves.ExceptWith(kept);
                    perhaps.ExceptWith(kept);
                }
                else
                {
                    warn($"Sweep {other.Id} is damaged, and keeps none of these solves. Delete it too.");
                    perhaps.Clear();
                }
            }

            solves.UnionWith(perhaps);
            perhaps.Clear();
        } while (!await TryDeleteAsync([SolveTable.Name, StartTable.Name], solves, known));
    }

    /// <summary>
    /// Deletes the pages of no sweep: of those just deleted, and of any `submit` that was interrupted.
    /// </summary>
    public async Task ErasePagesAsync()
    {
        HashSet<string> pages = [.. await store.KeysAsync(PageTable.Name)];
        HashSet<string> known = [];
        do
        {
            known.UnionWith(await _sweeps.IdsAsync());
            pages.RemoveWhere(page => known.Contains(PageTable.SweepOf(page)));
        } while (!await TryDeleteAsync([PageTable.Name], pages, known));
    }

    /// <summary>The sweeps that are not yet among the <paramref name="known"/>, to which they are added.</summary>
    private async Task<List<SweepRecord>> LearnAsync(HashSet<string> known) =>
        await _sweeps.ReadAsync([.. (await _sweeps.IdsAsync()).Where(known.Add)]);

    /// <summary>Null if the sweep is damaged.</summary>
    private async Task<string[]?> SolvesOfAsync(SweepRecord sweep)
    {
        try
        {
            return [.. (await _sweeps.Pages.ItemsAsync(sweep)).Select(item => item.Id)];
        }
        catch (StoreException e) when (e.IsDamage)
        {
            return null;
        }
    }

    /// <summary>
    /// False if a sweep was submitted meanwhile. <paramref name="keys"/> is left with those not deleted.
    /// </summary>
    private async Task<bool> TryDeleteAsync(string[] tables, HashSet<string> keys, HashSet<string> known)
    {
        foreach (string[] batch in keys.ToArray().Chunk(Batch))
        {
            foreach (string table in tables)
            {
                if (!await store.DeleteUnlessSubmittedAsync(table, batch, known))
                {
                    return false;
                }
            }

            keys.ExceptWith(batch);
        }

        return true;
    }
}
