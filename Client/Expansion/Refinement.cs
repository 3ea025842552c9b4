using System.Runtime.InteropServices;
using System.Text;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Expansion;

/// <summary>Along which axis one case takes its orders, and which other axes change with it.</summary>
internal sealed class Refinement
{
    private readonly Cursor _cursor;
    private readonly bool[] _drives;
    private readonly bool[] _follows;
    private readonly int[] _inColumnOrder;
    private readonly HashSet<string> _namedByProblems;
    private readonly Dictionary<Choice, int[]> _sources = new(ReferenceEqualityComparer.Instance);
    private readonly StringBuilder _key = new();

    public Refinement(SweepDefinition sweep, Cursor cursor, bool inSpace)
    {
        _cursor = cursor;
        InSpace = inSpace;
        NumberAxis refined = inSpace ? Axes.M : Axes.N;
        HashSet<AxisKind> drivers = [refined, .. Drivers(cursor, refined)];
        if (!inSpace && cursor.IndexOf(Axes.Tolerance) >= 0)
        {
            drivers.UnionWith([Axes.Tolerance, .. Drivers(cursor, Axes.Tolerance)]);
        }

        _drives = [.. cursor.Ordered.Select(axis => drivers.Contains(axis.Kind))];
        _follows = new bool[cursor.Ordered.Length];
        _namedByProblems = [.. cursor.AxisOf(Axes.Problem).Needs.Select(need => need.Name)];
        _inColumnOrder = [.. sweep.Columns.Select(cursor.IndexOf)];
    }

    public bool InSpace { get; }

    /// <summary>Whether, at the cursor's point, the other of N and M changes along the series too.</summary>
    public bool InBoth => _follows[_cursor.IndexOf(InSpace ? Axes.N : Axes.M)];

    /// <summary>The default: M where only M varies, within a case or between the cases of one label.</summary>
    public static bool OnlySpaceVaries(IReadOnlyCollection<Cursor> cases) =>
        Varies(cases, Axes.M)
        && !Varies(cases, Axes.N)
        && !Varies([.. cases.Where(cursor => cursor.IndexOf(Axes.Tolerance) >= 0)], Axes.Tolerance);

    /// <summary>Finds which axes follow the refined one at the cursor's point.</summary>
    public void Update()
    {
        for (int i = 0; i < _follows.Length; i++)
        {
            _follows[i] = _drives[i];
            if (_cursor.Current[i].Choice is (RangeChoice or ValueChoice { Value.Constant: null }) and var computed)
            {
                foreach (int source in SourcesOf(computed))
                {
                    _follows[i] |= _follows[source];
                }
            }
        }
    }

    /// <summary>
    /// Equal for the points of one series, across cases too. An axis that follows counts by its formula, not by its
    /// value.
    /// </summary>
    public string SeriesKey(bool pairsSizes = false)
    {
        Setup setup = _cursor.Setup;
        _key.Clear().Append(_cursor.Case.Label).Append('\0').Append(_cursor.Problem.Name).Append('\0');
        _key.Append(_cursor.Map?.Formula);
        for (int column = 0; column < _inColumnOrder.Length; column++)
        {
            int i = _inColumnOrder[column];
            bool isPaired = pairsSizes && i == _cursor.IndexOf(InSpace ? Axes.N : Axes.M);
            if (i < 0 || _drives[i] || isPaired || !HasEffect(_cursor.Ordered[i].Kind, setup))
            {
                continue;
            }

            Position position = _cursor.Current[i];
            _key.Append(' ').Append(column).Append('=');
            if (_follows[i])
            {
                _key.Append((position.Choice as ValueChoice)?.Value.Formula).Append('#').Append(position.Index);
            }
            else
            {
                // Its eight bytes as four characters, which is far quicker than its digits.
                _key.Append('!').Append(MemoryMarshal.Cast<double, char>([position.Value]));
            }
        }

        return _key.ToString();
    }

    private static bool Varies(IReadOnlyCollection<Cursor> cases, NumberAxis size)
    {
        bool within = cases.Any(cursor =>
            Drivers(cursor, size).Except([Axes.N, Axes.M]).Append(size).Any(kind => cursor.AxisOf(kind).HasSeveral)
        );
        return within
            || cases.DistinctBy(cursor => (cursor.AxisOf(size).Choices[0] as ValueChoice)?.Value.Formula).Count() > 1;
    }

    /// <summary>
    /// What an axis with a single formula is computed from, as far as that serves nothing but N and M:
    /// k in `N: 2^k`, and N in `M: N`. Refining the axis means varying these.
    /// </summary>
    private static IEnumerable<AxisKind> Drivers(Cursor cursor, NumberAxis size)
    {
        if (cursor.AxisOf(size).HasSeveral)
        {
            return [];
        }

        HashSet<string> sources = cursor.Order.Closure([size.Name]);
        NumberAxis other = size == Axes.M ? Axes.N : Axes.M;
        if (sources.Contains(other.Name))
        {
            return [other, .. Drivers(cursor, other)];
        }

        IEnumerable<string> builtIn = Axes.All.OfType<NumberAxis>().Except([Axes.Tolerance]).Select(axis => axis.Name);
        IEnumerable<Need> ofWords = cursor.Ordered.Where(axis => axis.Kind is not NumberAxis).SelectMany(a => a.Needs);
        HashSet<string> serving = cursor.Order.Closure(
            builtIn.Concat(ofWords.Select(need => need.Name)),
            ends: [Axes.N.Name, Axes.M.Name]
        );

        // Of two lists, as in `N: base*2^k`, only the longer varies along a series.
        return cursor
            .Ordered.Where(axis =>
                axis.Kind is NumberAxis && sources.Contains(axis.Name) && !serving.Contains(axis.Name)
            )
            .OrderByDescending(axis => axis.Choices.Sum(choice => choice is RangeChoice ? 1000 : 1))
            .Take(1)
            .Select(axis => axis.Kind);
    }

    // A problem's formula may name a seed or a T0 that its mesh does not use.
    private bool HasEffect(AxisKind kind, Setup setup) =>
        kind.Applies?.Invoke(setup) != false || (kind is NumberAxis && _namedByProblems.Contains(kind.Name));

    private int[] SourcesOf(Choice choice)
    {
        if (!_sources.TryGetValue(choice, out int[]? sources))
        {
            IEnumerable<string> names = choice.Needs.SelectMany(need => _cursor.Order.Behind(need.Name));
            sources = [.. names.Select(_cursor.IndexOf).Where(i => i >= 0).Distinct()];
            _sources[choice] = sources;
        }

        return sources;
    }
}
