using System.Numerics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// The Caputo derivative at places within a step whose length is still open, and with no knowledge of later steps.
/// The latest increments have their exact weights, and all before them are folded into decaying modes.
/// </summary>
/// <remarks>A mode that is too fast to outlive the latest steps holds nothing older, so it can start from 0 when shorter steps call for it.</remarks>
internal sealed class OpenHistory
{
    public const int MostPlaces = 8;

    // When so many increments have gathered, all but a few are folded.
    private const int Recent = 16;
    private const int Unfolded = 4;

    // FracCN is proved stable up to this τ_k/τ_{k+1}. Past it, the parabola ahead would spread the short step's slope over the long one.
    private const double MostStepRatio = 1.75 * (1 + 1e-12);

    // e^−z is negligible from here on, and might make a product subnormal.
    private const double LargestExponent = 80;

    private readonly SampledDerivative[] _terms;
    private readonly PowerLaw[] _laws;
    private readonly bool _hasParabolas;
    private readonly double _finalTime;
    private readonly double? _soleOrder;
    private readonly ExponentialSum _sum;
    private readonly double[][] _modeWeights;
    private readonly int _width;

    // The recent steps and the open one, with room to read whole vectors; and from each one's end to the last level.
    private readonly double[] _steps = new double[2 * Recent];
    private readonly double[] _gaps = new double[2 * Recent];
    private readonly double[] _own = new double[MostPlaces];
    private readonly Matrix _past;

    // A row for each recent increment, and then one for each mode.
    private double[] _rows;
    private double[] _weights = [];
    private int _recent;

    // 1 once there are modes: row 0 is then folded already, and only lends its slope to the next step's parabola.
    private int _first;
    private int _modes;

    /// <summary>The orders are constant. Without <paramref name="hasParabolas"/> it is L1's interpolant, and with them FracCN's.</summary>
    public OpenHistory(SampledDerivative[] terms, bool hasParabolas, double finalTime, int width)
    {
        (_terms, _hasParabolas, _finalTime, _width) = (terms, hasParabolas, finalTime, width);
        _laws = Array.ConvertAll(terms, term => new PowerLaw(term.ConstantOrder!.Value));
        _soleOrder = ExponentialSum.SoleOrder(Array.ConvertAll(terms, term => term.ConstantOrder));
        int most = ExponentialSum.Count(_soleOrder, TimeMesh.ShortestStep, finalTime);
        _sum = new ExponentialSum(_soleOrder, finalTime, most);
        _modeWeights = Array.ConvertAll(terms, term =>
        {
            var weights = new double[_sum.Rates.Length];
            _sum.AddWeights(term.ConstantOrder!.Value, 1, most, weights);
            return weights;
        });
        _rows = new double[Recent * width];
        _past = new Matrix(MostPlaces, width);
    }

    /// <summary>u^{n−1} − u^{n−2}.</summary>
    public ReadOnlySpan<double> LastIncrement => Row(Math.Max(0, _recent - 1));

    /// <summary>τ_n² times the second divided difference over the last and the open step, as shares of their increments; 0 for a line.</summary>
    public (double Last, double Own) Bend
    {
        get
        {
            if (_recent == 0 || !HasParabola(_recent - 1))
            {
                return default;
            }

            (double before, double tau) = (_steps[_recent - 1], _steps[_recent]);
            double own = tau / (tau + before);
            return (-own * (tau / before), own);
        }
    }

    /// <summary>The derivative at a place, but for the part of the open step's increment.</summary>
    public ReadOnlySpan<double> Past(int place) => _past.Row(place);

    /// <summary>The weight of that increment.</summary>
    public double Own(int place) => _own[place];

    /// <summary>Works out both for a step τ from the last level, at some shares of it.</summary>
    public void Recall(double from, double tau, ReadOnlySpan<double> shares)
    {
        int rows = Recent + _modes;
        _steps[_recent] = tau;
        if (_weights.Length < MostPlaces * rows)
        {
            _weights = new double[2 * MostPlaces * rows];
        }

        var weights = new Matrix(shares.Length, rows, _weights);
        for (int place = 0; place < shares.Length; place++)
        {
            Span<double> row = weights.Row(place);
            row.Clear();
            for (int term = 0; term < _terms.Length; term++)
            {
                double factor = _terms[term].Weight(from + shares[place] * tau);
                AddRecent(term, factor, shares[place], row);
                AddModes(term, factor, shares[place] * tau, row[Recent..]);
            }

            // The open step has no row yet.
            _own[place] = row[_recent];
            row[_recent] = 0;
        }

        MatrixKernel.Multiply(weights, new(rows, _width, _rows), _past with { Rows = shares.Length });
    }

    /// <summary>Closes the step that was recalled last.</summary>
    public void Record(ReadOnlySpan<double> increment)
    {
        increment[.._width].CopyTo(Row(_recent++));
        for (int k = _recent - 2; k >= 0; k--)
        {
            _gaps[k] = _gaps[k + 1] + _steps[k + 1];
        }

        if (_recent == Recent)
        {
            Fold();
        }
    }

    /// <summary>The mean and the tilt of <see cref="PowerLaw"/>, for an exponential that falls by e^−z over a step, to 1.</summary>
    private static (double Mean, double Tilt) Moments(double z)
    {
        double mean = z == 0 ? 1 : -Elementary.Expm1(-z) / z;

        // The closed form cancels for a small z.
        double tilt =
            z < 0.05 ? Math.Exp(-z / 2) * z / 6 * (1 + z * z / 40 * (1 + z * z / 112)) : (1 + Fall(z) - 2 * mean) / z;
        return (mean, tilt);
    }

    private static double Fall(double z) => z < LargestExponent ? Math.Exp(-z) : 0;

    private Span<double> Row(int row) => _rows.AsSpan(row * _width, _width);

    private bool HasParabola(int k) => _hasParabolas && _steps[k] <= MostStepRatio * _steps[k + 1];

    /// <summary>
    /// A parabola shares the tilt between its own increment and the next: (4.4) and (4.5). Before a much shorter step it
    /// stays the one that it was while its step was open.
    /// </summary>
    private void AddStep(Span<double> row, int k, double mean, double tilt)
    {
        int side =
            HasParabola(k) ? 1
            : k > 0 && HasParabola(k - 1) ? -1
            : 0;
        double own = -side * tilt * (_steps[k] / (_steps[k] + _steps[k + side]));
        row[k] += mean + own;
        row[k + side] -= own * (_steps[k] / _steps[k + side]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRecent(int term, double factor, double share, Span<double> row)
    {
        ref readonly PowerLaw law = ref _laws[term];
        double tau = _steps[_recent];
        for (int k = _first; k < _recent && law.HasMemory; k += Vector<double>.Count)
        {
            var (mean, tilt) = law.PastSteps(
                new(_steps, k),
                new Vector<double>(_gaps, k) + Vector.Create(share * tau),
                _hasParabolas
            );
            for (int lane = 0; lane < Vector<double>.Count && k + lane < _recent; lane++)
            {
                AddStep(row, k + lane, factor * mean[lane], factor * tilt[lane]);
            }
        }

        // The open step goes on with the last parabola, which at FracCN's own offset adds nothing to the line.
        (double lastMean, double lastTilt) = law.LastStep(tau, 1 - share);
        (double last, double own) = Bend;
        row[_recent] += factor * (lastMean + own * lastTilt);
        row[Math.Max(0, _recent - 1)] += factor * last * lastTilt;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddModes(int term, double factor, double reach, Span<double> row)
    {
        double gap = _gaps[0] + reach;
        for (int mode = 0; mode < row.Length; mode++)
        {
            row[mode] += factor * _modeWeights[term][mode] * Fall(_sum.Rates[mode] * gap);
        }
    }

    private void Fold()
    {
        const int Folded = Recent - Unfolded;
        Resize(ExponentialSum.Count(_soleOrder, _gaps[Folded - 1], _finalTime));
        var folds = new Matrix(MostPlaces, Folded + 1);
        Span<double> decays = stackalloc double[MostPlaces];
        for (int first = 0; first < _modes; first += MostPlaces)
        {
            int count = Math.Min(MostPlaces, _modes - first);
            Array.Clear(folds.Values);
            for (int i = 0; i < count; i++)
            {
                double rate = _sum.Rates[first + i];
                double since = 0;
                for (int k = Folded - 1; k >= _first && Fall(rate * since) is > 0 and var decay; since += _steps[k--])
                {
                    (double mean, double tilt) = Moments(rate * _steps[k]);
                    AddStep(folds.Row(i), k, decay * mean, decay * tilt);
                }

                decays[i] = Fall(rate * since);
            }

            MatrixKernel.Multiply(
                folds with
                {
                    Rows = count,
                },
                new(Folded + 1, _width, _rows),
                _past with
                {
                    Rows = count,
                }
            );
            for (int i = 0; i < count; i++)
            {
                Span<double> mode = Row(Recent + first + i);
                Vectors.Combine(mode, decays[i], mode, 1, _past.Row(i));
            }
        }

        const int Kept = Unfolded + 1;
        Array.Copy(_rows, (Recent - Kept) * _width, _rows, 0, Kept * _width);
        Array.Copy(_steps, Recent - Kept, _steps, 0, Kept);
        Array.Copy(_gaps, Recent - Kept, _gaps, 0, Kept);
        Array.Clear(_gaps, Kept, _gaps.Length - Kept);
        (_first, _recent) = (1, Kept);
    }

    private void Resize(int modes)
    {
        if (_rows.Length < (long)(Recent + modes) * _width)
        {
            Array.Resize(ref _rows, checked((2 * Recent + modes) * _width));
        }

        Array.Clear(_rows, (Recent + _modes) * _width, Math.Max(0, modes - _modes) * _width);
        _modes = modes;
    }
}
