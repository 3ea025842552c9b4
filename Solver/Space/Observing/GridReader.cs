using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>Reads a solution on a grid. Compact differences interpolate by cubics.</summary>
internal sealed class GridReader(Grid grid, Action<double[]> copySolution, bool isCubic) : SolutionReader
{
    private readonly double[] _slopes = new double[grid.Count];

    public override double[] Solution { get; } = new double[grid.Count];

    public override Points Nodes => grid.Nodes;

    public override Points Points => grid.Nodes;

    public override void Refresh() => copySolution(Solution);

    public override void Evaluate(Name part, double[] values)
    {
        if (part == Expr.U)
        {
            Solution.CopyTo(values, 0);
        }
        else if (part == Grad2)
        {
            Array.Clear(values);
            for (int axis = 0; axis < grid.Dimension; axis++)
            {
                AddSquaredSlopes(axis, values);
            }
        }
        else
        {
            Slope(part == Expr.Ux ? 0 : 1, values);
        }
    }

    public override double Integral(double[] values) => Vectors.Dot(grid.Weights, values);

    public override Func<double> ValueAt(double[] point)
    {
        double[] inX = InterpolationWeights(grid.Directions[0], point[0]);
        double[] inY = grid.Dimension == 1 ? [1] : InterpolationWeights(grid.Directions[1], point[1]);
        int[] rows = [.. Enumerable.Range(0, grid.Rows).Where(row => inY[row] != 0)];
        return () => rows.Sum(row => inY[row] * Vectors.Dot(inX, Solution.AsSpan(row * grid.Columns, grid.Columns)));
    }

    /// <summary>The far end of a periodic direction repeats the near one.</summary>
    public override (FieldLayout Layout, int[] Nodes) Whole()
    {
        double[][] places =
        [
            .. grid.Directions.Select(line => line.IsPeriodic ? [.. line.Nodes, line.High] : line.Nodes),
        ];
        IEnumerable<int> nodes =
            from j in Enumerable.Range(0, grid.Dimension == 1 ? 1 : places[1].Length)
            from i in Enumerable.Range(0, places[0].Length)
            select j % grid.Rows * grid.Columns + i % grid.Columns;
        return (new(places[0], places.ElementAtOrDefault(1)), [.. nodes]);
    }

    private double[] InterpolationWeights(Direction line, double x)
    {
        var weights = new double[line.NodeCount];
        x = line.IsPeriodic && x == line.High ? line.Low : x;
        if (line is not DifferenceDirection equal)
        {
            // The restriction of each node's function to a direction whose only node is x.
            LineMap restriction = line.RestrictionTo(new DifferenceDirection(x, x, intervals: 1, isPeriodic: true));
            restriction(new(1, weights.Length), Matrix.Identity(weights.Length).Values, weights);
            return weights;
        }

        // Lagrange's polynomial through the nearest nodes.
        int count = Math.Min(isCubic ? 4 : 2, weights.Length);
        double place = (x - line.Low) / equal.Spacing;
        int first = (int)place - (count / 2 - 1);
        first = line.IsPeriodic ? first : Math.Clamp(first, 0, weights.Length - count);
        int[] near = [.. Enumerable.Range(first, count)];
        foreach (int i in near)
        {
            weights[(i + weights.Length) % weights.Length] += near.Where(j => j != i)
                .Aggregate(1.0, (product, j) => product * (place - j) / (i - j));
        }

        return weights;
    }

    private void Slope(int axis, double[] slopes)
    {
        Lines lines = grid.LinesAlong(axis);
        grid.Directions[axis].Slope(lines, Solution, slopes);
        if (grid.Directions[axis] is not DifferenceDirection { IsPeriodic: false } line)
        {
            return;
        }

        // At the ends, that of the parabola through three nodes.
        int length = line.NodeCount * lines.Stride;
        for (int k = 0; k < lines.Blocks * lines.Stride; k++)
        {
            int low = k / lines.Stride * length + k % lines.Stride;
            int high = low + length - lines.Stride;
            slopes[low] = Inward(low, lines.Stride);
            slopes[high] = -Inward(high, -lines.Stride);
        }

        double Inward(int end, int next) =>
            (2 * (Solution[end + next] - Solution[end]) - (Solution[end + 2 * next] - Solution[end]) / 2)
            / line.Spacing;
    }

    /// <summary>With differences, the mean square of the quotients beside each node. Its integral is that of the h1 norm.</summary>
    private void AddSquaredSlopes(int axis, double[] sums)
    {
        Lines lines = grid.LinesAlong(axis);
        grid.Directions[axis].Differentiate(lines, Solution, _slopes);
        if (grid.Directions[axis] is not DifferenceDirection line)
        {
            Vectors.AddProduct(sums, _slopes, _slopes);
            return;
        }

        int next = lines.Stride;
        for (int block = 0; block < lines.Blocks; block++)
        {
            Span<double> cells = _slopes.AsSpan(block * line.Intervals * next, line.Intervals * next);
            Span<double> nodes = sums.AsSpan(block * line.NodeCount * next, line.NodeCount * next);
            Vectors.Multiply(cells, cells, cells);
            Vectors.AddScaled(nodes[..cells.Length], 0.5, cells);
            Vectors.AddScaled(nodes[next..], 0.5, cells[..(nodes.Length - next)]);

            // The first node's other side is the last cell; an end has one side, which counts twice.
            Vectors.AddScaled(nodes[..next], 0.5, line.IsPeriodic ? cells[^next..] : cells[..next]);
            if (!line.IsPeriodic)
            {
                Vectors.AddScaled(nodes[^next..], 0.5, cells[^next..]);
            }
        }
    }
}
