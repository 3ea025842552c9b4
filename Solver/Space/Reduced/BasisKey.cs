using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// All that a shared basis depends on: the grid, the operator and the profiles. Not α, the mesh, or any factor in t.
/// </summary>
internal sealed class BasisKey(BoundProblem problem, SeparatedData data, Grid grid) : IEquatable<BasisKey>
{
    private readonly object?[] _parts =
    [
        grid.Directions[0].GetType(),
        grid.Intervals,
        EnergyOperator.SlowestRate(problem.FinalTime),
        .. problem.Diffusivity.Select(mu => mu.Formula),
        problem.Reaction.Formula,
        .. problem.Sides.Select(side => (object)(side.Position, side.Kind, side.Transfer.Formula)),
        .. data.Profiles.Cast<object>(),
    ];

    public bool Equals(BasisKey? other) => other is not null && _parts.SequenceEqual(other._parts);

    public override bool Equals(object? obj) => Equals(obj as BasisKey);

    public override int GetHashCode() => _parts.Aggregate(0, HashCode.Combine);
}
