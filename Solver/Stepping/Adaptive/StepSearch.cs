namespace Subdiffusion.Solver.Stepping;

/// <summary>Proposes steps, from the share of the criterion that earlier ones used. It knows no equation.</summary>
internal sealed class StepSearch
{
    /// <summary>The most that a step may use. The rest is for what lies between the samples.</summary>
    public const double Limit = 0.97;

    private const double Aim = 0.85;

    // A step that uses less than this is tried again, longer.
    private const double Wasteful = 0.35;
    private const int MostLengthenings = 4;

    // The trials of the step in hand.
    private (double Tau, double Used)? _previous;
    private double _shortestRefused = double.PositiveInfinity;
    private int _lengthenings;

    // Of the steps kept since the last start: the latest, the one that would have been best, and how fast its logarithm grows.
    private double? _last;
    private double? _ideal;
    private double _trend;

    /// <summary>Forgets the steps so far, since the solution starts anew.</summary>
    public void Restart() => (_last, _ideal, _trend) = (null, null, 0);

    /// <summary>The step to try instead; null if this one will do.</summary>
    /// <param name="tau">The step that was tried.</param>
    /// <param name="used">Its share of the criterion; infinite if it failed.</param>
    /// <param name="power">The power of τ that this share is expected to go with.</param>
    /// <param name="longest">The longest step that there is room for.</param>
    public double? Instead(double tau, double used, double power, double longest)
    {
        if (
            _previous is var (earlier, usedThen)
            && Math.Log(used / usedThen) / Math.Log(tau / earlier) is > 0.01 and < 8 and var seen
        )
        {
            power = seen;
        }

        _previous = (tau, used);
        double most = _last is null ? 1e8 : 10;
        double factor = Math.Clamp(Math.Pow(Aim / used, 1 / power), 1 / most, most);
        if (!(used <= Limit))
        {
            _shortestRefused = tau;
            return tau * (double.IsFinite(used) ? Math.Min(0.9, factor) : 0.3);
        }

        double longer = Math.Min(longest, Math.Min(tau * factor, Math.Sqrt(tau) * Math.Sqrt(_shortestRefused)));
        return used < Wasteful && longer > 1.5 * tau && _lengthenings++ < MostLengthenings ? longer : null;
    }

    /// <summary>The first step to try after one that is kept.</summary>
    public double After(double tau, double used, double power)
    {
        // The residual goes with the change of slope between two steps, so the one before has a share in it.
        double share = 0.5 / Math.Max(1, power);
        double mean = tau * Math.Pow(Math.Clamp((_last ?? tau) / tau, 0.25, 4), share);
        double ideal = mean * Math.Clamp(Math.Pow(Aim / used, 1 / Math.Max(1, power)), 0.25, 4);
        double growth = Math.Clamp(Math.Log(ideal / (_ideal ?? ideal)), -1, 1);
        _trend = growth < _trend ? (_trend + 2 * growth) / 3 : (2 * _trend + growth) / 3;

        double next = Math.Min(
            ideal * Math.Exp((1 + share) * _trend),
            double.IsFinite(_shortestRefused) ? 1.5 * tau : 10 * tau
        );
        (_last, _ideal, _previous, _shortestRefused, _lengthenings) = (tau, ideal, null, double.PositiveInfinity, 0);
        return Math.Max(next, 0.6 * tau);
    }
}
