using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>M equal intervals, with the fluxes at their midpoints. An end node has half a cell.</summary>
internal sealed class DifferenceDirection(double low, double high, int intervals, bool isPeriodic)
    : Direction(low, high, isPeriodic)
{
    public int Intervals => intervals;

    public double Spacing => Length / intervals;

    public override double[] Nodes => field ??= EquallySpaced(NodeCount, intervals);

    public override double[] Weights => field ??= Trapezoidal();

    public override double[] FluxPoints => field ??= EquallySpaced(intervals, intervals, offset: 0.5);

    public override double[] FluxWeights => field ??= Repeated(Spacing, intervals);

    public override int NodeCount => IsPeriodic ? intervals : intervals + 1;

    public override void Differentiate(Lines lines, double[] u, double[] slopes)
    {
        int next = lines.Stride;
        int last = (NodeCount - 1) * next;
        for (int block = 0; block < lines.Blocks; block++)
        {
            Span<double> line = Block(u, block, NodeCount * next);
            Span<double> slope = Block(slopes, block, intervals * next);
            Vectors.Difference(slope[..last], 1 / Spacing, line[next..], line);
            if (IsPeriodic)
            {
                Vectors.Difference(slope[last..], 1 / Spacing, line, line[last..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Differentiate(Lines lines, double[] u, int first, Span<double> slopes)
    {
        // In runs, within which a cell's two nodes lie the same distance apart.
        int last = (NodeCount - 1) * lines.Stride;
        while (!slopes.IsEmpty)
        {
            (int block, int cell) = Math.DivRem(first, intervals * lines.Stride);
            Span<double> line = Block(u, block, NodeCount * lines.Stride);
            int count = Math.Min(slopes.Length, (cell < last ? last : line.Length) - cell);
            int after = cell < last ? cell + lines.Stride : cell - last;
            Vectors.Difference(slopes[..count], 1 / Spacing, line[after..], line[cell..]);
            slopes = slopes[count..];
            first += count;
        }
    }

    public override void SubtractDivergence(Lines lines, double[] flux, double[] result)
    {
        int next = lines.Stride;
        int lastCell = (intervals - 1) * next;
        for (int block = 0; block < lines.Blocks; block++)
        {
            Span<double> line = Block(result, block, NodeCount * next);
            Span<double> cells = Block(flux, block, intervals * next);
            Vectors.AddDifference(line.Slice(next, lastCell), 1 / Spacing, cells, cells[next..]);
            if (IsPeriodic)
            {
                Vectors.AddDifference(line[..next], 1 / Spacing, cells[lastCell..], cells);
            }
            else
            {
                Vectors.AddScaled(line[..next], -2 / Spacing, cells);
                Vectors.AddScaled(line[^next..], 2 / Spacing, cells[lastCell..]);
            }
        }
    }

    /// <summary>
    /// Central differences. At an end that is not periodic it gives 0, and the side's condition gives the slope.
    /// </summary>
    public override void Slope(Lines lines, double[] u, double[] slopes)
    {
        int next = lines.Stride;
        for (int block = 0; block < lines.Blocks; block++)
        {
            Span<double> line = Block(u, block, NodeCount * next);
            Span<double> slope = Block(slopes, block, NodeCount * next);
            double ends = IsPeriodic ? 0.5 / Spacing : 0;
            Vectors.Difference(slope[next..^next], 0.5 / Spacing, line[(2 * next)..], line);
            Vectors.Difference(slope[..next], ends, line[next..], line[^next..]);
            Vectors.Difference(slope[^next..], ends, line, line[^(2 * next)..]);
        }
    }

    public override LineMap RestrictionTo(Direction coarse)
    {
        int count = coarse.Nodes.Length;
        int ratio = intervals / ((DifferenceDirection)coarse).Intervals;
        return (lines, fine, result) =>
        {
            for (int block = 0, place = 0; block < lines.Blocks; block++)
            {
                for (int i = 0; i < count; i++)
                {
                    int from = (block * NodeCount + i * ratio) * lines.Stride;
                    for (int across = 0; across < lines.Stride; across++)
                    {
                        result[place++] = fine[from + across];
                    }
                }
            }
        };
    }

    private static Span<double> Block(double[] values, int block, int length) => values.AsSpan(block * length, length);

    private double[] Trapezoidal()
    {
        double[] weights = Repeated(Spacing, NodeCount);
        if (!IsPeriodic)
        {
            weights[0] = Spacing / 2;
            weights[^1] = Spacing / 2;
        }

        return weights;
    }
}
