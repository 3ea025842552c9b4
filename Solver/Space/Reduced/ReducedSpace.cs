using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The grid's solution as Σ a_i·mode_i plus its boundary values, so that a step costs r and not M.
/// After the r amplitudes comes a pilot: the slowest mode that L_h has, under a constant unit load. How far it rises
/// tells how much the steps make of a residual.
/// </summary>
internal sealed class ReducedSpace : IGridSpace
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
    private readonly double[] _initialAmplitudes;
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

        _initialAmplitudes = Amplitudes.ToArray();
        Residual = new ResidualMonitor(modes, steps, initial, Amplitudes);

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

    public ResidualMonitor Residual { get; }

    public CancellationToken Cancellation { get; init; }

    public int Width { get; }

    public IEnumerable<string> Warnings => [];

    public Span<double> Amplitudes => _amplitudes.AsSpan(0, _pilot);

    public ReadOnlySpan<double> Lifts => _lifts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(in Level level, Combination past, Pinned increment)
    {
        if (!(level.Shift + _rates[_pilot] > 0))
        {
            throw new SolveException("The step is indefinite, which the full grid must deal with.");
        }

        AddSources(level);
        if (level.Correction != 0)
        {
            AddInitialRate(past, level.Correction);
        }

        // The fixed nodes take their data at t_n, and load their neighbours with the weights of u^{n−ν}.
        double theta = 1 - level.Offset;
        Span<double> factors = _drive.AsSpan(0, _lifts.Length);
        Vectors.AddScaled(factors, level.Offset, _lifts);
        Array.Clear(_lifts);
        SeparatedData.AddFactors(_data.Boundary, level.Time, 1, _lifts);
        Vectors.AddScaled(factors, theta, _lifts);
        past.Add(1, _pilotForce);
        for (int p = 0; p < factors.Length; p++)
        {
            if (factors[p] != 0)
            {
                past.Add(factors[p], _forces[p]);
            }
        }

        // (shift + λ) v = past − λ a, for v = a^{n−ν} − a^{n−1}.
        Span<double> d = increment.Span[.._rates.Length];
        past.Evaluate(_change);
        Vectors.Multiply(d, _rates, _amplitudes);
        Vectors.Difference(_change, 1, _change, d);
        Vectors.Divide(_change, _rates, level.Shift);

        Span<double> offsetAmplitudes = _drive.AsSpan(_lifts.Length);
        Vectors.AddScaled(offsetAmplitudes, 1, _amplitudes);
        Vectors.AddScaled(offsetAmplitudes, 1, _change);
        Vectors.Difference(d, 1 / theta, _change, []);
        Vectors.AddScaled(_amplitudes, 1, d);

        Residual.Record(_drive, level, pilot: _amplitudes[_pilot]);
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
                Vectors.AddScaled(values, _lifts[p], Modes.Basis.Context.Profiles[p].Values);
            }
        }
    }

    public Pinned StartVector(Field field) =>
        throw new SolveException("The residual bounds the gap only for orders up to 1, and with no memory.");

    public IErrorMonitor MonitorError(Reference reference) => Monitor(reference, ownShare: -1);

    public IErrorMonitor MonitorReference(Reference reference) => Monitor(reference, ownShare: 0);

    /// <summary>The flux sides' values are taken at t_{n−ν}, however f is.</summary>
    private void AddSources(in Level level)
    {
        foreach (ProfileTerm term in _data.Sources)
        {
            _drive[term.Profile] +=
                level.EarlierSourceTime is { } earlier && _data.Profiles[term.Profile].Role == Role.Source
                    ? level.Offset * term.Factor(earlier) + (1 - level.Offset) * term.Factor(level.Time)
                    : term.Factor(level.OffsetTime);
        }
    }

    /// <summary>Adds share·(f(0) − L_h u⁰).</summary>
    private void AddInitialRate(Combination forcing, double share)
    {
        SeparatedData.AddFactors(_data.Sources, 0, share, _drive);
        foreach (ProfileTerm lift in _data.Boundary)
        {
            _drive[lift.Profile] += share * lift.StartFactor;
        }

        Vectors.AddScaled(_drive.AsSpan(_lifts.Length), share, _initialAmplitudes);
        Vectors.Multiply(_initialDecay.Span[.._pilot], _rates, _initialAmplitudes);
        forcing.Add(-share, _initialDecay);
    }

    private ReducedErrorMonitor Monitor(Reference reference, double ownShare) =>
        new(_form.Value, this, ownShare, (ReducedSpace?)reference.Finer, _data.Exact, _steps, _workspace);
}
