using System.Numerics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>A level whose residual is large.</summary>
/// <param name="Size">The residual in the norm of E⁻¹, beyond rounding.</param>
/// <param name="Drive">Each load's factor, and then the amplitudes at t_{n−ν}.</param>
/// <param name="FastRate">What D^α comes to on the scale of the level's step.</param>
/// <param name="SlowRate">And on the scale of its time.</param>
internal sealed record BadLevel(double Size, double[] Drive, double FastRate, double SlowRate);

/// <summary>
/// Measures at every level what the reduced solution leaves of the full grid's equation, ρ = f − D^α u − L_h u. The gap
/// between the two solutions solves the same scheme with the source ρ, so ρ bounds it.
/// </summary>
internal sealed class ResidualMonitor
{
    // Levels are read together, as one product of matrices.
    private const int Batch = 96;

    // The levels are cut into this many even stretches, and the first of those into doublings.
    private const int Stretches = 6;

    private readonly Modes _modes;
    private readonly int _steps;
    private readonly Matrix _readingsOfDrive;
    private readonly Matrix _drives;
    private readonly Matrix _readings;
    private readonly Note[] _notes = new Note[Batch];
    private readonly BadLevel?[] _worst = new BadLevel?[Stretches + 32];
    private int _levels;
    private int _pending;
    private double _largest;
    private double _largestSquare;
    private double _highestPilot;
    private double _stiffGap;
    private double _largestStiffGap;

    public ResidualMonitor(Modes modes, int steps, double[] initialFactors, ReadOnlySpan<double> initialAmplitudes)
    {
        int profiles = modes.Loads.Rows;
        _modes = modes;
        _steps = steps;
        _drives = new Matrix(Batch, profiles + modes.Count);
        _readings = new Matrix(Batch, ResidualProbes.Count);
        _readingsOfDrive = new Matrix(_drives.Columns, ResidualProbes.Count);

        // What the basis misses of the initial value is a gap from the start.
        _largestSquare = Vectors.Dot(modes.Masses, initialAmplitudes, initialAmplitudes);
        double[] missed = modes.Read(initialFactors, initialAmplitudes, new double[modes.Count]);
        _largest = _stiffGap = _largestStiffGap = Math.Max(0, Vectors.Length(missed) - Rounding);

        // By the modes' own equation, ρ = Σ φ_p (load_p − Σ force_{p,i} v_i) − Σ a_i (E v_i − v_i/m_i).
        for (int p = 0; p < profiles; p++)
        {
            double[] unit = Unit(p);
            double[] readings = modes.Read(unit.AsSpan(0, profiles), new double[modes.Count], Inertia(unit));
            readings.CopyTo(_readingsOfDrive.Row(p));
        }

        for (int i = 0; i < modes.Count; i++)
        {
            Vectors.Combine(
                _readingsOfDrive.Row(profiles + i),
                1 / modes.Masses[i],
                modes.Readings.Row(i),
                -1,
                modes.ImageReadings.Row(i)
            );
        }

        double[] Unit(int index) => [.. Enumerable.Range(0, _drives.Columns).Select(j => j == index ? 1.0 : 0)];
    }

    /// <summary>
    /// How much larger than the largest residual the gap may be. The slowest mode gains what the pilot did. The stiffest
    /// gain up to 1/(1 − 2ν) from a residual that lasts, since the weights of u^{n−ν} hardly damp them.
    /// </summary>
    public double Gain =>
        Math.Max(_highestPilot * _modes.Basis.Context.LeastEigenvalue, _largest > 0 ? _largestStiffGap / _largest : 1);

    /// <summary>The largest root mean square that the solution has had at the free nodes.</summary>
    public double LargestSize => Math.Sqrt(_largestSquare / _modes.Basis.Context.Volume);

    /// <summary>
    /// The residual that the rounding of the solution's values explains, which the full grid leaves too.
    /// </summary>
    private double Rounding => _modes.Basis.Context.Rounding * Math.Sqrt(_largestSquare);

    /// <summary>
    /// The estimate of the gap to the full grid's solution, in the norm of E, over all levels so far.
    /// </summary>
    public double Gap()
    {
        Flush();
        return Gain * _largest;
    }

    /// <summary>The worst level of each stretch, worst first.</summary>
    public IEnumerable<BadLevel> WorstLevels()
    {
        Flush();
        return _worst.OfType<BadLevel>().OrderByDescending(level => level.Size);
    }

    /// <summary>ρ of such a level, on the grid.</summary>
    public void Residual(BadLevel level, double[] residual)
    {
        int profiles = _modes.Loads.Rows;
        _modes.Residual(level.Drive.AsSpan(0, profiles), level.Drive.AsSpan(profiles), Inertia(level.Drive), residual);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(double[] drive, in Level level, double pilot)
    {
        drive.CopyTo(_drives.Row(_pending));
        Span<double> amplitudes = drive.AsSpan(_modes.Loads.Rows);
        _largestSquare = Math.Max(_largestSquare, Vectors.Dot(_modes.Masses, amplitudes, amplitudes));
        _highestPilot = Math.Max(_highestPilot, Math.Abs(pilot));
        _notes[_pending++] = new(level.Shift, 1 / _highestPilot, level.Offset, Rounding);
        if (_pending == Batch)
        {
            Flush();
        }
    }

    /// <summary>D^α a − s₀ a = (Σ φ_p load_p − a)/m: what multiplies the modes themselves in ρ.</summary>
    private double[] Inertia(double[] drive)
    {
        int profiles = _modes.Loads.Rows;
        var inertia = new double[_modes.Count];
        for (int p = 0; p < profiles; p++)
        {
            Vectors.AddScaled(inertia, drive[p], _modes.Loads.Row(p));
        }

        Vectors.AddScaled(inertia, -1, drive.AsSpan(profiles));
        Vectors.Divide(inertia, _modes.Masses);
        return inertia;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flush()
    {
        MatrixKernel.Multiply(_drives with { Rows = _pending }, _readingsOfDrive, _readings with { Rows = _pending });
        for (int row = 0; row < _pending; row++)
        {
            double size = Vectors.Length(_readings.Row(row)) - _notes[row].Rounding;
            int stretch = StretchOf(++_levels);
            _largest = Math.Max(_largest, size);

            // A stiff mode's gap e solves (1 − ν) eⁿ + ν eⁿ⁻¹ = ρⁿ.
            double nu = _notes[row].Offset;
            _stiffGap = (nu * _stiffGap + Math.Max(0, size)) / (1 - nu);
            _largestStiffGap = Math.Max(_largestStiffGap, _stiffGap);

            // Nearly as bad is as good for enriching, and spares a copy at each level of a slow rise.
            if (size > 1.2 * (_worst[stretch]?.Size ?? 0))
            {
                _worst[stretch] = new BadLevel(
                    size,
                    _drives.Row(row).ToArray(),
                    _notes[row].FastRate,
                    _notes[row].SlowRate
                );
            }
        }

        _pending = 0;
    }

    private int StretchOf(int n)
    {
        int even = (int)((long)(n - 1) * Stretches / _steps);
        return even > 0 ? even : Stretches + BitOperations.Log2((uint)n);
    }

    private readonly record struct Note(double FastRate, double SlowRate, double Offset, double Rounding);
}
