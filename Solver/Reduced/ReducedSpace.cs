using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Grids;
using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Solver.Reduced;

/// <summary>
/// The grid's solution as Σ a_i·mode_i plus its boundary values, so that a step costs r and not M.
/// After the r amplitudes comes a pilot: the slowest mode that L_h has, under a constant unit load. How far it rises
/// tells how much the steps make of a residual.
/// </summary>
internal sealed class ReducedSpace : ISpace
{
    private readonly SeparatedData _data;
    private readonly Lazy<ErrorForm> _form;
    private readonly Workspace _workspace;
    private readonly int _steps;
    private readonly int _pilot;
    private readonly double[] _rates;
    private readonly Pinned[] _forces;
    private readonly Pinned _pilotForce;
    private readonly Pinned _initialDecay;
    private readonly double[] _amplitudes;
    private readonly double[] _change;

    // Each profile's factor in the solution at the last level: those of the lifts, and 0 for the others.
    private readonly double[] _lifts;

    // What drives this level's residual: each load's factor, and then the amplitudes at t_{n−ν}.
    private readonly double[] _drive;

    public ReducedSpace(
        Grid grid,
        SeparatedData data,
        Modes modes,
        int steps,
        Lazy<ErrorForm> form,
        Workspace workspace
    )
    {
        int profiles = data.Profiles.Count;
        Grid = grid;
        Modes = modes;
        Width = Pack.Padded(modes.Count + 1);
        _data = data;
        _form = form;
        _steps = steps;
        _workspace = workspace;
        _pilot = modes.Count;
        _rates = [.. modes.Rates, modes.SlowestRate];
        _forces = [.. Enumerable.Range(0, profiles).Select(Force)];
        _pilotForce = workspace.Rent(Width);
        _pilotForce[_pilot] = 1;
        _initialDecay = workspace.Rent(Width);
        _amplitudes = new double[_rates.Length];
        _change = new double[_rates.Length];
        _lifts = new double[profiles];
        _drive = new double[profiles + modes.Count];

        // The modes are orthonormal in E, and an initial profile's load is E times itself.
        var initial = new double[profiles];
        SeparatedData.AddFactors(data.Initial, 0, 1, initial);
        SeparatedData.AddFactors(data.InitialBoundary, 0, 1, _lifts);
        for (int p = 0; p < profiles; p++)
        {
            Vectors.AddScaled(Amplitudes, initial[p], modes.Loads.Row(p));
        }

        Watch = new ResidualWatch(modes, steps, initial, Amplitudes);

        Pinned Force(int profile)
        {
            Pinned force = workspace.Rent(Width);
            modes.Loads.Row(profile).CopyTo(force.Span);
            Vectors.Divide(force.Span[..modes.Count], modes.Masses);
            return force;
        }
    }

    public Grid Grid { get; }

    public Modes Modes { get; }

    public ResidualWatch Watch { get; }

    public CancellationToken Cancellation { get; init; }

    public int Width { get; }

    public IEnumerable<string> Warnings => [];

    public Span<double> Amplitudes => _amplitudes.AsSpan(0, _pilot);

    public ReadOnlySpan<double> Lifts => _lifts;

    public void AddSource(Combination forcing, double t) => SeparatedData.AddFactors(_data.Sources, t, 1, _drive);

    public void AddInitialRate(Combination forcing, double share)
    {
        SeparatedData.AddFactors(_data.Sources, 0, share, _drive);
        Vectors.AddScaled(_drive.AsSpan(0, _lifts.Length), share, _lifts);
        Vectors.AddScaled(_drive.AsSpan(_lifts.Length), share, Amplitudes);
        Vectors.Multiply(_initialDecay.Span[.._pilot], _rates, Amplitudes);
        forcing.Add(-share, _initialDecay);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(in Level level, Combination forcing, Pinned increment)
    {
        if (!(level.Shift + _rates[_pilot] > 0))
        {
            throw new SolveException("The step is indefinite, which the full grid must deal with.");
        }

        // The fixed nodes take their data at t_n, and load their neighbours with the weights of u^{n−ν}.
        double theta = 1 - level.Offset;
        Span<double> factors = _drive.AsSpan(0, _lifts.Length);
        Vectors.AddScaled(factors, level.Offset, _lifts);
        Array.Clear(_lifts);
        SeparatedData.AddFactors(_data.Boundary, level.Time, 1, _lifts);
        Vectors.AddScaled(factors, theta, _lifts);
        forcing.Add(1, _pilotForce);
        for (int p = 0; p < factors.Length; p++)
        {
            if (factors[p] != 0)
            {
                forcing.Add(factors[p], _forces[p]);
            }
        }

        // (shift + λ) v = forcing − λ a, for v = a^{n−ν} − a^{n−1}.
        Span<double> d = increment.Span[.._rates.Length];
        forcing.Evaluate(_change);
        Vectors.Multiply(d, _rates, _amplitudes);
        Vectors.Difference(_change, 1, _change, d);
        Vectors.Divide(_change, _rates, level.Shift);

        Span<double> offsetAmplitudes = _drive.AsSpan(_lifts.Length);
        Vectors.AddScaled(offsetAmplitudes, 1, _amplitudes);
        Vectors.AddScaled(offsetAmplitudes, 1, _change);
        Vectors.Difference(d, 1 / theta, _change, []);
        Vectors.AddScaled(_amplitudes, 1, d);

        Watch.Record(_drive, level, pilot: _amplitudes[_pilot]);
        Array.Clear(_drive);
    }

    public void CopySolution(Span<double> values)
    {
        values.Clear();
        Modes.Basis.AddTo(values, Modes.InBasis(Amplitudes));

        for (int p = 0; p < _lifts.Length; p++)
        {
            if (_lifts[p] != 0)
            {
                Vectors.AddScaled(values, _lifts[p], Modes.Basis.Foundation.Profiles[p].Values);
            }
        }
    }

    public IGauge ErrorGauge(Reference reference) => Gauge(reference, ownShare: -1);

    public IGauge SizeGauge(Reference reference) => Gauge(reference, ownShare: 0);

    private ReducedGauge Gauge(Reference reference, double ownShare) =>
        new(_form.Value, this, ownShare, (ReducedSpace?)reference.Finer, _data.Exact, _steps, _workspace);
}
