using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Subdiffusion.Client.Plots;

/// <summary>A solution at one time, on a grid whose nodes need not be evenly spaced.</summary>
internal sealed class Surface
{
    private readonly double[,] _values;

    public Surface(string title, IEnumerable<(double X, double Y, double U)> nodes)
    {
        (double X, double Y, double U)[] all = [.. nodes];
        Title = title;
        X = [.. all.Select(node => node.X).Distinct().Order()];
        Y = [.. all.Select(node => node.Y).Distinct().Order()];
        Least = all.Min(node => node.U);
        Most = all.Max(node => node.U);
        _values = new double[X.Length, Y.Length];
        foreach ((double x, double y, double u) in all)
        {
            _values[Array.BinarySearch(X, x), Array.BinarySearch(Y, y)] = u;
        }
    }

    public string Title { get; }

    public double[] X { get; }

    public double[] Y { get; }

    public double Least { get; }

    public double Most { get; }

    /// <summary>At evenly spaced points from side to side, interpolated along both directions.</summary>
    public double[,] Resampled(int points)
    {
        var samples = new double[points, points];
        for (int i = 0; i < points; i++)
        {
            (int left, double across) = Locate(X, (double)i / (points - 1));
            for (int j = 0; j < points; j++)
            {
                (int below, double up) = Locate(Y, (double)j / (points - 1));
                double lower = double.Lerp(_values[left, below], _values[left + 1, below], across);
                double upper = double.Lerp(_values[left, below + 1], _values[left + 1, below + 1], across);
                samples[i, j] = double.Lerp(lower, upper, up);
            }
        }

        return samples;
    }

    /// <summary>The interval that holds the point at this share of the way, and the point's share of it.</summary>
    private static (int Interval, double Share) Locate(double[] nodes, double share)
    {
        double point = double.Lerp(nodes[0], nodes[^1], share);
        int found = Array.BinarySearch(nodes, point);
        int interval = Math.Clamp(found >= 0 ? found : ~found - 1, 0, nodes.Length - 2);
        return (interval, (point - nodes[interval]) / (nodes[interval + 1] - nodes[interval]));
    }
}

/// <summary>A solution on a rectangle, as one heat map for each of some times, all on one scale.</summary>
internal static class SolutionPlots
{
    private const int Pixels = 72,
        Shades = 64;

    public static IEnumerable<Figure> Of(string caption, Surface[] fields)
    {
        double least = fields.Min(field => field.Least);
        double most = fields.Max(field => field.Most);

        // A constant solution needs a scale too.
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        double margin = most - least > 1e-9 * size ? 0 : Math.Max(0.01 * size, 1e-30);
        return fields
            .Where(field => field.X.Length > 1 && field.Y.Length > 1)
            .Select(field => Draw($"{field.Title}: {caption}", field, least - margin, most + margin));
    }

    private static Figure Draw(string caption, Surface field, double least, double most)
    {
        var figure = new Figure("field", caption, Side("x", field.X), Side("y", field.Y)) { Width = 380, Height = 320 };
        figure.Model.Subtitle = field.Title;
        figure.Model.Axes.Add(Scales.Colours("u", OxyPalettes.Viridis(Shades), least, most));
        figure.Model.Series.Add(
            new HeatMapSeries
            {
                X0 = field.X[0],
                X1 = field.X[^1],
                Y0 = field.Y[0],
                Y1 = field.Y[^1],
                Data = field.Resampled(Pixels),
                Interpolate = true,
            }
        );
        return figure;
    }

    private static LinearAxis Side(string title, double[] nodes) =>
        new()
        {
            Title = title,
            Minimum = nodes[0],
            Maximum = nodes[^1],
            IntervalLength = 45,
        };
}
