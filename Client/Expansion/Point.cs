using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Expansion;

/// <summary>
/// One row of the results, before it is solved. It has a value, or null, for each of the sweep's axes.
/// </summary>
internal sealed class Point(AxisKind[] axes, double?[] values)
{
    public string? Label { get; init; }

    /// <summary>The problem's name.</summary>
    public required string Problem { get; init; }

    /// <summary>Whether σ and γ describe the solve, so that an order can be predicted.</summary>
    public bool IsPredictable { get; init; }

    public required SolveSpec Spec { get; init; }

    public required WorkItem Item { get; init; }

    /// <summary>Null only beside a problem that lists its derivatives.</summary>
    public double? Alpha => On(Axes.Alpha);

    public double? Sigma => On(Axes.Sigma);

    /// <summary>As it is given, also for a mesh map that only corresponds to it.</summary>
    public double Gamma => On(Axes.Gamma)!.Value;

    public int N => Spec.Steps;

    public int M => Spec.Intervals;

    /// <summary>Points that are equal by this give one row.</summary>
    public static IEqualityComparer<Point> SameRow { get; } =
        EqualityComparer<Point>.Create((a, b) => a!.IsSameRow(b!), point => point.RowHash());

    public double? On(NumberAxis axis) => ValueOf(axis);

    public Word? On(WordAxis axis) => ValueOf(axis) is { } value ? axis.Words[(int)value] : null;

    private double?[] Values => values;

    // By reference, since this runs for every cell of the results.
    private double? ValueOf(AxisKind axis)
    {
        int column = 0;
        while (axes[column] != axis)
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
        && Enumerable.Range(0, axes.Length).All(i => axes[i].Applies is not null || values[i] == other.Values[i]);

    private int RowHash()
    {
        int hash = HashCode.Combine(Item.Id, Label, Problem);
        for (int i = 0; i < axes.Length; i++)
        {
            hash = axes[i].Applies is null ? HashCode.Combine(hash, values[i]) : hash;
        }

        return hash;
    }
}
