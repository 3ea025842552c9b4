using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Compact differences: H_x H_y (D_τ u − c u − g − f) = (μx H_y δx² + μy H_x δy²) u, with H = (1, 10, 1)/12. Both H and
/// δ² are sums of one small matrix for each cell, so they are assembled as elements are. Terms are taken at the nodes.
/// </summary>
internal sealed class CompactGrid : Discretisation
{
    private readonly Grid _grid;
    private readonly GridNorms _norms;
    private readonly int[] _everyNode;
    private readonly double[] _error;
    private readonly double[][] _diffusivity;
    private SampledTensor? _mu;
    private SampledField? _exact;
    private Restriction? _restriction;

    public CompactGrid(SpaceData data, int size)
        : base(data)
    {
        _grid = new Grid(data.Problem, size, along => new DifferenceDirection(
            along.From,
            along.To,
            size,
            along.IsPeriodic
        ));
        _norms = new GridNorms(_grid);
        _everyNode = [.. Enumerable.Range(0, _grid.Count)];
        _error = new double[_grid.Count];
        _diffusivity = [.. _grid.FluxWeights.Select(weights => new double[weights.Length])];
        Cells = CellsOf(_grid);
        DirichletSides =
        [
            .. DirichletData
                .Nodes(data.Problem, _grid)
                .GroupBy(
                    one => data.Sides.First(side => (side.Name ?? one.Side.Name) == one.Side.Name),
                    one => one.Node
                )
                .Select(nodes => (data.DirichletValue(nodes.Key), nodes.ToArray())),
        ];
    }

    public Grid Grid => _grid;

    public override Points Nodes => _grid.Nodes;

    public override Points Points => _grid.Nodes;

    public override Cells Cells { get; }

    public override IReadOnlyList<(Field Value, int[] Nodes)> DirichletSides { get; }

    /// <summary>H times a c that varies from node to node is not.</summary>
    public override bool IsSymmetric => !Data.Problem.Reaction.Has(Variables.Space);

    public override void Evaluate(Part part, double[] u, double[] values) => u.CopyTo(values, 0);

    public override void Test(Part part, double[] values, double[] load) => Mass.AddProduct(1, values, load);

    public override AddForm Form(Part test, Part trial)
    {
        int size = Cells.Size;
        Matrix local = Matrix.Of(size, size, (a, b) =>
            Axes.Aggregate(1.0, (product, axis) => product * Along(axis, a, b))
        );
        return (matrix, scale, weights) =>
        {
            (int[] slots, int[] nodes) = (Pattern.Slots, Cells.Nodes);
            for (int first = 0, slot = 0; first < nodes.Length; first += size)
            {
                Data.Cancellation.ThrowIfCancellationRequested();
                for (int a = 0; a < size; a++)
                {
                    for (int b = 0; b < size; b++)
                    {
                        matrix.Values[slots[slot++]] +=
                            scale * local[a, b] * (weights is [] ? 1 : weights[nodes[first + b]]);
                    }
                }
            }
        };

        // A cell's share of −h δ² along the axis of the slopes, and of h H along any other.
        double Along(int axis, int a, int b)
        {
            double h = _grid.Directions[axis].Length / _grid.Intervals;
            bool isSameEnd = (((a ^ b) >> axis) & 1) == 0;
            return test == Slope(axis) ? (isSameEnd ? 1 : -1) / h : h * (isSameEnd ? 5 : 1) / 12;
        }
    }

    public override ReadOnlySpan<int> NodesAt(int point) => _everyNode.AsSpan(point, 1);

    public override ErrorNorms Error(double[] u, double t)
    {
        (_exact ??= new(Data.Exact!, Nodes, Data.Cancellation)).Evaluate(t, _error);
        return NormsLess(u, t);
    }

    public override ErrorNorms Error(double[] u, double t, Discretisation finer, double[] v)
    {
        (_restriction ??= new(((CompactGrid)finer)._grid, _grid)).Apply(v, _error);
        return NormsLess(u, t);
    }

    public override Snapshot Snapshot(double[] u, int level, double t)
    {
        int size = _grid.Intervals;
        int count = Math.Min(size, Data.Dimension == 1 ? 200 : 50);
        int[] kept = [.. Enumerable.Range(0, count + 1).Select(j => (int)((long)j * size / count))];
        int[] rows = Data.Dimension == 1 ? [0] : kept;

        // The far end of a periodic direction repeats the near one.
        double[] values =
        [
            .. from j in rows from i in kept select u[j % _grid.Rows * _grid.Columns + i % _grid.Columns],
        ];
        double[][] places =
        [
            .. _grid.Directions.Select(line => kept.Select(i => i == size ? line.High : line.Nodes[i]).ToArray()),
        ];
        return new(level, t, places[0], values) { Y = places.ElementAtOrDefault(1) };
    }

    /// <summary>Bit k of a corner's number says at which end of the cell it lies along axis k.</summary>
    private static Cells CellsOf(Grid grid)
    {
        int size = 1 << grid.Dimension;
        var nodes = new int[size * grid.Intervals * (grid.Dimension == 1 ? 1 : grid.Intervals)];
        for (int k = 0; k < nodes.Length; k++)
        {
            (int row, int column) = Math.DivRem(k / size, grid.Intervals);
            nodes[k] = (row + k % size / 2) % grid.Rows * grid.Columns + (column + k % 2) % grid.Columns;
        }

        return new(nodes, size);
    }

    /// <summary>The norms of differences, of the reference in the vector for the error, less u.</summary>
    private ErrorNorms NormsLess(double[] u, double t)
    {
        (_mu ??= new(this)).MoveTo(t);
        foreach (int axis in Axes)
        {
            Array.Fill(_diffusivity[axis], _mu.Entry(axis, axis)![0]);
        }

        Vectors.Difference(_error, 1, _error, u);
        return _norms.ByDirections(_error, _diffusivity);
    }
}
