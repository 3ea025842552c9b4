using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// One direction, or the tensor product of two with x running fastest. A vector has a value at every node; those on a
/// Dirichlet side are fixed, and the others free. Its arrays are made when they are first needed.
/// </summary>
internal sealed class Grid
{
    // For each axis, the indices of its free nodes.
    private readonly Range[] _free;

    public Grid(BoundProblem problem, int intervals, Func<Coordinate, Direction> directionAlong)
    {
        Intervals = intervals;
        var directions = new Direction[problem.Dimension];
        _free = new Range[problem.Dimension];
        for (int axis = 0; axis < directions.Length; axis++)
        {
            BoundSide low = problem.Sides[2 * axis];
            BoundSide high = problem.Sides[2 * axis + 1];
            directions[axis] = directionAlong(low.Normal);
            int count = directions[axis].NodeCount;
            int first = low.IsDirichlet ? 1 : 0;
            int end = high.IsDirichlet ? count - 1 : count;
            _free[axis] = first..end;
        }

        Directions = directions;
        Columns = directions[0].NodeCount;
        Rows = Dimension == 1 ? 1 : directions[1].NodeCount;
    }

    /// <summary>M.</summary>
    public int Intervals { get; }

    public IReadOnlyList<Direction> Directions { get; }

    public int Dimension => Directions.Count;

    /// <summary>The number of nodes in x.</summary>
    public int Columns { get; }

    /// <summary>The number of nodes in y; 1 on an interval.</summary>
    public int Rows { get; }

    public int Count => Columns * Rows;

    /// <summary>The length of the interval, or the area of the rectangle.</summary>
    public double Volume => Directions.Aggregate(1.0, (volume, direction) => volume * direction.Length);

    public Points Nodes => field ??= Lattice(axis => Directions[axis].Nodes);

    /// <summary>
    /// The nodes, with each fixed one moved onto its nearest free one. The equation does not hold at a fixed node, so
    /// its terms need not be finite there.
    /// </summary>
    public Points EquationPoints => field ??= Lattice(Clamped);

    public int[] FixedNodes => field ??= [.. EdgeNodes().Where(node => !IsFree(node)).Distinct()];

    /// <summary>w.</summary>
    public double[] Weights => field ??= Product(axis => Directions[axis].Weights);

    /// <summary>ŵ, for each axis.</summary>
    public double[][] FluxWeights => field ??= [.. Enumerable.Range(0, Dimension).Select(FluxWeightsAlong)];

    public Points FluxPoints(int along) =>
        Lattice(axis => axis == along ? Directions[axis].FluxPoints : Directions[axis].Nodes);

    public Lines LinesAlong(int axis) => axis == 0 ? new(1, Rows) : new(Columns, 1);

    public Range FreeAlong(int axis) => _free[axis];

    /// <summary>A node's index along one axis.</summary>
    public int IndexAlong(int axis, int node) => axis == 0 ? node % Columns : node / Columns;

    public bool IsFree(int node)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            int index = IndexAlong(axis, node);
            if (index < _free[axis].Start.Value || index >= _free[axis].End.Value)
            {
                return false;
            }
        }

        return true;
    }

    public IEnumerable<int> NodesOn(BoundSide side) => NodesAt(side.Axis, side.Outward < 0 ? 0 : ^1);

    public Points PointsOf(int[] nodes)
    {
        return new(Along(0), Dimension == 1 ? null : Along(1));

        double[] Along(int axis) => [.. nodes.Select(node => Directions[axis].Nodes[IndexAlong(axis, node)])];
    }

    public void ClearFixed(Span<double> values)
    {
        foreach (int node in FixedNodes)
        {
            values[node] = 0;
        }
    }

    private IEnumerable<int> NodesAt(int axis, Index index) =>
        axis == 0
            ? Enumerable.Range(0, Rows).Select(row => row * Columns + index.GetOffset(Columns))
            : Enumerable.Range(index.GetOffset(Rows) * Columns, Columns);

    private IEnumerable<int> EdgeNodes() =>
        Enumerable.Range(0, Dimension).SelectMany(axis => NodesAt(axis, 0).Concat(NodesAt(axis, ^1)));

    private double[] Clamped(int axis)
    {
        double[] nodes = [.. Directions[axis].Nodes];
        nodes[0] = nodes[_free[axis].Start];
        nodes[^1] = nodes[_free[axis].End.Value - 1];
        return nodes;
    }

    private double[] FluxWeightsAlong(int along) =>
        Product(axis => axis == along ? Directions[axis].FluxWeights : Directions[axis].Weights);

    private Points Lattice(Func<int, double[]> along) => Points.Lattice(along(0), Dimension == 1 ? null : along(1));

    private double[] Product(Func<int, double[]> along)
    {
        Points factors = Lattice(along);
        if (factors.Y is { } y)
        {
            Vectors.Multiply(factors.X, factors.X, y);
        }

        return factors.X;
    }
}
