using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Stepping;

/// <summary>L1 or FracCN on steps that are given one at a time. A step is tried, and then kept or taken back.</summary>
internal sealed class TrialStepper
{
    private readonly IAdaptiveSpace _space;
    private readonly OpenHistory _history;
    private readonly double _offset;
    private readonly double[] _places;
    private readonly double[] _before;
    private readonly double[] _state;
    private readonly double[] _derivative;
    private readonly Pinned _past;
    private readonly Pinned _increment;
    private readonly Combination _forcing = new();
    private double _end;

    public TrialStepper(
        IAdaptiveSpace space,
        BoundProblem problem,
        TimeScheme scheme,
        bool isSampled,
        Workspace workspace
    )
    {
        Terms = [.. problem.Derivatives.Select(term => new SampledDerivative(term, "the derivative"))];
        _space = space;
        _offset = scheme.Offset(Terms[0].ConstantOrder!.Value);

        // L1's residual is largest early, the more so as α nears 1, and is 0 at the end. FracCN's is not.
        Samples =
            !isSampled ? []
            : _offset == 0 ? [0.02, 0.1, 0.25, 0.5, 0.8]
            : [0.02, 0.15, 0.4, 0.75, 1];
        _places = [.. Samples, 1 - _offset];
        _before = [.. space.Solution];
        _state = new double[_before.Length];
        _derivative = new double[_before.Length];
        _history = new OpenHistory(Terms, scheme.Definition.Stencil is [.., 1], problem.FinalTime, _before.Length);
        _past = workspace.Rent(space.Width);
        _increment = workspace.Rent(space.Width);
    }

    public SampledDerivative[] Terms { get; }

    /// <summary>The shares of a step at which its residual is sampled.</summary>
    public double[] Samples { get; }

    /// <summary>That of the last level that was kept.</summary>
    public double Time { get; private set; }

    private double Tau => _end - Time;

    /// <summary>Takes the space to the time <paramref name="end"/>.</summary>
    public void Try(double end)
    {
        _end = end;
        int scheme = _places.Length - 1;
        _history.Recall(Time, Tau, _places);
        _history.Past(scheme).CopyTo(_past.Span);
        _forcing.Clear();
        _forcing.Add(-1, _past);
        _space.Step(new Level(end, _offset, end - _offset * Tau, _history.Own(scheme)), _forcing, _increment);
    }

    public void Keep()
    {
        _history.Record(_increment.Span);
        _space.Solution.CopyTo(_before, 0);
        Time = _end;
    }

    public void Retract() => _space.Retract(_before);

    /// <summary>How far the interpolant is from the equation, and from the Dirichlet data, at one of the <see cref="Samples"/>.</summary>
    /// <param name="sample">Its index.</param>
    /// <param name="justAfter">Where the data may jump as the step begins, the first time after that; else null.</param>
    public (double Residual, double BoundaryGap) Defects(int sample, double? justAfter)
    {
        double share = Samples[sample];
        double t = Math.Max(Math.Min(_end, Time + share * Tau), justAfter ?? 0);
        ReadOnlySpan<double> increment = _increment.Span[.._state.Length];
        (double last, double own) = _history.Bend;
        double bubble = share * (share - 1);
        Vectors.Combine(_state, 1, _before, share + bubble * own, increment);
        if (last != 0)
        {
            Vectors.AddScaled(_state, bubble * last, _history.LastIncrement);
        }

        double[] data = _derivative;
        if (justAfter is { } start)
        {
            _space.Impose(start, data);
            foreach (int node in _space.FixedNodes)
            {
                _state[node] = double.Lerp(data[node], _space.Solution[node], share);
            }
        }

        double gap = 0;
        _space.Impose(t, data);
        foreach (int node in _space.FixedNodes)
        {
            gap = Math.Max(gap, Math.Abs(data[node] - _state[node]));
        }

        Vectors.Combine(_derivative, 1, _history.Past(sample), _history.Own(sample), increment);
        return (_space.Residual(t, _state, _derivative), gap);
    }
}
