using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Expansion;

/// <summary>Walks through the product of one case's axes, holding one point at a time.</summary>
internal sealed class Cursor
{
    private readonly Faults _faults;
    private readonly Dictionary<string, int> _index;
    private readonly Func<Name, double> _valueOf;

    public Cursor(Case source, AxisOrder order, Faults faults)
    {
        (Case, Order, Axes, _faults) = (source, order, [.. order.Ordered], faults);
        _index = Axes.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        Current = new (Choice, int, double)[Axes.Length];
        _valueOf = name => this[name.Text];
    }

    public Case Case { get; }

    public AxisOrder Order { get; }

    public Axis[] Axes { get; }

    /// <summary>For each axis: its choice, the position within that choice if it is a range, and its value if it is a number.</summary>
    public (Choice Choice, int Position, double Value)[] Current { get; }

    public ProblemChoice Problem => (ProblemChoice)Current[0].Choice;

    public Scheme Scheme => ((SchemeChoice)Current[1].Choice).Scheme;

    public MeshChoice Mesh => (MeshChoice)Current[2].Choice;

    public double this[string name] =>
        name switch
        {
            "gamma_opt" => Theory.OptimalGrading(Scheme, this["alpha"], this["sigma"]),
            "T" => Evaluate(Problem.FinalTime),
            _ => Current[_index[name]].Value,
        };

    public int IndexOf(string name) => _index.GetValueOrDefault(name, -1);

    public double? Optional(string name) => _index.TryGetValue(name, out int i) ? Current[i].Value : null;

    public double Evaluate(Placed formula) => formula.Constant ?? formula.Formula.Evaluate(_valueOf);

    /// <summary>The number of points before exclusions, or some number past the limit. Only axes that a range is computed from are walked.</summary>
    public double Count()
    {
        HashSet<string> walked = Order.Closure(
            Axes.SelectMany(axis => axis.Choices.OfType<RangeChoice>())
                .SelectMany(range => range.Needs)
                .Select(need => need.Name)
        );
        return From(0);

        double From(int i)
        {
            if (i == Axes.Length)
            {
                return 1;
            }

            double size = Axes[i].Choices.Sum(choice => choice is RangeChoice range ? Range(range)?.Count ?? 1 : 1),
                sum = 0;
            if (size > Limits.MaxPoints || !walked.Contains(Axes[i].Name))
            {
                return size > Limits.MaxPoints ? size : size * From(i + 1);
            }

            Step(i, () => (sum += From(i + 1)) <= Limits.MaxPoints);
            return sum;
        }
    }

    /// <summary>Calls <paramref name="visit"/> at each point, until it returns false.</summary>
    public bool Walk(Func<bool> visit)
    {
        Func<bool> next = visit;
        for (int i = Axes.Length - 1; i >= 0; i--)
        {
            (int axis, Func<bool> inner) = (i, next);
            next = () => Step(axis, inner);
        }

        return next();
    }

    public void MoveToLast()
    {
        for (int i = 0; i < Axes.Length; i++)
        {
            Step(i, () => true);
        }
    }

    /// <summary>Whether the point has one of the values that an exclusion lists on each of its axes.</summary>
    public bool Matches(Case exclusion) =>
        (exclusion.Label is null || exclusion.Label == Case.Label)
        && exclusion.Axes.Values.All(axis =>
            _index.TryGetValue(axis.Name, out int i)
            && axis.Choices.Any(choice =>
                choice switch
                {
                    ProblemChoice problem => problem.Name == Problem.Name,
                    SchemeChoice scheme => scheme.Scheme == Scheme,
                    MeshChoice mesh => mesh.Kind == Mesh.Kind && Equals(mesh.Map?.Formula, Mesh.Map?.Formula),
                    RangeChoice range => Range(range)?.Contains(Current[i].Value) ?? false,
                    _ => RangeValues.Near(Evaluate(((ValueChoice)choice).Value), Current[i].Value),
                }
            )
        );

    private bool Step(int i, Func<bool> inner)
    {
        foreach (Choice choice in Axes[i].Choices)
        {
            if (choice is not RangeChoice range)
            {
                Current[i] = (
                    choice,
                    0,
                    choice is ValueChoice value ? AxisReader.Rounded(Axes[i].Title, Evaluate(value.Value)) : 0
                );
                if (!inner())
                {
                    return false;
                }

                continue;
            }

            // A faulty range stands for its first value, so that the other axes are still checked.
            foreach ((int position, double value) in (Range(range)?.Values() ?? [Evaluate(range.From)]).Index())
            {
                Current[i] = (choice, position, AxisReader.Rounded(Axes[i].Title, value));
                if (!inner())
                {
                    return false;
                }
            }
        }

        return true;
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
