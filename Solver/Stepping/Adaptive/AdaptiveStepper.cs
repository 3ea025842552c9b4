using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using static System.FormattableString;

namespace Subdiffusion.Solver.Stepping;

/// <summary>Takes about the longest steps whose residuals stay under the <see cref="Barrier"/>.</summary>
internal sealed class AdaptiveStepper
{
    // A shorter step, as a share of t, has too few digits.
    private const double Resolution = 2e-14;

    // From this level on, the pace shows whether T is within reach.
    private const int FirstForecast = 8192;

    private readonly IAdaptiveSpace _space;
    private readonly BoundProblem _problem;
    private readonly TrialStepper _stepper;
    private readonly Barrier _barrier;
    private readonly StepSearch _search = new();
    private readonly Queue<Landmark> _landmarks;
    private readonly double _tolerance;
    private readonly int _mostSteps;
    private readonly double _alpha;
    private readonly double _order;
    private readonly double _rootOfVolume;

    // Under this share of the time since the last start, a step is let off more and more of the criterion.
    // Otherwise steps would creep up to a blow-up, or to a jump that was not foreseen, without end.
    private readonly double _collapse;

    // A step that Newton's method fails on costs as much as many others, so long steps are approached with care.
    private double _ceiling;
    private double _next;
    private double _timeAtLastForecast;
    private double _sizeBeforeCollapse;
    private double? _firstExcess;
    private bool _hasFailed;

    public AdaptiveStepper(IAdaptiveSpace space, SolveRequest request, BoundProblem problem, Workspace workspace)
    {
        Equation equation = problem.Equation;
        _space = space;
        _problem = problem;
        _tolerance = request.Tolerance!.Value;
        _mostSteps = Simulation.MostLevels(request.Observables.Count);
        _stepper = new TrialStepper(space, problem, request.TimeScheme, isSampled: true, workspace);
        _landmarks = new(Landmarks.Of(equation));
        _barrier = new Barrier(equation, _stepper.Terms, request.Intervals, _landmarks.Count(mark => mark.IsSwitch));
        _alpha = _stepper.Terms.Max(term => term.ConstantOrder!.Value);
        _order = request.TimeScheme.BestOrder(_alpha)!.Value;
        _rootOfVolume = Math.Sqrt(equation.Region.Measure);
        _collapse = equation.Nonlinear is null ? 1e-8 : 1e-5;
        _next = 1e-4 * problem.FinalTime;
        _ceiling = problem.FinalTime * (equation.Nonlinear is null ? 1 : 1e-3);

        // Convection adds nothing to (L_h v, v) if it is uniform, and no side lets it carry v in.
        bool isSkew =
            !equation.HasConvection
            || (!equation.Velocity.Any(b => b.HasSpace) && !equation.Sides.Any(side => side.IsFlux));
        IsBound =
            request.Scheme == Scheme.L1 && equation.Nonlinear is null && isSkew && request.Space != SpaceMethod.Compact;
    }

    public int Level { get; private set; }

    public double Time => _stepper.Time;

    /// <summary>Whether the tolerance is so far proved to bound the error in time.</summary>
    public bool IsBound { get; private set; }

    /// <summary>About how much of the solve is done.</summary>
    public double Share => Math.Max(Time / _problem.FinalTime, Level / (Level + (_problem.FinalTime - Time) / _next));

    public IEnumerable<string> Warnings =>
        _firstExcess is { } t
            ?
            [
                $"Near {new Location(T: t)} the solution changes too abruptly for the steps to keep the tolerance, so the error may pass it.",
            ]
            : [];

    public void Advance()
    {
        Landmark mark = _landmarks.Peek();
        double shortest = Math.Max(Resolution * Time, 4 * TimeMesh.ShortestStep);
        double longest = Math.Min(mark.Time - Time, Math.Max(shortest, Math.Min(_ceiling, _problem.FinalTime / 4)));
        for (double tau = Math.Max(_next, shortest); ; )
        {
            _problem.Cancellation.ThrowIfCancellationRequested();
            double end = EndOf(Math.Min(tau, longest), mark.Time);
            double step = end - Time;
            Trial trial = Try(end);
            double power =
                Time == _barrier.Start ? _alpha
                : trial.Used < trial.Strict ? _order + 2
                : _order;
            if (_search.Instead(step, trial.Used, power, longest) is not { } instead)
            {
                Keep(trial, _search.After(step, trial.Used, power), step);
                break;
            }

            _stepper.Retract();
            if (double.IsInfinity(trial.Used))
            {
                (_ceiling, _hasFailed) = (step / 2, true);
            }

            tau =
                instead >= shortest ? instead
                : tau > shortest ? shortest
                : throw Stuck(trial.Failure);
        }

        if (Time == mark.Time && _landmarks.Dequeue().IsSwitch)
        {
            _barrier.Switch(Time);
            _search.Restart();
        }

        CheckPace();
    }

    /// <summary>The last two steps before a landmark are equal, so that no sliver is left.</summary>
    private double EndOf(double tau, double landmark) =>
        landmark - Time <= tau ? landmark : Time + Math.Min(tau, (landmark - Time) / 2);

    private Trial Try(double end)
    {
        try
        {
            _stepper.Try(end);
            return _space.IsIndefinite ? Trial.Failed(null) : Measure(end - Time);
        }
        catch (SolveException e)
        {
            return Trial.Failed(e);
        }
    }

    private Trial Measure(double tau)
    {
        double? justAfter = Time == _barrier.Start ? Math.Max(1e-300, Time * (1 + 2 * Landmarks.Margin)) : null;
        double strict = 0;
        bool isBound = true;
        for (int sample = 0; sample < _stepper.Samples.Length; sample++)
        {
            (double residual, double gap) = _stepper.Defects(sample, justAfter);
            double lambda = _barrier.Coercivity(_space.Extremes);
            double ofEquation = residual / (_tolerance * _barrier.At(Time, _stepper.Samples[sample] * tau, lambda));

            // Dirichlet data that curve in time have an error of their own, which the proof leaves out.
            double ofSides = gap * _rootOfVolume / _tolerance;
            strict = Math.Max(strict, Math.Max(ofEquation, 4 * ofSides));
            isBound &= lambda >= 0 && ofSides < 1e-3;
        }

        double excuse = Math.Max(1, Math.Pow(_collapse * (Time - _barrier.Start) / tau, 2));
        return double.IsFinite(strict)
            ? new(strict / excuse, strict, isBound && strict <= 1, null)
            : Trial.Failed(null);
    }

    private void Keep(Trial trial, double next, double step)
    {
        _stepper.Keep();
        Level++;
        _ceiling = Math.Max(_ceiling, step * (_hasFailed ? 1.03 : 1.3));
        _next = Math.Min(next, _ceiling);
        IsBound &= trial.IsBound;
        _firstExcess ??= trial.Strict > 2 ? Time : null;
        if (step > 1e-5 * Time)
        {
            _sizeBeforeCollapse = _space.SolutionSize();
        }
    }

    /// <summary>Forecasts N as if t went on growing as the same power of n.</summary>
    private void CheckPace()
    {
        bool isHopeless = Level >= _mostSteps;
        if (int.IsPow2(Level))
        {
            double power = Math.Max(1, Math.Log2(Time / _timeAtLastForecast));
            isHopeless |=
                Level >= FirstForecast && Level * Math.Pow(_problem.FinalTime / Time, 1 / power) > 4.0 * _mostSteps;
            _timeAtLastForecast = Time;
        }

        if (isHopeless && Time < _problem.FinalTime)
        {
            throw Unmet(
                Invariant(
                    $"{Level} steps have come only this far, and T would take more than the limit of {_mostSteps:N0}"
                )
            );
        }
    }

    private SolveException Stuck(SolveException? failure) =>
        Level > 0 && _space.SolutionSize() > 2 * _sizeBeforeCollapse
            ? StepFailures.BlowUp(_problem, Time)
            : failure
                ?? Unmet(
                    "even the shortest step that rounding allows leaves too large a residual, as where the data jump or the solution is singular"
                );

    private SolveException Unmet(string why) =>
        new(
            Invariant(
                $"The tolerance {_tolerance:0.##e0} cannot be met at {new Location(T: Time)}: {why}. Raise `tolerance`."
            )
        );

    /// <param name="Used">The share of the criterion that it used, after any excuse.</param>
    /// <param name="Strict">The same before.</param>
    /// <param name="IsBound">Whether the proof holds over it.</param>
    /// <param name="Failure">Why it could not be taken.</param>
    private readonly record struct Trial(double Used, double Strict, bool IsBound, SolveException? Failure)
    {
        public static Trial Failed(SolveException? why) =>
            new(double.PositiveInfinity, double.PositiveInfinity, false, why);
    }
}
