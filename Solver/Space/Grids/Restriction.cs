namespace Subdiffusion.Solver.Space;

/// <summary>Takes a vector on a grid to the nodes of one that is no finer.</summary>
internal sealed class Restriction(Grid fine, Grid coarse)
{
    private readonly LineMap[] _maps =
    [
        .. fine.Directions.Zip(coarse.Directions, (from, to) => from.RestrictionTo(to)),
    ];
    private readonly double[] _alongX = fine.Dimension == 1 ? [] : new double[fine.Rows * coarse.Columns];

    public void Apply(double[] values, double[] result)
    {
        if (fine.Dimension == 1)
        {
            _maps[0](fine.LinesAlong(0), values, result);
            return;
        }

        _maps[0](fine.LinesAlong(0), values, _alongX);
        _maps[1](coarse.LinesAlong(1), _alongX, result);
    }
}
