using System.Diagnostics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>The level whose residual is the largest.</summary>
/// <param name="Size">The residual in the norm of E⁻¹, beyond the rounding of its own sum.</param>
/// <param name="Readings">The residual itself, as the basis reads it.</param>
/// <param name="FastRate">What D^α comes to on the scale of the level's step.</param>
/// <param name="SlowRate">And on the scale of its time.</param>
internal sealed record WorstResidual(double Size, double[] Readings, double FastRate, double SlowRate);

/// <summary>
/// The solution as u⁰ + Σ a_i·mode_i + Σ c_q·lift_q. Its vectors hold the a, the c, and a pilot: the slowest mode under a
/// constant unit load, whose rise tells how much the steps make of a residual. The gap to the plain solution solves the
/// same scheme with the residual as its source, so the residual bounds it.
/// </summary>
internal sealed class GalerkinSpace : NodalSpace
{
    private const double Ulp = 2.2e-16;

    private readonly GalerkinBasis _basis;
    private readonly GalerkinModes _modes;
    private readonly int _count;
    private readonly int _loads;
    private readonly double[] _state;
    private readonly double[] _past;

    // The factors of the rows of the modes' readings.
    private readonly double[] _drive;
    private readonly double[] _forces;
    private readonly double[] _readings;
    private readonly double[] _rowLengths;
    private double[]? _solution;
    private bool _isSolutionCurrent;
    private double _highestPilot;
    private double _largestOffset;
    private int _steps;

    public GalerkinSpace(GalerkinBasis basis)
        : base(basis.Space)
    {
        _basis = basis;
        _modes = basis.Modes();
        _count = _modes.Masses.Length;
        _loads = basis.Drivers.AllLoads.Length;
        _state = new double[_count + basis.Drivers.Lifts.Length + 1];
        _past = new double[_state.Length];
        _drive = new double[_modes.Readings.Rows];
        _forces = new double[_count];
        _readings = new double[_modes.Readings.Columns];
        _rowLengths = [.. Enumerable.Range(0, _drive.Length).Select(row => Vectors.Length(_modes.Readings.Row(row)))];
    }

    public override Pinned StartVector(Field field) =>
        throw new UnreachableException("The basis suits no wave or memory.");

    public override int Width => Pack.Padded(_state.Length);

    public WorstResidual Worst { get; private set; } = new(0, [], 0, 0);

    public override double[] Solution
    {
        get
        {
            _solution ??= new double[Discretisation.Count];
            if (!_isSolutionCurrent)
            {
                Discretisation.Initial.CopyTo(_solution, 0);
                ManyVectors.AddCombination(_solution, _modes.InBasis.CombineRows(_state), _basis.Members[.._count]);
                foreach ((int q, ScaledVector lift) in _basis.Drivers.Lifts.Index())
                {
                    Vectors.AddScaled(_solution, _state[_count + q], lift.Vector);
                }

                _isSolutionCurrent = true;
            }

            return _solution;
        }
    }

    /// <summary>
    /// The estimate of the gap to the plain solution in the norm of E, beyond what rounding leaves in a solution of this
    /// size. The slowest mode gains what the pilot did, and the stiffest 1/(1 − 2ν), since u^{n−ν} hardly damps it.
    /// </summary>
    public double Gap(double solutionSize)
    {
        double slow = _highestPilot * _basis.Energy.LeastEigenvalue;
        double stiff = Math.Min(2 * _steps, 1 / (1 - 2 * _largestOffset));
        return Math.Max(slow, stiff) * Math.Max(0, Worst.Size - _basis.Energy.Rounding * solutionSize);
    }

    /// <summary>With L_h = E − s₀M, mode i solves m_i (D_τ a − s₀ a*) + a* = its force.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Step(in Level level, Combination past, Pinned increment)
    {
        double slowest = _basis.Energy.LeastEigenvalue - _basis.Energy.Shift;
        if (!(level.Shift + slowest > 0.1 * level.Shift))
        {
            throw new SolveException("The step is nearly indefinite, which the plain space must deal with.");
        }

        past.Evaluate(_past);
        Span<double> d = increment.Span;
        SetForces(level, d);
        for (int i = 0; i < _count; i++)
        {
            double mass = _modes.Masses[i];
            double stiffness = 1 - _basis.Energy.Shift * mass;
            double change = (_forces[i] + mass * _past[i] - stiffness * _state[i]) / (mass * level.Shift + stiffness);
            _drive[_loads + _count + i] = -(_state[i] + change);
            _drive[_loads + i] = -Advance(i, change, level, d);
        }

        Advance(_state.Length - 1, (1 + _past[^1] - slowest * _state[^1]) / (level.Shift + slowest), level, d);
        _isSolutionCurrent = false;
        RecordResidual(level);
    }

    /// <summary>Moves the lifts to their data at t_n, and adds up what they and the loads do to each mode.</summary>
    private void SetForces(in Level level, Span<double> increment)
    {
        (StepLoad[] loads, ScaledVector[] lifts) = (_basis.Drivers.Loads, _basis.Drivers.Lifts);
        for (int p = 0; p < loads.Length; p++)
        {
            _drive[p] = loads[p].Factor(level);
        }

        for (int q = 0; q < lifts.Length; q++)
        {
            double change = (1 - level.Offset) * (lifts[q].Factor(level.Time) - _state[_count + q]);
            _drive[loads.Length + q] = -Advance(_count + q, change, level, increment);
        }

        Array.Clear(_forces);
        for (int p = 0; p < _loads; p++)
        {
            Vectors.AddScaled(_forces, _drive[p], _modes.Forces.Row(p));
        }
    }

    /// <summary>Takes one amplitude a step on, from its change up to t_{n−ν}. Returns D_τ a − s₀ a*.</summary>
    private double Advance(int index, double change, in Level level, Span<double> increment)
    {
        double inertia = level.Shift * change - _past[index] - _basis.Energy.Shift * (_state[index] + change);
        increment[index] = change / (1 - level.Offset);
        _state[index] += increment[index];
        return inertia;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecordResidual(in Level level)
    {
        _steps++;
        _highestPilot = Math.Max(_highestPilot, Math.Abs(_state[^1]));
        _largestOffset = Math.Max(_largestOffset, level.Offset);
        Array.Clear(_readings);
        double terms = 0;
        for (int row = 0; row < _drive.Length; row++)
        {
            Vectors.AddScaled(_readings, _drive[row], _modes.Readings.Row(row));
            terms += Math.Abs(_drive[row]) * _rowLengths[row];
        }

        // No vector can take away the last place of the terms that cancel in the residual.
        double size = Vectors.Length(_readings) - Ulp * terms;
        if (size > Worst.Size || double.IsNaN(size))
        {
            Worst = new(size, [.. _readings], level.Shift, 1 / _highestPilot);
        }
    }
}
