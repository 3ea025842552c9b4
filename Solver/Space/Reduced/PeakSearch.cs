using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Finds the largest nodal value over many levels, without paying r·M for each. A level e that is near a multiple of a
/// known one has |e| ≤ |β|·|known| + max |e − β·known|, and the last term is bounded by two norms that cost no M.
/// That rules out most levels, and most of the grid in the rest.
/// </summary>
internal sealed class PeakSearch(ErrorForm form, Grid grid, int mostLevels, CancellationToken cancellation)
{
    private const int TileNodes = 256;

    // A level is passed over if it cannot beat the maximum by more than this share of it.
    private const double Slack = 5e-8;

    private readonly Candidate[] _levels = new Candidate[mostLevels];
    private readonly double[] _tile = new double[TileNodes];
    private readonly double _volume = grid.Volume;

    // On a rectangle max |e − mean| ≤ this·h1: its square bounds the diagonal of the Neumann Green's function.
    private readonly double _peakPerSlope =
        grid.Dimension == 1 ? 0 : Math.Sqrt(4 / Math.PI * Math.Log(grid.Intervals) + Aspect(grid) + 1 / Aspect(grid));

    /// <summary>max |e| of one level.</summary>
    public double PeakOf(ReadOnlySpan<double> coordinates) => Refine(coordinates, TileBounds(default));

    /// <summary>
    /// The greater of <paramref name="best"/> and the peaks of these levels, a row for each, to within
    /// <paramref name="negligible"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Highest(Matrix coordinates, Matrix images, double best, double negligible)
    {
        int next = 0;
        for (int row = 0; row < images.Rows; row++)
        {
            ref Candidate level = ref _levels[row];
            level = new Candidate
            {
                H1Square = Dot(images, ErrorForm.H1, row, row),
                L2Square = Dot(images, ErrorForm.L2, row, row),
            };
            level.Bound = BoundOfPeak(level.H1Square, level.L2Square);
            next = level.Bound > _levels[next].Bound ? row : next;
        }

        while (_levels[next].Bound > best * (1 + Slack) + negligible)
        {
            double[] tiles = TileBounds(_levels[next]);
            double peak = Refine(coordinates.Row(next), tiles);
            best = Math.Max(best, peak);
            _levels[next].Bound = 0;
            next = Tighten(images, next, peak, tiles, toBeat: best * (1 + Slack) + negligible);
        }

        return best;
    }

    private static double Aspect(Grid grid) => grid.Directions[0].Length / grid.Directions[1].Length;

    private double Dot(Matrix images, int norm, int row, int other) =>
        Vectors.Dot(form.Part(images, row, norm), form.Part(images, other, norm));

    /// <summary>max |e| is at most this; on an interval, by Agmon's inequality.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BoundOfPeak(double h1Square, double l2Square)
    {
        double h1 = Math.Sqrt(Math.Max(0, h1Square));
        double l2 = Math.Sqrt(Math.Max(0, l2Square));
        return _peakPerSlope > 0
            ? l2 / Math.Sqrt(_volume) + _peakPerSlope * h1
            : Math.Sqrt(l2 * l2 / _volume + 2 * l2 * h1);
    }

    /// <summary>
    /// Bounds the other levels by a known one, with the β that is best in L². Returns the level whose bound is now
    /// highest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Tighten(Matrix images, int known, double peak, double[] tiles, double toBeat)
    {
        Candidate reference = _levels[known];
        int highest = known;
        for (int row = 0; row < images.Rows; row++)
        {
            ref Candidate level = ref _levels[row];
            if (level.Bound > toBeat)
            {
                double inL2 = Dot(images, ErrorForm.L2, row, known);
                double inH1 = Dot(images, ErrorForm.H1, row, known);
                double beta = inL2 / reference.L2Square;
                double rest = BoundOfPeak(
                    level.H1Square - beta * (2 * inH1 - beta * reference.H1Square),
                    level.L2Square - beta * inL2
                );
                if (Math.Abs(beta) * peak + rest < level.Bound)
                {
                    level.Bound = Math.Abs(beta) * peak + rest;
                    level.Like = (tiles, Math.Abs(beta), rest);
                }

                highest = level.Bound > _levels[highest].Bound ? row : highest;
            }
        }

        return highest;
    }

    /// <summary>An upper bound of |e| on each tile of nodes.</summary>
    private double[] TileBounds(Candidate level)
    {
        var bounds = new double[(grid.Count + TileNodes - 1) / TileNodes];
        Array.Fill(bounds, level.Like.Tiles is null ? double.PositiveInfinity : level.Like.Remainder);
        if (level.Like.Tiles is { } known)
        {
            Vectors.AddScaled(bounds, level.Like.Beta, known);
        }

        return bounds;
    }

    /// <summary>
    /// Makes the bounds exact on the tiles that could hold the peak, the likeliest first. Returns the peak.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Refine(ReadOnlySpan<double> coordinates, double[] bounds)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] weights = form.ColumnWeights(coordinates);
        int likeliest = Math.Max(0, Array.IndexOf(bounds, Vectors.MaxAbs(bounds)));
        double peak = 0;
        for (int i = 0; i < bounds.Length; i++)
        {
            int tile = (likeliest + i) % bounds.Length;
            if (bounds[tile] > peak)
            {
                Span<double> values = _tile.AsSpan(0, Math.Min(TileNodes, grid.Count - tile * TileNodes));
                form.Evaluate(weights, tile * TileNodes, values);
                bounds[tile] = Vectors.MaxAbs(values);
                peak = Math.Max(peak, bounds[tile]);
            }
        }

        return peak;
    }

    private struct Candidate
    {
        public double H1Square;
        public double L2Square;
        public double Bound;

        /// <summary>The known level that gives the bound: its tiles' bounds, |β|, and the bound of the rest.</summary>
        public (double[]? Tiles, double Beta, double Remainder) Like;
    }
}
