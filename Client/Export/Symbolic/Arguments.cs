using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>α, T, or an axis or parameter that the problem names.</summary>
/// <param name="Symbol">Its text is the variable in code, and its typed form the user's name.</param>
/// <param name="Values">Those that it has in the sweep.</param>
/// <param name="IsFixed">Whether the sweep gives it one value, which follows from no other.</param>
internal sealed record Argument(Name Symbol, double[] Values, bool IsFixed);

/// <summary>An equality that holds throughout the sweep, and that the exported formulas rely on.</summary>
internal sealed record Condition(Expr Left, Expr Right);

/// <summary>The names that stay symbols, and what their values in the sweep say of a formula.</summary>
internal sealed class Arguments
{
    private const string FinalTime = AxisOrder.FinalTime;

    private readonly Dictionary<string, Argument> _byName = [];
    private readonly Dictionary<Name, double[]> _atPoints = [];
    private readonly Dictionary<Expr, double[]> _known = [];
    private readonly List<Condition> _conditions = [];
    private readonly Region _region;

    /// <param name="sweep">The sweep.</param>
    /// <param name="problem">One of its problems.</param>
    /// <param name="points">Those that have this problem.</param>
    /// <param name="isTaken">Whether the exported code uses a word for something else.</param>
    public Arguments(SweepDefinition sweep, ProblemChoice problem, Point[] points, Func<string, bool> isTaken)
    {
        _region = Region.Of(points[0].Spec.ToProblem(), points[0].Spec.FinalTime);
        HashSet<string> used = [.. problem.Needs.Select(need => need.Name)];
        if (problem.Orders is [])
        {
            used.Add(Axes.Alpha.Name);
        }

        // T comes last, since it may follow from the others.
        Dictionary<string, NumberAxis> axes = sweep.Columns.OfType<NumberAxis>().ToDictionary(axis => axis.Name);
        string[] names = [.. axes.Keys.Where(used.Contains).Union(used).Except([FinalTime]), FinalTime];
        Dictionary<string, string> identifiers = Identifiers.Of([.. names.Select(Title)], isTaken);
        Point[] distinct =
        [
            .. points.DistinctBy(point => string.Join(' ', names.Select(name => ValueAt(point, name)))),
        ];
        foreach (string name in names)
        {
            var symbol = new Name(identifiers[Title(name)]) { Typed = Title(name) };
            _atPoints[symbol] = Array.ConvertAll(distinct, point => ValueAt(point, name));
            double[] values = [.. _atPoints[symbol].Distinct()];
            _byName[name] = new(symbol, values, values is [not double.NaN] && IsIndependent(name));
        }

        Idle = [.. sweep.Columns.Select(axis => axis.Title).Except(identifiers.Keys.Concat(identifiers.Values))];

        string Title(string name) => axes.GetValueOrDefault(name)?.Title ?? name;

        double ValueAt(Point point, string name) =>
            name == FinalTime ? point.Spec.FinalTime
            : point.Spec.Values?.TryGetValue(name, out double value) == true ? value
            : (axes.TryGetValue(name, out NumberAxis? axis) ? point.On(axis) : null) ?? double.NaN;

        bool IsIndependent(string name) =>
            axes.TryGetValue(name, out NumberAxis? axis)
            && sweep.Cases.All(one => one.Axes.GetValueOrDefault(axis)?.Needs is null or []);
    }

    public IEnumerable<Argument> All => _byName.Values;

    /// <summary>The sweep's other axes, on which the problem does not depend.</summary>
    public string[] Idle { get; }

    public IEnumerable<Condition> Conditions => _conditions.Distinct();

    /// <summary>The symbol for a name in a formula.</summary>
    public Name? Find(string name) => _byName.GetValueOrDefault(name)?.Symbol;

    /// <summary>The distinct values of a formula at the sweep's points, and at scattered places and times.</summary>
    public double[] ValuesOf(Expr formula) =>
        _known.TryGetValue(formula, out double[]? values) ? values : _known[formula] = [.. Samples(formula).Distinct()];

    /// <summary>The same, one by one.</summary>
    public IEnumerable<double> Samples(Expr formula)
    {
        int points = Symbols
            .NamesIn(formula)
            .Select(name => _atPoints.GetValueOrDefault(name)?.Length ?? 1)
            .Append(1)
            .Max();
        return from point in Enumerable.Range(0, points)
            from place in Symbols.IsConstant(formula) ? [default] : _region.GenericPoints
            select Symbols.Evaluate(formula, name => name.Variables switch
                {
                    Variables.X => place.X,
                    Variables.Y => place.Y,
                    Variables.T => place.T,
                    _ => _atPoints[name][point],
                });
    }

    /// <summary>Whether two constants are equal throughout the sweep. If not at every value, that becomes a condition.</summary>
    public bool RequireEqual(Expr left, Expr right)
    {
        Expr gap = Tidy.Plain(left - right);
        if (!Symbols.IsConstant(gap) || !ValuesOf(gap).All(value => Math.Abs(value) <= 1e-14))
        {
            return false;
        }

        if (Symbols.NamesIn(gap).Any())
        {
            _conditions.Add(new(Tidy.Plain(left), Tidy.Plain(right)));
        }

        return true;
    }

    /// <summary>The one value that a constant has in the sweep, which becomes a condition; null if it has several.</summary>
    public double? RequireFixed(Expr constant) =>
        Symbols.IsConstant(constant) && ValuesOf(constant) is [var value] && RequireEqual(constant, value)
            ? value
            : null;
}
