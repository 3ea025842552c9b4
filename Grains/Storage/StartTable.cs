using System.Globalization;
using System.Text;

namespace Subdiffusion.Grains.Storage;

/// <summary>
/// How often each solve was started and neither ended nor was handed back: each such start was lost with its silo.
/// It is on disk, since a solve that kills its silo may take the sweep grain with it.
/// </summary>
internal sealed class StartTable(IStore store)
{
    public const string Name = "starts";

    /// <summary>A solve lost this often runs alone, so that only its own doing can take it further.</summary>
    public const int LossesToSuspect = 2;

    public const int LossesToFail = 4;

    /// <summary>A solve that was given up before its sweep was <paramref name="submitted"/> begins anew.</summary>
    public async Task<int> LossesAsync(string id, long submitted)
    {
        string[] words = Encoding.ASCII.GetString((await store.ReadAsync(Name, [id]))[0] ?? []).Split(' ');
        long losses = Number(words[0]);
        if (losses < LossesToFail)
        {
            return (int)losses;
        }

        return Number(words[^1]) < submitted ? 0 : LossesToFail;
    }

    public Task SetAsync(string id, int starts, long stamp)
    {
        if (starts == 0)
        {
            return store.DeleteAsync(Name, [id]);
        }

        string text = starts < LossesToFail ? $"{starts}" : $"{starts} {stamp}";
        return store.WriteAsync(Name, id, Encoding.ASCII.GetBytes(text));
    }

    private static long Number(string word) =>
        long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : 0;
}
