using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Integrals over cells, or over faces of the boundary. Each is an affine image of the reference cell, so the sums over
/// the Gauss points of many cells are one product of matrices.
/// </summary>
internal sealed class CellQuadrature
{
    private const int Batch = 128;

    private readonly double[] _x;
    private readonly double[]? _y;
    private readonly Func<int[]> _slots;
    private readonly CancellationToken _cancellation;

    // The basis at the points, and its transpose times the weights: for values, and for slopes.
    private readonly Matrix[] _tables;
    private readonly Matrix[] _tests;
    private readonly Dictionary<(int, int), Matrix> _forms = [];

    // A batch of cells: a row of values at the points, and a row of something for each node, or each pair of nodes.
    private readonly double[] _atPoints;
    private readonly double[] _atNodes;

    /// <summary><paramref name="slots"/> gives the entries of a matrix that each cell adds to.</summary>
    public CellQuadrature(
        Cells cells,
        Points nodes,
        ReferenceCell shape,
        Func<int[]> slots,
        CancellationToken cancellation
    )
    {
        Cells = cells;
        Shape = shape;
        (_x, _y, _slots, _cancellation) = (nodes.X, nodes.Y, slots, cancellation);
        _tables = [shape.Table(ofSlopes: false), shape.Table(ofSlopes: true)];
        _tests = Array.ConvertAll(_tables, table =>
            Matrix.Of(table.Columns, table.Rows, (q, row) => shape.Rule[q].Weight * table[row, q])
        );
        _atPoints = new double[Math.Min(Batch, cells.Count) * PerCell];
        _atNodes = new double[Math.Min(Batch, cells.Count) * 4 * cells.Size * cells.Size];
        Points = new(Places(_x), _y is null ? null : Places(_y));
    }

    public Cells Cells { get; }

    public ReferenceCell Shape { get; }

    /// <summary>Cell after cell.</summary>
    public Points Points { get; }

    public int PerCell => Shape.Rule.Length;

    public Vertex Corner(int cell, int corner)
    {
        int node = Cells.Nodes[cell * Cells.Size + Math.Min(corner, Shape.Dimension)];
        return new(_x[node], _y is null ? 0 : _y[node]);
    }

    /// <summary>
    /// A cell's measure, and the factors of the derivatives in ξ and η that make up a part; for a value, 1 and 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Measure, double ByXi, double ByEta) Map(int cell, Part part)
    {
        (Vertex a, Vertex b, Vertex c) = (Corner(cell, 0), Corner(cell, 1), Corner(cell, 2));
        double jacobian = Shape.Dimension switch
        {
            0 => 1,
            1 => Math.Sqrt(Vertex.Dot(a, b, b)),
            _ => Vertex.Turn(a, b, c),
        };
        double measure = Shape.Dimension == 2 ? jacobian / 2 : jacobian;
        return part == Part.Value ? (measure, 1, 0)
            : Shape.Dimension == 1 ? (measure, 1 / jacobian, 0)
            : part == Part.SlopeX ? (measure, (c.Y - a.Y) / jacobian, (a.Y - b.Y) / jacobian)
            : (measure, (a.X - c.X) / jacobian, (b.X - a.X) / jacobian);
    }

    /// <summary>Writes a part of u at the points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Part part, double[] u, double[] values)
    {
        Matrix table = _tables[KindOf(part)];
        for (int first = 0; first < Cells.Count; first += Batch)
        {
            var local = new Matrix(Math.Min(Batch, Cells.Count - first), table.Rows, _atNodes);
            for (int i = 0; i < local.Rows; i++)
            {
                ReadOnlySpan<int> nodes = Cells[first + i];
                (_, double byXi, double byEta) = part == Part.Value ? (0, 1, 0) : Map(first + i, part);
                for (int a = 0; a < nodes.Length; a++)
                {
                    local[i, a] = byXi * u[nodes[a]];
                    if (table.Rows > nodes.Length)
                    {
                        local[i, nodes.Length + a] = byEta * u[nodes[a]];
                    }
                }
            }

            MatrixKernel.Multiply(local, table, new(local.Rows, PerCell, _atPoints), _cancellation);
            Array.Copy(_atPoints, 0, values, first * PerCell, local.Rows * PerCell);
        }
    }

    /// <summary>Adds ∫ f · a part of each node's function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Test(Part part, double[] values, double[] load)
    {
        for (int first = 0; first < Cells.Count; first += Batch)
        {
            Matrix moments = Moments(values, first, _tests[KindOf(part)]);
            for (int i = 0; i < moments.Rows; i++)
            {
                ReadOnlySpan<int> nodes = Cells[first + i];
                (double measure, double byXi, double byEta) = Map(first + i, part);
                for (int a = 0; a < nodes.Length; a++)
                {
                    double inEta = byEta == 0 ? 0 : byEta * moments[i, nodes.Length + a];
                    load[nodes[a]] += measure * (byXi * moments[i, a] + inEta);
                }
            }
        }
    }

    /// <summary>∫ f g.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Inner(double[] f, double[] g)
    {
        double total = 0;
        for (int cell = 0, point = 0; cell < Cells.Count; cell++)
        {
            _cancellation.ThrowIfCancellationRequested();
            double sum = 0;
            foreach ((_, _, double weight) in Shape.Rule)
            {
                sum += weight * f[point] * g[point++];
            }

            total += Map(cell, Part.Value).Measure * sum;
        }

        return total;
    }

    public AddForm Form(Part test, Part trial) =>
        (matrix, scale, weights) => AddForm(test, trial, matrix, scale, weights);

    private static int KindOf(Part part) => part == Part.Value ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddForm(Part test, Part trial, SparseMatrix matrix, double scale, double[] weights)
    {
        Matrix table = FormTable(KindOf(test), KindOf(trial));
        Matrix plain = new(1, table.Columns, table.CombineRows([.. Enumerable.Repeat(1.0, PerCell)]));
        int trialDirections = _tables[KindOf(trial)].Rows / Cells.Size;
        int pairs = Cells.Size * Cells.Size;
        (int[] slots, double[] entries) = (_slots(), matrix.Values);
        for (int first = 0; first < Cells.Count; first += Batch)
        {
            _cancellation.ThrowIfCancellationRequested();
            Matrix moments = weights is [] ? plain : Moments(weights, first, table);
            for (int cell = first; cell < Math.Min(first + Batch, Cells.Count); cell++)
            {
                (double measure, double testXi, double testEta) = Map(cell, test);
                (_, double trialXi, double trialEta) = trial == test ? (0, testXi, testEta) : Map(cell, trial);
                ReadOnlySpan<double> row = moments.Row(weights is [] ? 0 : cell - first);
                ReadOnlySpan<int> own = slots.AsSpan(cell * pairs, pairs);
                for (int block = 0; block * pairs < row.Length; block++)
                {
                    (int r, int s) = trialDirections == 1 ? (block, 0) : (block >> 1, block & 1);
                    double factor = scale * measure * (r == 0 ? testXi : testEta) * (s == 0 ? trialXi : trialEta);
                    for (int k = 0; k < own.Length && factor != 0; k++)
                    {
                        entries[own[k]] += factor * row[block * pairs + k];
                    }
                }
            }
        }
    }

    /// <summary>
    /// For each point, a block for each pair of reference directions, with an entry for each pair of nodes.
    /// </summary>
    private Matrix FormTable(int testKind, int trialKind)
    {
        if (!_forms.TryGetValue((testKind, trialKind), out Matrix table))
        {
            (Matrix tests, Matrix trials, int size) = (_tests[testKind], _tables[trialKind], Cells.Size);
            table = Matrix.Of(PerCell, tests.Columns * trials.Rows, (q, column) =>
            {
                (int block, int pair) = Math.DivRem(column, size * size);
                (int r, int s) = Math.DivRem(block, trials.Rows / size);
                return tests[q, r * size + pair / size] * trials[s * size + pair % size, q];
            });
            _forms[(testKind, trialKind)] = table;
        }

        return table;
    }

    /// <summary>The values of a batch of cells, times a table with a row for each point.</summary>
    private Matrix Moments(double[] values, int first, Matrix table)
    {
        var moments = new Matrix(Math.Min(Batch, Cells.Count - first), table.Columns, _atNodes);
        Array.Copy(values, first * PerCell, _atPoints, 0, moments.Rows * PerCell);
        MatrixKernel.Multiply(new(moments.Rows, PerCell, _atPoints), table, moments, _cancellation);
        return moments;
    }

    /// <summary>From a corner on, so that a face along an axis keeps its coordinate exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Places(double[] coordinate)
    {
        var places = new double[Cells.Count * PerCell];
        for (int cell = 0, point = 0; cell < Cells.Count; cell++)
        {
            _cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> nodes = Cells[cell];
            double origin = coordinate[nodes[0]];
            double byXi = Shape.Dimension > 0 ? coordinate[nodes[1]] - origin : 0;
            double byEta = Shape.Dimension > 1 ? coordinate[nodes[2]] - origin : 0;
            foreach ((double xi, double eta, _) in Shape.Rule)
            {
                places[point++] = origin + xi * byXi + eta * byEta;
            }
        }

        return places;
    }
}
