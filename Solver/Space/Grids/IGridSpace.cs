using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>A space whose solution is that of a grid, however it holds it.</summary>
internal interface IGridSpace : ISpace
{
    private const int MostIntervalsOnALine = 200;
    private const int MostIntervalsOnARectangle = 50;

    Grid Grid { get; }

    /// <summary>Writes u at every node of the grid.</summary>
    void CopySolution(Span<double> values);

    double ISpace.SolutionSize()
    {
        using var workspace = new Workspace();
        Span<double> u = workspace.Rent(Grid.Count).Span;
        CopySolution(u);
        return Vectors.MaxAbs(u);
    }

    Snapshot ISpace.Snapshot(int level, double t)
    {
        var u = new double[Grid.Count];
        CopySolution(u);
        (int Index, double At)[] columns = Thinned(Grid.Directions[0]);
        (int Index, double At)[] rows = Grid.Dimension == 1 ? [(0, 0)] : Thinned(Grid.Directions[1]);
        double[] kept = [.. from row in rows from column in columns select u[row.Index * Grid.Columns + column.Index]];
        return new(level, t, [.. columns.Select(column => column.At)], kept)
        {
            Y = Grid.Dimension == 1 ? null : [.. rows.Select(row => row.At)],
        };
    }

    /// <summary>Evenly many nodes apart, with both ends. The far end of a periodic direction repeats the near one.</summary>
    private (int Index, double At)[] Thinned(Direction direction)
    {
        int count = Math.Min(Grid.Intervals, Grid.Dimension == 1 ? MostIntervalsOnALine : MostIntervalsOnARectangle);
        return
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(j => (int)((long)j * Grid.Intervals / count))
                .Select(i => i < direction.Nodes.Length ? (i, direction.Nodes[i]) : (0, direction.High)),
        ];
    }
}
