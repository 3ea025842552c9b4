using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Expansion;

/// <summary>
/// One row of the results, before it is solved. It has a value, or null, for each of the sweep's axes.
/// </summary>
internal sealed class Point(SweepDefinition sweep, double?[] values)
{
    private readonly AxisKind[] _axes = sweep.Columns;

    public string? Label { get; init; }

    /// <summary>The problem's name; null for a program that was given none.</summary>
    public required string? Problem { get; init; }

    /// <summary>With the name and the claimed order of a user's own.</summary>
    public required TimeScheme Scheme { get; init; }

    /// <summary>The value of the sweep's `order`.</summary>
    public double? ExpectedOrder { get; init; }

    /// <summary>Whether σ and γ describe the solve, so that an order can be predicted.</summary>
    public bool IsPredictable { get; init; }

    public required SolveSpec Spec { get; init; }

    public required WorkItem Item { get; init; }

    /// <summary>Null only beside a problem that lists its derivatives.</summary>
    public double? Alpha => On(Axes.Alpha);

    public double? Sigma => On(Axes.Sigma);

    /// <summary>As it is given, also for a mesh map that only corresponds to it.</summary>
    public double Gamma => On(Axes.Gamma) ?? 1;

    /// <summary>Whether its series is judged by its orders. That takes errors, and steps that are known beforehand.</summary>
    public bool HasOrders => Spec is { Tolerance: null, Reference: not ErrorReference.None };

    public int N => Spec.Steps;

    public int M => Spec.Intervals;

    /// <summary>Points that are equal by this give one row.</summary>
    public static IEqualityComparer<Point> SameRow { get; } =
        EqualityComparer<Point>.Create((a, b) => a!.IsSameRow(b!), point => point.RowHash());

    public double? On(NumberAxis axis) => ValueOf(axis);

    public Word? On(WordAxis axis) => ValueOf(axis) is { } value ? sweep.WordOf(axis, (int)value) : null;

    /// <summary>Whether its error holds the part from the axis that is not refined, which cancels if its reference shares it.</summary>
    public bool MeasuresOtherAxis(bool alongSpace) =>
        Spec.Reference switch
        {
            _ when Spec.Program is not null => true,
            ErrorReference.FinerInTime => alongSpace,
            ErrorReference.FinerInSpace => !alongSpace,
            ErrorReference.Fine => alongSpace ? Spec.FineSteps > N : Spec.FineIntervals > M,
            _ => true,
        };

    /// <summary>The same point with a built-in scheme, solved by our solver.</summary>
    public Point With(Scheme scheme) =>
        new(sweep, values)
        {
            Problem = Problem,
            Scheme = SchemeList.Of(scheme).Beside(Spec.Orders(), Spec.Problem.Formulas.Memory is not null),
            IsPredictable = IsPredictable,
            Item = Item,
            Spec = Spec with { Scheme = scheme, Definition = null, Program = null, History = HistoryMethod.Fast },
        };

    /// <summary>Equal for the points that differ only in their solver.</summary>
    public string KeyBesideSolver() =>
        $"{Label}\0{Problem}\0{Spec.Map}\0{string.Join(' ', values.Where((_, i) => _axes[i] != Axes.Solver))}";

    private double?[] Values => values;

    // By reference, since this runs for every cell of the results.
    private double? ValueOf(AxisKind axis)
    {
        int column = 0;
        while (_axes[column] != axis)
        {
            column++;
        }

        return values[column];
    }

    // An axis that does not always apply is in the id wherever it does.
    private bool IsSameRow(Point other) =>
        Item.Id == other.Item.Id
        && Label == other.Label
        && Problem == other.Problem
        && Enumerable.Range(0, _axes.Length).All(i => _axes[i].Applies is not null || values[i] == other.Values[i]);

    private int RowHash()
    {
        int hash = HashCode.Combine(Item.Id, Label, Problem);
        for (int i = 0; i < _axes.Length; i++)
        {
            hash = _axes[i].Applies is null ? HashCode.Combine(hash, values[i]) : hash;
        }

        return hash;
    }
}
