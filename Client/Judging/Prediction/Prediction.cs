using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Judging;

/// <summary>The order that theory predicts for a series, and how far the formulas bear out what it assumes.</summary>
internal sealed class Prediction
{
    // Past this σ every scheme has its best order.
    private const double Ample = 4;

    private readonly Point _point;
    private readonly Examination _problem;
    private readonly ErrorMeasure _measure;
    private readonly bool _alongSpace;

    // The other of N and M grows as this power of the refined one.
    private readonly double _tie;

    /// <param name="point">The point to predict for.</param>
    /// <param name="neighbour">Another of its series, which shows how N and M grow; or itself.</param>
    /// <param name="alongSpace">Whether M is the refined axis.</param>
    /// <param name="problem">What its formulas say.</param>
    /// <param name="measure">How its error is measured.</param>
    public Prediction(Point point, Point neighbour, bool alongSpace, Examination problem, ErrorMeasure measure)
    {
        _point = point;
        _problem = problem;
        _measure = measure;
        _alongSpace = alongSpace;
        double steps = Math.Log((double)point.N / neighbour.N);
        double intervals = Math.Log((double)point.M / neighbour.M);
        if (steps != 0 && intervals != 0)
        {
            _tie = alongSpace ? steps / intervals : intervals / steps;
        }

        Scheme = point.Scheme;
        Alpha = point.Spec.HighestOrder();

        // Along M no σ need be declared, so the one that the formulas show stands in.
        double? declared = point.IsPredictable ? point.Sigma : null;
        bool graded = point.Spec.Map is null;
        Sigma = Corrected(declared ?? (alongSpace && graded ? ShownSigma : null));
        if (Sigma is { } assumed && Roughest() is { } start && SigmaWith(start) < assumed)
        {
            Sigma = SigmaWith(start);
            bool lowers = (OrderAt(Sigma) ?? 0) < OrderAt(assumed) - 1e-9;
            RoughStart = lowers ? start : null;
        }

        Order = OrderAt(Sigma);
    }

    public TimeScheme Scheme { get; }

    /// <summary>The highest order of a derivative at any time.</summary>
    public double Alpha { get; }

    /// <summary>The order along the refined axis; null where there is no ground for one.</summary>
    public double? Order { get; }

    /// <summary>The σ that the predicted order assumes.</summary>
    public double? Sigma { get; }

    /// <summary>The rough start that lowered the order.</summary>
    public Roughness? RoughStart { get; }

    /// <summary>Whether N and M grow together.</summary>
    public bool IsTied => _tie != 0;

    /// <summary>The order of the space; infinite if it is exponential.</summary>
    public double InSpace => _point.Spec.SpaceFamily.Order(_measure.Norm);

    /// <summary>A finite order that the error along the refined axis is likely to have at least.</summary>
    public double LikelyOrder => _alongSpace ? (double.IsFinite(InSpace) ? InSpace : 2) : LikelyOrderInTime;

    /// <summary>The σ that the formulas show, where they show one.</summary>
    public double? ShownSigma => _problem.Sigma is { } shown ? Math.Min(shown.Rounded, Ample) : null;

    /// <summary>Whether the formulas show a σ that is surely under the one that the order rests on.</summary>
    public bool IsOverstated => _problem.Sigma is { } shown && Sigma > shown.Power + shown.Doubt;

    /// <summary>Whether they show that the solution is as smooth in t as the order assumes.</summary>
    public bool IsBorneOut =>
        _problem.Sigma is null
            ? _problem.LeadingPower is { } least && Sigma <= least.Power + least.Doubt
            : !IsOverstated;

    /// <summary>The order that the error in time is likely to have, declared or not.</summary>
    public double LikelyOrderInTime =>
        InTime(IsOverstated ? ShownSigma : Sigma ?? ShownSigma) is > 0.1 and var order ? order : 1;

    /// <summary>The order along the refined axis, if the solution had this σ.</summary>
    public double? OrderAt(double? sigma)
    {
        if (!IsTied)
        {
            return _alongSpace ? (double.IsFinite(InSpace) ? InSpace : null) : InTime(sigma);
        }

        if (_tie < 0 || InTime(sigma) is not { } inTime)
        {
            return null;
        }

        // The error is O(N^−p + M^−q), or exponentially small in M.
        return _alongSpace ? Math.Min(InSpace, _tie * inTime) : Math.Min(inTime, _tie * InSpace);
    }

    /// <summary>With two derivatives at t = 0, σ is at least 2 whatever is declared; a smooth u has its own.</summary>
    private double? Corrected(double? declared)
    {
        if (declared is null || _problem.Equation.Exact is null || _problem.Sigma is not { Power: > 1.99 } shown)
        {
            return declared;
        }

        double whole = Math.Round(Math.Min(shown.Power, Ample));
        return shown.Power >= Ample || Math.Abs(shown.Power - whole) < 0.01 ? whole : Math.Max(declared.Value, 2);
    }

    /// <summary>The start that limits σ most, unless the solution is rougher still away from it.</summary>
    private Roughness? Roughest()
    {
        Roughness? start = _problem.RoughStarts.MinBy(SigmaWith);
        return start is null || SigmaWith(start) >= _problem.Sigma?.Power - _problem.Sigma?.Doubt ? null : start;
    }

    // By T the equation has smoothed a rough profile away, and only the power of t with which it came in is left.
    private double SigmaWith(Roughness start) =>
        _measure.AtFinalTime
            ? start.Power + _problem.StartOrder
            : start.Sigma(
                _problem.StartOrder,
                _measure.Norm switch
                {
                    Norm.L2 => 0,
                    Norm.Max => 0.5,
                    _ => 1,
                }
            );

    private double? InTime(double? assumed)
    {
        if (assumed is not (> 0 and var sigma))
        {
            return null;
        }

        // Interpolation is exact for the term t, and convolution quadrature is not.
        if (Scheme.IsQuadrature && sigma > 1 && _problem.LeadingPower is { Rounded: 1 })
        {
            sigma = 1;
        }

        double? order = _measure.AtFinalTime ? AtEnd(sigma) : Scheme.OrderOverTime(Alpha, sigma, _point.Gamma);
        return order is { } linear ? Math.Min(linear, LimitOfLinearization()) : null;
    }

    private double? AtEnd(double sigma)
    {
        // The start's share of the error at T has the order 1 + σ − α with the α of t = 0.
        double shifted = sigma + (Alpha - _problem.StartOrder);
        return Scheme.OrderAtEnd(Alpha, shifted, _point.Gamma)
            ?? Scheme.OrderAtEnd(Alpha, shifted, _point.Gamma, _problem.DataPower());
    }

    private double LimitOfLinearization()
    {
        if (_problem.Equation.Nonlinear is null)
        {
            return double.PositiveInfinity;
        }

        return _point.Spec.Linearization switch
        {
            Linearization.None => double.PositiveInfinity,
            Linearization.Lagged => 1,

            // Its first step is lagged: an error of u¹ − u⁰ in g, which acts for a time τ₁.
            Linearization.Extrapolated when !_measure.AtFinalTime && _problem.LeadingPower is { } leading => Math.Min(
                2,
                _point.Gamma * (leading.Rounded + _problem.StartOrder)
            ),
            _ => 2,
        };
    }
}
