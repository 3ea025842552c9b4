using System.Numerics;
using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// H_k = 2 Σ_j v_j (cos + sin)(2πjk/n), down the columns of a strip that is one <see cref="Tiles"/> wide. It is real, is
/// its own inverse but for the factor 4n, and diagonalises every symmetric circulant matrix. The strip's two halves go
/// through one fast Fourier transform as its real and imaginary parts, so each lane does the same work.
/// </summary>
internal sealed unsafe class HartleyTransform
{
    private static readonly int[] Radices = [4, 2, 3, 5];

    private readonly int _period;
    private readonly int _parity;
    private readonly int[] _stages;
    private readonly Complex[] _roots;

    // The row in which the stages leave each frequency.
    private readonly int[] _places;

    /// <summary>
    /// With a <paramref name="parity"/> of 1 or −1 the values are even or odd, and only rows 0 to n/2 are given and
    /// returned. That makes it the cosine or the sine transform.
    /// </summary>
    public HartleyTransform(int period, int parity)
    {
        _period = period;
        _parity = parity;
        _stages = StagesOf(period) ?? throw new ArgumentOutOfRangeException(nameof(period));
        _roots = new Complex[period];
        _places = new int[period + 1];

        for (int k = 0; k < period; k++)
        {
            _roots[k] = new(double.CosPi(2.0 * k / period), -double.SinPi(2.0 * k / period));
            int digits = k;
            int length = period;
            foreach (int radix in _stages)
            {
                length /= radix;
                _places[k] += digits % radix * length;
                digits /= radix;
            }
        }
    }

    public int Period => _period;

    public int Rows => _parity == 0 ? _period : _period / 2 + 1;

    /// <summary>Whether the period has no prime factor over 5.</summary>
    public static bool Takes(int period) => StagesOf(period) is not null;

    /// <summary><paramref name="strip"/> has room for a whole period, and is used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double* strip, double* target)
    {
        var z = (Waves*)strip;
        int rows = Rows;
        for (int j = rows; j < _period; j++)
        {
            z[j] = z[_period - j] * (double)_parity;
        }

        fixed (Complex* roots = _roots)
        {
            int length = _period;
            foreach (int radix in _stages)
            {
                if (length == 4)
                {
                    FinishFours(z, z + _period);
                }
                else if (radix == 4)
                {
                    SplitInFour(z, z + _period, length / 4, roots, _period / length);
                }
                else
                {
                    Split(z, length, radix, roots);
                }

                length /= radix;
            }
        }

        // A frequency and its opposite make each other's rows.
        var result = (Waves*)target;
        int[] places = _places;
        for (int k = 0, opposite = _period; k <= opposite; k++, opposite--)
        {
            Waves forward = z[places[k]];
            Waves backward = z[places[opposite]];
            Waves even = forward + backward;
            Waves odd = (backward - forward).OverI;
            result[k] = even + odd;
            if (opposite < rows)
            {
                result[opposite] = even - odd;
            }
        }
    }

    private static int[]? StagesOf(int period)
    {
        List<int> stages = [];
        foreach (int radix in Radices)
        {
            for (; period % radix == 0; period /= radix)
            {
                stages.Add(radix);
            }
        }

        // The last stage turns nothing, which saves the most where it is a four.
        stages.Reverse();
        return period == 1 ? [.. stages] : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FinishFours(Waves* v, Waves* end)
    {
        for (; v < end; v += 4)
        {
            Waves evenSum = v[0] + v[2];
            Waves evenDifference = v[0] - v[2];
            Waves oddSum = v[1] + v[3];
            Waves oddDifference = (v[1] - v[3]).OverI;
            v[0] = evenSum + oddSum;
            v[1] = evenDifference + oddDifference;
            v[2] = evenSum - oddSum;
            v[3] = evenDifference - oddDifference;
        }
    }

    /// <summary>Makes each transform of four times this length into four, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SplitInFour(Waves* z, Waves* end, nint part, Complex* roots, nint turn)
    {
        for (; z < end; z += 4 * part)
        {
            nint angle = 0;
            for (Waves* v = z, second = z + part; v < second; v++, angle += turn)
            {
                Waves evenSum = v[0] + v[2 * part];
                Waves evenDifference = v[0] - v[2 * part];
                Waves oddSum = v[part] + v[3 * part];
                Waves oddDifference = (v[part] - v[3 * part]).OverI;
                v[0] = evenSum + oddSum;
                v[part] = (evenDifference + oddDifference).Times(roots + angle);
                v[2 * part] = (evenSum - oddSum).Times(roots + 2 * angle);
                v[3 * part] = (evenDifference - oddDifference).Times(roots + 3 * angle);
            }
        }
    }

    /// <summary>Makes each transform of this length into two, three or five shorter ones, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Waves* z, int length, int radix, Complex* roots)
    {
        nint part = length / radix;
        nint turn = _period / length;
        for (Waves* end = z + _period; z < end; z += length)
        {
            nint angle = 0;
            for (Waves* v = z, second = z + part; v < second; v++, angle += turn)
            {
                if (radix == 2)
                {
                    Waves difference = v[0] - v[part];
                    v[0] += v[part];
                    v[part] = difference.Times(roots + angle);
                }
                else if (radix == 3)
                {
                    Waves sum = v[part] + v[2 * part];
                    Waves even = v[0] - sum * 0.5;
                    Waves odd = (v[part] - v[2 * part]).OverI * -roots[_period / 3].Imaginary;
                    v[0] += sum;
                    v[part] = (even + odd).Times(roots + angle);
                    v[2 * part] = (even - odd).Times(roots + 2 * angle);
                }
                else
                {
                    SplitInFive(v, part, roots, angle);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitInFive(Waves* v, nint part, Complex* roots, nint turn)
    {
        Complex once = roots[_period / 5];
        Complex twice = roots[2 * _period / 5];
        Waves outerSum = v[part] + v[4 * part];
        Waves innerSum = v[2 * part] + v[3 * part];
        Waves outer = (v[4 * part] - v[part]).OverI;
        Waves inner = (v[3 * part] - v[2 * part]).OverI;
        Waves even = v[0] + outerSum * once.Real + innerSum * twice.Real;
        Waves odd = outer * once.Imaginary + inner * twice.Imaginary;
        v[part] = (even + odd).Times(roots + turn);
        v[4 * part] = (even - odd).Times(roots + 4 * turn);
        even = v[0] + outerSum * twice.Real + innerSum * once.Real;
        odd = outer * twice.Imaginary - inner * once.Imaginary;
        v[2 * part] = (even + odd).Times(roots + 2 * turn);
        v[3 * part] = (even - odd).Times(roots + 3 * turn);
        v[0] += outerSum + innerSum;
    }

    /// <summary>One row of a strip, as a complex number in each lane.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Waves(Vector<double> real, Vector<double> imaginary)
    {
        private readonly Vector<double> _real = real;
        private readonly Vector<double> _imaginary = imaginary;

        public Waves OverI
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(_imaginary, -_real);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Waves operator +(Waves a, Waves b) => new(a._real + b._real, a._imaginary + b._imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Waves operator -(Waves a, Waves b) => new(a._real - b._real, a._imaginary - b._imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Waves operator *(Waves a, double b) => new(a._real * b, a._imaginary * b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Waves Times(Complex* root)
        {
            var cosine = Vector.Create(root->Real);
            var sine = Vector.Create(root->Imaginary);
            return new(_real * cosine - _imaginary * sine, Pack.MultiplyAdd(_real, sine, _imaginary * cosine));
        }
    }
}
