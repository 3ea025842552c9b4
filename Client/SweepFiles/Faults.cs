using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>A place in a sweep file or in an override, counted from 1.</summary>
internal readonly record struct Place(string File, int Line, int Column)
{
    public Place Plus(int columns) => this with { Column = Column + columns };

    public override string ToString() => $"{File}:{Line}:{Column}";
}

/// <summary>All that is wrong with a sweep file, gathered so that it can be mended in one go.</summary>
internal sealed class Faults
{
    private const int MostShown = 50,
        LongestQuote = 80;

    private readonly List<(Place Place, string Cause)> _faults = [];
    private readonly HashSet<(Place, string)> _seen = [];

    public int Count => _faults.Count;

    /// <summary>What is read as it stands, but is probably not meant. Each begins with its place.</summary>
    public List<string> Warnings { get; } = [];

    public static string Quote(string text) => $"`{(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}`";

    public void Warn(Place place, string doubt)
    {
        if (Warnings.Count < MostShown && _seen.Add((place, doubt)))
        {
            Warnings.Add($"{place}: {doubt}");
        }
    }

    /// <summary>
    /// Of faults with one <paramref name="kind"/> at one place, only the first is kept: a thousand points may share a
    /// bad value.
    /// </summary>
    public void Add(Place place, string cause, string? kind = null)
    {
        if (_seen.Add((place, kind ?? cause)))
        {
            _faults.Add((place, cause));
        }

        // Nobody reads more, and a file that is wrong throughout must be refused quickly.
        if (Count > MostShown)
        {
            throw Refusal();
        }
    }

    /// <summary>A fault after which nothing more can be read.</summary>
    public UsageException Fatal(Place place, string cause)
    {
        _faults.Add((place, cause));
        return Refusal();
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw Refusal();
        }
    }

    private UsageException Refusal() =>
        new(
            string.Join(
                '\n',
                _faults
                    .OrderBy(f => (f.Place.Line, f.Place.Column))
                    .Select(f => $"{f.Place}: {f.Cause}".ReplaceLineEndings(" "))
                    .Concat(Count > MostShown ? ["There may be more; mend these first."] : [])
            )
        );
}
