using System.Runtime.InteropServices;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Plots;

/// <summary>A solution at one time, on a grid whose nodes need not be evenly spaced, or at the corners of triangles.</summary>
internal sealed class Surface
{
    private readonly double[,] _values;
    private readonly (double X, double Y, double U)[][]? _triangles;

    public Surface(string title, IEnumerable<(double X, double Y, double U)> nodes, bool areCorners = false)
    {
        (double X, double Y, double U)[] all = [.. nodes];
        Title = title;
        X = [.. all.Select(node => node.X).Distinct().Order()];
        Y = [.. all.Select(node => node.Y).Distinct().Order()];
        Least = all.Min(node => node.U);
        Most = all.Max(node => node.U);
        _triangles = areCorners ? [.. all.Chunk(3).Where(corners => corners.Length == 3)] : null;
        _values = areCorners ? new double[0, 0] : new double[X.Length, Y.Length];
        foreach ((double x, double y, double u) in areCorners ? [] : all)
        {
            _values[Array.BinarySearch(X, x), Array.BinarySearch(Y, y)] = u;
        }
    }

    public string Title { get; }

    public bool HasGaps => _triangles is not null;

    public double[] X { get; }

    public double[] Y { get; }

    public double Least { get; }

    public double Most { get; }

    /// <summary>At evenly spaced points from side to side, interpolated along both directions.</summary>
    public double[,] Resampled(int points)
    {
        if (_triangles is not null)
        {
            return Painted(2 * points);
        }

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

    /// <summary>Each triangle's plane, at the points that it covers. The others are NaN.</summary>
    private double[,] Painted(int points)
    {
        var samples = new double[points, points];
        MemoryMarshal.CreateSpan(ref samples[0, 0], samples.Length).Fill(double.NaN);
        foreach ((double X, double Y, double U)[] corners in _triangles!)
        {
            Vertex[] at = Array.ConvertAll(corners, c => new Vertex(
                (c.X - X[0]) / (X[^1] - X[0]) * (points - 1),
                (c.Y - Y[0]) / (Y[^1] - Y[0]) * (points - 1)
            ));
            double area = Vertex.Turn(at[0], at[1], at[2]);
            for (int i = (int)at.Min(v => v.X); i <= at.Max(v => v.X); i++)
            {
                for (int j = (int)at.Min(v => v.Y); j <= at.Max(v => v.Y); j++)
                {
                    double a = Vertex.Turn(new(i, j), at[1], at[2]) / area;
                    double b = Vertex.Turn(at[0], new(i, j), at[2]) / area;
                    if (Math.Min(Math.Min(a, b), 1 - a - b) > -1e-9)
                    {
                        samples[i, j] = a * corners[0].U + b * corners[1].U + (1 - a - b) * corners[2].U;
                    }
                }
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

    public static IEnumerable<Figure> Of(string caption, Surface[] fields, string kind = "field", int pixels = Pixels)
    {
        double least = fields.Min(field => field.Least);
        double most = fields.Max(field => field.Most);

        // A constant solution needs a scale too.
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        double margin = most - least > 1e-9 * size ? 0 : Math.Max(0.01 * size, 1e-30);
        return fields
            .Where(field => field.X.Length > 1 && field.Y.Length > 1)
            .Select(field => Draw(kind, $"{field.Title}: {caption}", field, pixels, least - margin, most + margin));
    }

    private static Figure Draw(string kind, string caption, Surface field, int pixels, double least, double most)
    {
        var figure = new Figure(kind, caption, Side("x", field.X), Side("y", field.Y)) { Width = 380, Height = 320 };
        figure.Model.Subtitle = field.Title;
        figure.Model.Axes.Add(Scales.Colours("u", OxyPalettes.Viridis(Shades), least, most));
        figure.Model.Series.Add(
            new HeatMapSeries
            {
                X0 = field.X[0],
                X1 = field.X[^1],
                Y0 = field.Y[0],
                Y1 = field.Y[^1],
                Data = field.Resampled(pixels),
                Interpolate = !field.HasGaps,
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
