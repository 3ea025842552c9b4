using OxyPlot;
using OxyPlot.Series;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Plots;

/// <summary>The triangulations of a sweep, to scale.</summary>
internal static class MeshPlots
{
    public static IEnumerable<Figure> Of(Report report) =>
        MeshDrawing.In(report.Set).Where(mesh => mesh.Boundary.Length >= 12).Select(Draw);

    private static Figure Draw(MeshDrawing mesh)
    {
        var figure = new Figure("mesh", mesh.Caption, Scales.Linear("x"), Scales.Linear("y"))
        {
            Width = 400,
            Height = 380,
        };
        figure.Model.PlotType = PlotType.Cartesian;
        figure.Model.Series.Add(Edges(mesh.Inner, OxyColors.Gray, 0.6));
        figure.Model.Series.Add(Edges(mesh.Boundary, OxyColors.Black, 1.6));
        return figure;
    }

    private static LineSeries Edges(float[] ends, OxyColor colour, double thickness)
    {
        var lines = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            MinimumSegmentLength = 0,
        };
        lines.Points.AddRange(
            ends.Chunk(4)
                .SelectMany(edge =>
                    edge is [var x0, var y0, var x1, var y1]
                        ? new DataPoint[] { new(x0, y0), new(x1, y1), DataPoint.Undefined }
                        : []
                )
        );
        return lines;
    }
}
