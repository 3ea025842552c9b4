using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Results;

/// <summary>The columns that say which point a row is, in the results, the series and a plan alike.</summary>
internal static class AxisColumns
{
    public const string MeshMap = "mesh_map",
        Dimension = "dimension";

    /// <param name="table">The frame to add them to.</param>
    /// <param name="sweep">The sweep, for its parameters.</param>
    /// <param name="point">A row's point, or the first of a series.</param>
    /// <param name="number">A row's value on an axis, or a series' where that is fixed; by default the point's.</param>
    public static FrameBuilder<T> AddAxes<T>(
        this FrameBuilder<T> table,
        SweepDefinition sweep,
        Func<T, Point> point,
        Func<T, NumberAxis, double?>? number = null
    )
    {
        number ??= (row, axis) => point(row).On(axis);
        foreach (AxisKind kind in sweep.Columns)
        {
            switch (kind)
            {
                case WordAxis axis:
                    table.Text(axis.Column, row => point(row).On(axis)?.Name);
                    break;
                case NumberAxis { IsWhole: true, Bounds.Most: <= int.MaxValue } axis:
                    table.Add(axis.Column, row => (int?)number(row, axis));
                    break;
                case NumberAxis { IsWhole: true } axis:
                    table.Add(axis.Column, row => (long?)number(row, axis));
                    break;
                case NumberAxis axis:
                    table.Add(axis.Column, row => number(row, axis));
                    break;
                default:
                    table.Text(kind.Column, row => point(row).Problem);
                    table.Add<int>(Dimension, row => point(row).Spec.Dimension);
                    break;
            }

            if (kind == Axes.Mesh)
            {
                table.Text(MeshMap, row => point(row).Spec.Map);
            }
        }

        return table;
    }
}
