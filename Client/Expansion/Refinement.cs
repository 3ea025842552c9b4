using System.Globalization;
using System.Text;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Expansion;

/// <summary>Along which axis one case takes its orders, and which other axes change with it.</summary>
internal sealed class Refinement
{
    private readonly Cursor _cursor;
    private readonly bool[] _drives,
        _follows;
    private readonly Dictionary<Choice, int[]> _sources = new(ReferenceEqualityComparer.Instance);
    private readonly int[] _alphabetical;

    public Refinement(Cursor cursor, bool inSpace)
    {
        (_cursor, InSpace, _follows) = (cursor, inSpace, new bool[cursor.Axes.Length]);
        string refined = inSpace ? "m" : "n";
        HashSet<string> drivers = [refined, .. Drivers(cursor, refined)];
        _drives = Array.ConvertAll(cursor.Axes, axis => drivers.Contains(axis.Name));
        _alphabetical =
        [
            .. Enumerable.Range(3, cursor.Axes.Length - 3).OrderBy(i => cursor.Axes[i].Name, StringComparer.Ordinal),
        ];
    }

    public bool InSpace { get; }

    /// <summary>Whether, at the cursor's point, the other of N and M changes along the series too.</summary>
    public bool InBoth => _follows[_cursor.IndexOf(InSpace ? "n" : "m")];

    /// <summary>The default: M where only M varies, within a case or between the cases of one label.</summary>
    public static bool OnlySpaceVaries(IReadOnlyCollection<Cursor> cases)
    {
        return Varies("m") && !Varies("n");

        bool Varies(string name) =>
            cases.Any(c =>
                c.Axes[c.IndexOf(name)].HasSeveral
                || Drivers(c, name).Any(d => d is not ("n" or "m") && c.Axes[c.IndexOf(d)].HasSeveral)
            )
            || cases.Select(c => (c.Axes[c.IndexOf(name)].Choices[0] as ValueChoice)?.Value.Formula).Distinct().Count()
                > 1;
    }

    /// <summary>Finds which axes follow the refined one at the cursor's point.</summary>
    public void Update()
    {
        for (int i = 3; i < _follows.Length; i++)
        {
            Choice choice = _cursor.Current[i].Choice;
            _follows[i] = _drives[i];
            foreach (int source in choice is ValueChoice { Value.Constant: not null } ? [] : SourcesOf(choice))
            {
                _follows[i] |= _follows[source];
            }
        }
    }

    /// <summary>Equal for the points of one series, across cases too. An axis that follows counts by its formula, not by its value.</summary>
    public string SeriesKey()
    {
        MeshKind mesh = _cursor.Mesh.Kind;
        StringBuilder key = new StringBuilder().Append(
            CultureInfo.InvariantCulture,
            $"{_cursor.Case.Label}\0{_cursor.Problem.Name}\0{(int)_cursor.Scheme} {(int)mesh} {_cursor.Mesh.Map?.Formula}"
        );
        foreach (int i in _alphabetical)
        {
            (string name, (Choice choice, int position, double value)) = (_cursor.Axes[i].Name, _cursor.Current[i]);
            if (
                !_drives[i]
                && !(name == "seed" && mesh != MeshKind.Random && !Uses(name))
                && !(name == "t0" && mesh is MeshKind.Graded or MeshKind.Map && !Uses(name))
            )
            {
                key.Append(' ').Append(name).Append('=');
                _ = _follows[i]
                    ? key.Append((choice as ValueChoice)?.Value.Formula).Append('#').Append(position)
                    : key.Append(BitConverter.DoubleToInt64Bits(value));
            }
        }

        return key.ToString();

        bool Uses(string name) => Array.Exists(_cursor.Axes[0].Needs, need => need.Name == name);
    }

    /// <summary>
    /// What an axis with a single formula is computed from, as far as that serves nothing but N and M:
    /// k in `N: 2^k`, and N in `M: N`. Refining the axis means varying these.
    /// </summary>
    private static IEnumerable<string> Drivers(Cursor cursor, string name)
    {
        if (cursor.Axes[cursor.IndexOf(name)].HasSeveral)
        {
            return [];
        }

        HashSet<string> sources = cursor.Order.Closure([name]),
            serving = cursor.Order.Closure(
                [
                    "alpha",
                    "sigma",
                    "gamma",
                    "t0",
                    "seed",
                    "problem",
                    "scheme",
                    "T",
                    "gamma_opt",
                    .. cursor.Axes[0].Needs.Concat(cursor.Axes[2].Needs).Select(need => need.Name),
                ],
                "n",
                "m"
            );
        string other = name == "n" ? "m" : "n";
        if (sources.Contains(other))
        {
            return [other, .. Drivers(cursor, other)];
        }

        // Of two lists, as in `N: base*2^k`, only the longer varies along a series.
        return cursor
            .Axes.Where(axis => sources.Contains(axis.Name) && !serving.Contains(axis.Name))
            .OrderByDescending(axis => axis.Choices.Sum(choice => choice is RangeChoice ? 1000 : 1))
            .Take(1)
            .Select(axis => axis.Name);
    }

    private int[] SourcesOf(Choice choice) =>
        _sources.TryGetValue(choice, out int[]? known)
            ? known
            : _sources[choice] = [
                .. choice
                    .Needs.SelectMany(need => _cursor.Order.Behind(need.Name))
                    .Select(_cursor.IndexOf)
                    .Where(i => i >= 0)
                    .Distinct(),
            ];
}
