using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Expansion;

/// <summary>Where a cursor stands on one axis.</summary>
/// <param name="Choice">The axis's item.</param>
/// <param name="Index">The position within that item, if it is a range.</param>
/// <param name="Value">The number, or the word's <see cref="Word.Value"/>.</param>
internal readonly record struct Position(Choice Choice, int Index, double Value);

/// <summary>Walks through the product of one case's axes, holding one point at a time.</summary>
internal sealed class Cursor
{
    private readonly Faults _faults;
    private readonly Dictionary<AxisKind, int> _byKind;
    private readonly Dictionary<string, int> _byName;
    private readonly Func<Name, double> _valueOf;
    private readonly Dictionary<Choice, (RangeValues Range, double[] Values)> _lastRanges = new(
        ReferenceEqualityComparer.Instance
    );

    public Cursor(Case source, AxisOrder order, Faults faults)
    {
        _faults = faults;
        Case = source;
        Order = order;
        Ordered = [.. order.Ordered];
        Current = new Position[Ordered.Length];
        _byKind = Ordered.Index().ToDictionary(pair => pair.Item.Kind, pair => pair.Index);
        _byName = _byKind.Where(pair => pair.Key is NumberAxis).ToDictionary(pair => pair.Key.Name, pair => pair.Value);
        _valueOf = name => this[name.Text];
    }

    public Case Case { get; }

    public AxisOrder Order { get; }

    /// <summary>The case's axes, each after those that it is computed from.</summary>
    public Axis[] Ordered { get; }

    /// <summary>One for each of <see cref="Ordered"/>.</summary>
    public Position[] Current { get; }

    public ProblemChoice Problem => (ProblemChoice)At(Axes.Problem).Choice;

    public OwnScheme? OwnScheme => ((WordChoice)At(Axes.Scheme).Choice).Scheme;

    /// <summary>A user's scheme has its name and its claimed order here, which its solve does not know.</summary>
    public TimeScheme Scheme
    {
        get
        {
            TimeScheme scheme = OwnScheme is { } own
                ? TimeScheme.Own(
                    own.Definition,
                    (own.Order?.Needs ?? []).ToDictionary(need => need.Name, need => this[need.Name]),
                    own.Name,
                    own.Order?.Formula
                )
                : SchemeList.Of((Scheme)At(Axes.Scheme).Value);
            return Problem.Orders.Length > 1 || Problem.Text.Formulas.Memory is not null
                ? scheme.Beside(Problem.Orders.Select(HighestOf), Problem.Text.Formulas.Memory is not null)
                : scheme;
        }
    }

    /// <summary>That of the point's program; null for our own solver.</summary>
    public string? Digest => ((WordChoice)At(Axes.Solver).Choice).Digest;

    public Placed? Map => ((WordChoice)At(Axes.Mesh).Choice).Map;

    public Setup Setup =>
        new(
            Problem.Text,
            Problem.Domain.Length,
            MeshList.Of((MeshKind)At(Axes.Mesh).Value),
            SpaceList.Of((SpaceMethod)At(Axes.Space).Value)
        );

    /// <summary>The value of a name in a formula.</summary>
    public double this[string name] =>
        name switch
        {
            AxisOrder.OptimalGamma => Scheme.OptimalGrading(HighestOrder(), At(Axes.Sigma).Value)
                ?? throw _faults.Fatal(
                    At(Axes.Scheme).Choice.Place,
                    "`gamma_opt` needs this scheme's `order`; add it, or give `gamma` a number"
                ),
            AxisOrder.FinalTime => Evaluate(Problem.FinalTime),
            _ => Current[_byName[name]].Value,
        };

    /// <summary>Among <see cref="Ordered"/>; −1 if the case has no such axis.</summary>
    public int IndexOf(AxisKind kind) => _byKind.GetValueOrDefault(kind, -1);

    /// <summary>The same, for an axis that a formula names.</summary>
    public int IndexOf(string name) => _byName.GetValueOrDefault(name, -1);

    public Axis AxisOf(AxisKind kind) => Ordered[_byKind[kind]];

    public Position At(AxisKind kind) => Current[_byKind[kind]];

    public double Evaluate(Placed formula)
    {
        try
        {
            return formula.Constant ?? formula.Formula.Evaluate(_valueOf);
        }
        catch (FormulaException e)
        {
            throw _faults.Fatal(formula.Place.Plus(e.Offset), e.Message);
        }
    }

    /// <summary>The number of points before exclusions, or some number past the limit.</summary>
    public double Count()
    {
        // The number of values in a range may depend on other axes. Only those are walked; the others multiply.
        IEnumerable<RangeChoice> ranges = Ordered.SelectMany(axis => axis.Choices.OfType<RangeChoice>());
        HashSet<string> needed = Order.Closure(ranges.SelectMany(range => range.Needs).Select(need => need.Name));
        return From(0);

        double From(int i)
        {
            if (i == Ordered.Length)
            {
                return 1;
            }

            Axis axis = Ordered[i];
            double size = axis.Choices.Sum(choice => choice is RangeChoice range ? Range(range)?.Count ?? 1 : 1);
            if (size > Limits.MaxPoints)
            {
                return size;
            }

            bool walked = axis.Kind is NumberAxis ? needed.Contains(axis.Name) : needed.Count > 0;
            if (!walked)
            {
                return size * From(i + 1);
            }

            double sum = 0;
            Step(i, () => (sum += From(i + 1)) <= Limits.MaxPoints);
            return sum;
        }
    }

    /// <summary>Calls <paramref name="visit"/> at each point, until it returns false.</summary>
    public bool Walk(Func<bool> visit)
    {
        Func<bool> next = visit;
        for (int i = Ordered.Length - 1; i >= 0; i--)
        {
            int axis = i;
            Func<bool> inner = next;
            next = () => Step(axis, inner);
        }

        return next();
    }

    public void MoveToLast()
    {
        for (int i = 0; i < Ordered.Length; i++)
        {
            Step(i, () => true);
        }
    }

    /// <summary>Whether the point has one of the values that an exclusion lists on each of its axes.</summary>
    public bool Matches(Case exclusion) =>
        (exclusion.Label is null || exclusion.Label == Case.Label)
        && exclusion.Axes.Values.All(axis =>
            _byKind.TryGetValue(axis.Kind, out int i) && axis.Choices.Any(choice => Holds(choice, Current[i]))
        );

    private bool Holds(Choice listed, Position position) =>
        listed switch
        {
            ProblemChoice problem => problem.Name == Problem.Name,
            WordChoice word => word.Word.Value == position.Value
                && Equals(word.Map?.Formula, ((WordChoice)position.Choice).Map?.Formula),
            RangeChoice range => Range(range)?.Contains(position.Value) ?? false,
            _ => RangeValues.Near(Evaluate(((ValueChoice)listed).Value), position.Value),
        };

    private double HighestOrder() => Problem.Orders is [] ? At(Axes.Alpha).Value : Problem.Orders.Max(HighestOf);

    private double HighestOf(Placed order) =>
        TimeSamples.Of(order.Formula, this[AxisOrder.FinalTime], name => this[name]).Max();

    private bool Step(int i, Func<bool> inner)
    {
        Axis axis = Ordered[i];
        foreach (Choice choice in axis.Choices)
        {
            if (choice is not RangeChoice range)
            {
                Current[i] = new(choice, 0, ValueOf(axis, choice));
                if (!inner())
                {
                    return false;
                }

                continue;
            }

            double[] values = ValuesOf(range);
            for (int index = 0; index < values.Length; index++)
            {
                Current[i] = new(choice, index, ((NumberAxis)axis.Kind).Rounded(values[index]));
                if (!inner())
                {
                    return false;
                }
            }
        }

        return true;
    }

    private double ValueOf(Axis axis, Choice choice)
    {
        if (axis.Kind is not NumberAxis number)
        {
            bool needsElements =
                axis is { Given: false } && axis.Kind == Axes.Space && Problem.Text.Formulas.Polygon is not null;
            return needsElements ? (int)SpaceMethod.P1 : (choice as WordChoice)?.Word.Value ?? 0;
        }

        double? special = axis.Given ? null : number.DefaultIn?.Invoke(Setup);
        return special ?? number.Rounded(Evaluate(((ValueChoice)choice).Value));
    }

    private double[] ValuesOf(RangeChoice choice)
    {
        // A faulty range stands for its first value, so that the other axes are still checked.
        if (Range(choice) is not { } range)
        {
            return [Evaluate(choice.From)];
        }

        // An inner axis is walked again for every value of the outer ones, and decimal arithmetic is slow.
        if (!_lastRanges.TryGetValue(choice, out (RangeValues Range, double[] Values) last) || last.Range != range)
        {
            last = (range, [.. range.Values()]);
            _lastRanges[choice] = last;
        }

        return last.Values;
    }

    private RangeValues? Range(RangeChoice range)
    {
        var values = new RangeValues(Evaluate(range.From), Evaluate(range.To), range.Kind, Evaluate(range.By));
        if (values.Fault is { } fault)
        {
            _faults.Add(range.By.Place, fault);
            return null;
        }

        return values;
    }
}
