using System.Numerics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using static Subdiffusion.Solver.Algebra.ModeKernel;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// An <see cref="InterpolationKernel"/> with e^(−st) in the place of ω_{1−α}(t), for each rate s of a sum of
/// exponentials. The modes stand at the end of the latest step that a block's increments take in. Orders and weights
/// enter only where the modes are read out, so all terms share them.
/// </summary>
internal sealed class InterpolationModes : IModes
{
    // Factors under this are dropped, so that no product of them is subnormal.
    private const double Negligible = 1e-35;

    // e^−z is negligible from here on.
    private const double LargestExponent = 100;

    // A parabola on the step beside a block reaches one increment further out.
    private const int Margin = 2;

    private readonly Levels _levels;
    private readonly int _lookahead;
    private readonly Stencil _stencil;
    private readonly ExponentialSum _sum;
    private readonly double[] _weights;
    private readonly StepShares[] _shares = new StepShares[Rows + 2 * Margin];
    private readonly Vector<double>[] _folds = new Vector<double>[Rows + 2 * Margin];

    public InterpolationModes(DiscreteKernel kernel, Stencil stencil, ExponentialSum sum)
    {
        _levels = kernel.Levels;
        _lookahead = kernel.Lookahead;
        _stencil = stencil;
        _sum = sum;
        _weights = new double[sum.Rates.Length];
        WeighTerms(1, _weights.Length);
    }

    public void Weigh(int end, int active, Span<double> records)
    {
        WeighFolds(end, active, records);
        WeighSpreads(end, active, records);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighFolds(int end, int active, Span<double> records)
    {
        TimeMesh mesh = _levels.Mesh;
        int first = end - Rows + 1;
        int earliest = Math.Max(1, _stencil is Stencil.ParabolaAhead or Stencil.Hat ? first - 1 : first);
        int latest = end + _lookahead;
        for (int k = earliest; k <= latest; k++)
        {
            _shares[k - first + Margin] = StepShares.Of(_stencil, mesh, k);
        }

        double blockLength = mesh[latest] - mesh[latest - Rows];
        Span<Vector<double>> folds = _folds;
        for (int mode = 0; mode < active; mode += Vector<double>.Count)
        {
            Span<double> record = records[Place(mode)..];
            var rate = new Vector<double>(_sum.Rates, mode);
            Vector<double> decay = Vector<double>.One;
            folds.Clear();
            for (int k = latest; k >= earliest; k--)
            {
                int index = k - first + Margin;
                StepShares shares = _shares[index];
                Vector<double> fall = Moments(rate * mesh.Step(k), out Vector<double> mean, out Vector<double> tilt);
                folds[index] += (mean * shares.OwnMean + tilt * shares.OwnTilt) * decay;
                folds[index + shares.Side] += (mean * shares.OtherMean + tilt * shares.OtherTilt) * decay;
                decay = Significant(decay * fall);
            }

            // In one piece, since on equal steps the roundings of its factors would add up, block after block.
            Significant(Fall(rate * blockLength).Value).CopyTo(record[Decay..]);
            for (int row = 0; row < Rows; row++)
            {
                folds[row + Margin].CopyTo(record[(Fold + row * Group)..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighSpreads(int end, int active, Span<double> records)
    {
        for (int n = end + 1; n <= Math.Min(end + Rows, _levels.Mesh.Steps); n++)
        {
            if (_levels.TermsVary)
            {
                WeighTerms(n, active);
            }

            double gap = _levels.Gap(n, end + _lookahead);
            Span<double> spreads = records[(Spread + (n - end - 1) * Group)..];
            for (int mode = 0; mode < active; mode += Vector<double>.Count)
            {
                Vector<double> fall = Significant(Fall(new Vector<double>(_sum.Rates, mode) * gap).Value);
                (new Vector<double>(_weights, mode) * fall).CopyTo(spreads[Place(mode)..]);
            }
        }
    }

    /// <summary>The weight of each exponential in Σ q ω_{1−α}, with the orders and weights of level n.</summary>
    private void WeighTerms(int n, int active)
    {
        double t = _levels.Time(n);
        Array.Clear(_weights);
        foreach (SampledDerivative term in _levels.Terms)
        {
            _sum.AddWeights(term.Order(t), term.Weight(t), active, _weights);
        }
    }

    /// <summary>
    /// The moments of <see cref="PowerLaw"/> for an exponential that falls by e^−z over the step, to 1.
    /// </summary>
    /// <returns>e^−z.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Moments(Vector<double> z, out Vector<double> mean, out Vector<double> tilt)
    {
        VectorMath.Exponential exponential = Fall(z);
        Vector<double> fall = exponential.Value;
        Vector<double> one = Vector<double>.One;
        Vector<double> half = Vector.Create(0.5);
        Vector<double> overZ = one / Vector.MaxNative(z, Vector.Create(Negligible));
        Vector<double> closedMean = (one - fall) * overZ;
        Vector<double> closedTilt = (one + fall - closedMean * 2) * overZ;

        // The closed forms cancel for a small z, where the tail of the exponential's series gives what is left of them.
        Vector<long> isSmall = Vector.LessThan(z, Vector.Create(VectorMath.Exponential.Unreduced));
        Vector<double> tail = exponential.Tail;
        mean = Vector.ConditionalSelect(isSmall, one - z * (half - z * tail), closedMean);
        tilt = Vector.ConditionalSelect(isSmall, z * (half - (z + one + one) * tail), closedTilt);
        return fall;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static VectorMath.Exponential Fall(Vector<double> z) =>
        VectorMath.Exp(-Vector.ClampNative(z, Vector.Create(Negligible), Vector.Create(LargestExponent)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Significant(Vector<double> value) =>
        value & Vector.GreaterThan<double>(value, Vector.Create(Negligible));
}
