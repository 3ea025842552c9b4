using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Expansion;

/// <summary>
/// Completes a case with defaults, checks the names in its formulas, and puts each axis after those that it is
/// computed from.
/// </summary>
internal sealed class AxisOrder
{
    /// <summary>The two names in formulas that have a value without being axes.</summary>
    public const string FinalTime = "T",
        OptimalGamma = "gamma_opt";

    private readonly SweepDefinition _sweep;
    private readonly Faults _faults;
    private readonly Dictionary<string, Axis> _numbers;
    private readonly ProblemChoice[] _problems;
    private readonly string[] _behindClaimedOrders;
    private readonly bool _isAdaptive;
    private readonly List<string> _path = [];
    private readonly HashSet<string> _done = [];

    public AxisOrder(SweepDefinition sweep, Case source, IEnumerable<Axis> defaults, Faults faults)
    {
        _sweep = sweep;
        _faults = faults;
        _isAdaptive = source.IsAdaptive;
        Dictionary<AxisKind, Axis> axes = Completed(source, defaults, faults);
        _problems = [.. axes[Axes.Problem].Choices.Cast<ProblemChoice>()];
        _behindClaimedOrders =
        [
            .. axes[Axes.Scheme]
                .Choices.Cast<WordChoice>()
                .SelectMany(word => word.Scheme?.Order?.Needs ?? [])
                .Select(need => need.Name),
        ];
        _numbers = axes.Values.Where(axis => axis.Kind is NumberAxis).ToDictionary(axis => axis.Name);

        // A fixed order, whatever the file's: words first and N last, so that a series' rows stand together.
        Ordered.AddRange(Axes.All.Where(kind => kind is not NumberAxis).Select(kind => axes[kind]));
        Need[] neededByWords = [.. Ordered.SelectMany(axis => axis.Needs)];
        foreach (NumberAxis kind in sweep.Columns.OfType<NumberAxis>().OrderBy(kind => kind == Axes.N))
        {
            Visit(kind.Name);
        }

        Visit(FinalTime);
        foreach (Need need in neededByWords)
        {
            IsSound &= Check(need);
        }
    }

    public List<Axis> Ordered { get; } = [];

    /// <summary>Whether every formula can be evaluated.</summary>
    public bool IsSound { get; private set; } = true;

    /// <summary>The axes that a name stands on directly: itself, or those behind `gamma_opt` and `T`.</summary>
    public IEnumerable<string> Behind(string name) =>
        name switch
        {
            OptimalGamma => _problems
                .SelectMany(BehindHighestOrder)
                .Concat(_behindClaimedOrders)
                .Append(Axes.Sigma.Name),
            FinalTime => _problems.SelectMany(problem => problem.FinalTime.Needs).Select(need => need.Name),
            _ => [name],
        };

    /// <summary>These names and all that they are computed from, not looking behind <paramref name="ends"/>.</summary>
    public HashSet<string> Closure(IEnumerable<string> names, params string[] ends)
    {
        HashSet<string> found = [.. ends];
        var open = new Stack<string>(names);
        while (open.TryPop(out string? name))
        {
            foreach (string next in found.Add(name) ? Sources(name) : [])
            {
                open.Push(next);
            }
        }

        return found;
    }

    /// <summary>Whether a name in a formula has a value in this case; if not, says why.</summary>
    public bool Check(Need need)
    {
        if (need.Name == Axes.N.Name && _isAdaptive)
        {
            _faults.Add(need.Place, "with `mesh: adaptive`, N is a result, and no formula can use it");
            return false;
        }

        if (
            need.Name == OptimalGamma
            && !_numbers.ContainsKey(Axes.Alpha.Name)
            && _problems.Any(problem => problem.Orders is [])
        )
        {
            _faults.Add(
                need.Place,
                "`gamma_opt` needs `alpha`, which is not given; add it, or write the grading as a formula"
            );
            return false;
        }

        if (need.Name == FinalTime || _numbers.ContainsKey(need.Name == OptimalGamma ? Axes.Sigma.Name : need.Name))
        {
            return true;
        }

        _faults.Add(need.Place, UnknownNames.Explain(need.Mention, _sweep));
        return false;
    }

    private static Dictionary<AxisKind, Axis> Completed(Case source, IEnumerable<Axis> defaults, Faults faults)
    {
        Dictionary<AxisKind, Axis> axes = new(source.Axes);
        foreach (
            Axis axis in defaults.Where(axis =>
                !(axis.Kind == Axes.Alpha && (source.ListsDerivatives || source.RunsOnlyPrograms))
            )
        )
        {
            bool optional =
                axis.Kind == Axes.N ? source.IsAdaptive : axis.Kind == Axes.Problem && source.RunsOnlyPrograms;
            if (axes.TryAdd(axis.Kind, axis) && !optional && axis.Kind is { Example: { } example, Title: var title })
            {
                faults.Add(source.Place, $"`{title}` is required; add it, such as `{title}: {example}`");
            }
        }

        return axes;
    }

    private static IEnumerable<string> BehindHighestOrder(ProblemChoice problem) =>
        problem.Orders is []
            ? [Axes.Alpha.Name]
            : problem.Orders.Append(problem.FinalTime).SelectMany(formula => formula.Needs).Select(need => need.Name);

    private IEnumerable<string> Sources(string name) =>
        name is OptimalGamma or FinalTime
            ? Behind(name)
            : _numbers.GetValueOrDefault(name)?.Needs.Select(need => need.Name) ?? [];

    private void Visit(string name)
    {
        if (_path.Contains(name))
        {
            ReportCircle([.. _path.SkipWhile(step => step != name), name]);
            return;
        }

        if (!_done.Add(name))
        {
            return;
        }

        Axis? axis = _numbers.GetValueOrDefault(name);
        foreach (Need need in axis?.Needs ?? [])
        {
            IsSound &= Check(need);
        }

        _path.Add(name);
        foreach (string source in Sources(name))
        {
            Visit(source);
        }

        _path.RemoveAt(_path.Count - 1);
        if (axis is not null)
        {
            Ordered.Add(axis);
        }
    }

    private void ReportCircle(string[] circle)
    {
        Axis blamed = circle.Select(_numbers.GetValueOrDefault).FirstOrDefault(axis => axis is { Given: true })
            ?? Ordered[0];
        IEnumerable<string> titles = circle.Select(step => _numbers.GetValueOrDefault(step)?.Kind.Title ?? step);
        _faults.Add(
            blamed.Place,
            $"these depend on each other in a circle: {string.Join(" → ", titles)}; give one of them a number"
        );
        IsSound = false;
    }
}
