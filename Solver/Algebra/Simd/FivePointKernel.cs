using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

/// <summary>Differences along one line of a grid, and across to the lines beside it, in one pass.</summary>
internal static class FivePointKernel
{
    private static int Width
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector<double>.Count;
    }

    /// <summary>
    /// y ← (shift + κ) u + Σ μ (u − its neighbour)/h². Past an end lies the other end, or the mirror image of the cell within.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Apply(
        Span<double> y,
        double shift,
        ReadOnlySpan<double> decay,
        in Line line,
        in Line below,
        in Line above
    )
    {
        int last = y.Length - 1;
        bool isFlat = above.U.IsEmpty;
        ref double u = ref Start(line.U, y.Length);
        ref double mu = ref Start(line.Mu, last);
        ref double kappa = ref Start(decay, y.Length);
        ref double uBelow = ref Start(below.U, isFlat ? 0 : y.Length);
        ref double muBelow = ref Start(below.Mu, isFlat ? 0 : y.Length);
        ref double uAbove = ref Start(above.U, isFlat ? 0 : y.Length);
        ref double muAbove = ref Start(above.Mu, isFlat ? 0 : y.Length);
        ref double result = ref Start(y, y.Length);
        Vector<double> overHx2 = Vector.Create(line.OverH2);
        Vector<double> overHy2 = Vector.Create(above.OverH2);
        Vector<double> shifts = Vector.Create(shift);

        // The last vector overlaps the one before it.
        for (nint next = 1, latest = last - Width; latest >= 1 && next < last; next += Width)
        {
            nint i = Math.Min(next, latest);
            Vector<double> here = Load(ref u, i);
            Vector<double> along =
                Load(ref mu, i - 1) * (here - Load(ref u, i - 1)) + Load(ref mu, i) * (here - Load(ref u, i + 1));
            Vector<double> sum = (Load(ref kappa, i) + shifts) * here + overHx2 * along;
            if (!isFlat)
            {
                sum +=
                    overHy2
                    * (
                        Load(ref muBelow, i) * (here - Load(ref uBelow, i))
                        + Load(ref muAbove, i) * (here - Load(ref uAbove, i))
                    );
            }

            sum.StoreUnsafe(ref result, (nuint)i);
        }

        for (int i = 0; i <= last; i += last > Width ? last : 1)
        {
            double here = line.U[i];
            double before =
                i > 0 ? line.Flux(i - 1, i, i - 1)
                : line.IsPeriodic ? line.Flux(last, 0, last)
                : line.Flux(0, 0, 1);
            double after =
                i < last ? line.Flux(i, i, i + 1)
                : line.IsPeriodic ? line.Flux(last, last, 0)
                : before;
            double across = isFlat ? 0 : below.Mu[i] * (here - below.U[i]) + above.Mu[i] * (here - above.U[i]);
            y[i] = (decay[i] + shift) * here + line.OverH2 * (before + after) + above.OverH2 * across;
        }
    }

    /// <summary>
    /// The sums over a line. Its two end nodes count for <paramref name="ends"/>, and the others for 1.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static Squares Measure(in Line line, in Line above, (double First, double Last) ends)
    {
        int last = line.U.Length - 1;
        bool isFlat = above.U.IsEmpty;
        ref double u = ref Start(line.U, last + 1);
        ref double mu = ref Start(line.Mu, last);
        ref double uAbove = ref Start(above.U, isFlat ? 0 : last);
        ref double muAbove = ref Start(above.Mu, isFlat ? 0 : last);
        Vector<double> along = default,
            weightedAlong = default,
            across = default,
            weightedAcross = default,
            values = default,
            largest = default;
        int i = 1;
        for (; i <= last - Width; i += Width)
        {
            Vector<double> here = Load(ref u, i);
            Vector<double> jump = Square(Load(ref u, i + 1) - here);
            along += jump;
            weightedAlong += Load(ref mu, i) * jump;
            values += here * here;
            largest = Vector.MaxNative(largest, Vector.Abs(here));
            if (!isFlat)
            {
                jump = Square(Load(ref uAbove, i) - here);
                across += jump;
                weightedAcross += Load(ref muAbove, i) * jump;
            }
        }

        var sums = new Squares(
            Vectors.Total(along),
            Vectors.Total(weightedAlong),
            Vectors.Total(across),
            Vectors.Total(weightedAcross),
            Vectors.Total(values),
            Vectors.Greatest(largest)
        );
        sums.Add(line, above, 0, ends.First);
        for (; i <= last; i++)
        {
            sums.Add(line, above, i, i == last ? ends.Last : 1);
        }

        return sums;
    }

    // The one check of a span's length, after which it is read unchecked.
    [MethodImpl(AggressiveInlining)]
    private static ref double Start(ReadOnlySpan<double> values, int length) =>
        ref MemoryMarshal.GetReference(values[..length]);

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Load(ref double start, nint i) => Vector.LoadUnsafe(ref start, (nuint)i);

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Square(Vector<double> x) => x * x;

    /// <summary>
    /// u on a line, with μ and 1/h² of its own cells; or on a line beside it, with those of the cells between the two. An
    /// interval has empty lines beside it.
    /// </summary>
    internal readonly ref struct Line(ReadOnlySpan<double> u, ReadOnlySpan<double> mu, double overH2)
    {
        public readonly ReadOnlySpan<double> U = u;
        public readonly ReadOnlySpan<double> Mu = mu;
        public readonly double OverH2 = overH2;

        /// <summary>A periodic line has a cell after its last node too.</summary>
        public bool IsPeriodic => Mu.Length == U.Length;

        [MethodImpl(AggressiveInlining)]
        public double Flux(int cell, int from, int to) => Mu[cell] * (U[from] - U[to]);
    }

    /// <summary>Σ (jump of u)² along a line and across to the next, each plain and weighted by μ; Σ u²; and the largest |u|.</summary>
    internal record struct Squares(
        double Along,
        double WeightedAlong,
        double Across,
        double WeightedAcross,
        double Values,
        double Largest
    )
    {
        /// <summary>Takes in a node, with the cell after it and the one above.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Add(in Line line, in Line above, int i, double weight)
        {
            double here = line.U[i];
            Values += weight * here * here;
            Largest = double.MaxNative(Largest, Math.Abs(here));
            if (i < line.Mu.Length)
            {
                double jump = line.U[i + 1 < line.U.Length ? i + 1 : 0] - here;
                Along += jump * jump;
                WeightedAlong += line.Mu[i] * jump * jump;
            }

            if (!above.U.IsEmpty)
            {
                double jump = above.U[i] - here;
                Across += weight * jump * jump;
                WeightedAcross += weight * above.Mu[i] * jump * jump;
            }
        }
    }
}
