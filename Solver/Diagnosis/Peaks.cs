using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>A narrow peak or dip, and its width at half its height. Of a wave, that is half its length.</summary>
internal sealed record CurvePeak(double Place, double Width);

/// <summary>Finds the narrow peaks of a curve, and the layers at its ends.</summary>
internal static class Peaks
{
    private const int MostPeaks = 8;

    /// <summary>The least height that counts, as a share of the curve's range.</summary>
    private const double Prominence = 0.01;

    /// <summary>The greatest width that counts, as a share of the coordinate's range.</summary>
    private const double Narrow = 0.125;

    // A flank is followed from 2^−Rungs of the range outward. Its height is its fall within 2^Reach half-widths.
    private const int Rungs = 44;
    private const int Reach = 3;

    public static IEnumerable<CurvePeak> Of(Curve curve)
    {
        Coordinate range = curve.Coordinate;
        if (!(curve.Range > 1e-9 * curve.Size))
        {
            return [];
        }

        // The samples lie closest where the critical points drew them together.
        (int Index, int Sign)[] turns = [.. curve.Turns(Prominence * curve.Range)];
        List<CurvePeak?> peaks =
        [
            .. turns
                .OrderBy(turn => curve.Samples[turn.Index + 1].Place - curve.Samples[turn.Index - 1].Place)
                .Take(MostPeaks)
                .Select(turn => Inside(curve, curve.Top(turn), turn.Sign)),
        ];
        if (!range.IsTime)
        {
            // The first flank of a wave is no layer.
            CurvePeak?[] layers = [Layer(curve, range.From, inward: 1), Layer(curve, range.To, inward: -1)];
            peaks.AddRange(layers.Where(layer => layer is not null && !TurnsNear(layer)));
        }

        return peaks.OfType<CurvePeak>().Where(peak => peak.Width < Narrow * range.Length);

        bool TurnsNear(CurvePeak layer) =>
            turns.Length > 4
            || turns.Any(turn => Math.Abs(curve.Samples[turn.Index].Place - layer.Place) < 2 * layer.Width);
    }

    private static CurvePeak? Inside(Curve curve, double top, int sign)
    {
        double left = HalfWidth(curve, top, toward: -1, value => sign * value);
        double right = HalfWidth(curve, top, toward: 1, value => sign * value);
        return left + right > 0 ? new(top, left + right) : null;
    }

    private static CurvePeak? Layer(Curve curve, double end, int inward)
    {
        double top = curve[end];
        double half = HalfWidth(curve, end, inward, value => -Math.Abs(value - top));
        return half > 0 ? new(end, 2 * half) : null;
    }

    /// <summary>
    /// How far from the top the flank has fallen by half its height. It is infinite for a flank that never levels
    /// off, and 0 for a jump or a cusp, which is as steep at every scale: that is rough, and no grid resolves it.
    /// </summary>
    private static double HalfWidth(Curve curve, double top, int toward, Func<double, double> height)
    {
        Coordinate range = curve.Coordinate;
        double summit = height(curve[top]);
        Span<double> falls = stackalloc double[Rungs + 1];
        for (int k = 0; k <= Rungs; k++)
        {
            double fall = Fall(Gap(k));
            falls[k] = Math.Max(k == 0 ? 0 : falls[k - 1], double.IsFinite(fall) ? fall : 0);
        }

        bool rounded = false;
        for (int k = 0; k + Reach <= Rungs; k++)
        {
            double half = falls[k + Reach] / 2;
            if (falls[k] >= half && falls[k] >= Prominence / 2 * curve.Range)
            {
                return rounded ? Curve.Bisect(Gap(k - 1), Gap(k), gap => Fall(gap) < half, halvings: 5) : 0;
            }

            rounded |= falls[k] <= Math.Max(half / 2, 1e-12 * curve.Range);
        }

        return double.PositiveInfinity;

        double Gap(int rung) => Math.ScaleB(range.Length, rung - Rungs);

        double Fall(double gap) => summit - height(curve[Math.Clamp(top + toward * gap, range.From, range.To)]);
    }
}
