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
    public const double Ample = 4;

    // A σ is declared to this many decimals at best.
    private const double Precision = 0.002;

    private readonly Point _point;
    private readonly Examination _problem;
    private readonly ErrorScale _scale;
    private readonly ErrorMeasure _measure;
    private readonly bool _alongSpace;

    // The terms of u − u⁰ that are large enough to show.
    private readonly TimePower[]? _powers;

    /// <param name="point">The point to predict for.</param>
    /// <param name="neighbour">Another of its series, which shows how N and M grow; or itself.</param>
    /// <param name="alongSpace">Whether M is the refined axis.</param>
    /// <param name="scale">What its formulas say, and the error that they are weighed against.</param>
    /// <param name="measure">How its error is measured.</param>
    public Prediction(Point point, Point neighbour, bool alongSpace, ErrorScale scale, ErrorMeasure measure)
    {
        _point = point;
        _problem = scale.Problem;
        _scale = scale;
        _powers = _problem.Powers?.Where(term => scale.Shows(new(term.Amplitude))).ToArray();
        _measure = measure;
        _alongSpace = alongSpace;
        double steps = Math.Log((double)point.N / neighbour.N);
        double intervals = Math.Log((double)point.M / neighbour.M);
        if (steps != 0 && intervals != 0 && point.MeasuresOtherAxis(alongSpace))
        {
            Tie = alongSpace ? steps / intervals : intervals / steps;
        }

        Scheme = point.Scheme;
        Alpha = point.Spec.HighestOrder();

        // Along M no σ need be declared, so the one that the formulas show stands in.
        double? declared = point.IsPredictable ? point.Sigma : null;
        bool graded = point.Spec.Map is null;
        Sigma = Corrected(declared ?? (alongSpace && graded ? ShownSigma : null));
        if (!IsClaimed && Sigma is { } assumed && Roughest() is { } start && SigmaWith(start) < assumed)
        {
            Sigma = SigmaWith(start);
            bool lowers = (OrderAt(Sigma) ?? 0) < OrderAt(assumed) - 1e-9;
            RoughStart = lowers ? start : null;
        }

        Order = point.ExpectedOrder ?? OrderAt(Sigma);
    }

    public TimeScheme Scheme { get; }

    /// <summary>Whether the sweep's `order` stands in the place of theory.</summary>
    public bool IsClaimed => _point.ExpectedOrder is not null;

    /// <summary>The other of N and M grows as this power of the refined one.</summary>
    public double Tie { get; }

    /// <summary>The highest order of a derivative at any time.</summary>
    public double Alpha { get; }

    /// <summary>The order along the refined axis; null where there is no ground for one.</summary>
    public double? Order { get; }

    /// <summary>The σ that the predicted order assumes.</summary>
    public double? Sigma { get; }

    /// <summary>The rough start that lowered the order.</summary>
    public Roughness? RoughStart { get; }

    /// <summary>Whether N and M grow together.</summary>
    public bool IsTied => Tie != 0;

    /// <summary>The order of the space; infinite if it is exponential.</summary>
    public double InSpace =>
        Math.Min(_point.Spec.SpaceFamily.Order(_measure.Norm), _problem.MostOrderInSpace(_measure.Norm));

    /// <summary>A finite order that the error along the refined axis is likely to have at least.</summary>
    public double LikelyOrder => _alongSpace ? (double.IsFinite(InSpace) ? InSpace : 2) : LikelyOrderInTime;

    /// <summary>The least power of t in u but 0 and 1, which interpolation reproduces; null if the formulas do not show it.</summary>
    public double? ShownSigma
    {
        get
        {
            if (_powers is null)
            {
                return null;
            }

            double sigma = _powers.Where(term => !term.Is(1)).Select(term => term.Power).Append(Ample).Min();
            if (_problem.Equation.Exact is not null || LeadingPower != 1)
            {
                return sigma;
            }

            // The data tell only the first term. After a term t, an ordinary derivative goes on with t², and others hide theirs.
            return _problem.IsClassical ? Math.Min(sigma, 2) : null;
        }
    }

    /// <summary>The least power of t in u − u⁰. Unlike σ, it may be 1.</summary>
    private double? LeadingPower => _powers?.Select(term => term.Power).Append(Ample).Min();

    /// <summary>Whether the formulas show a σ that is surely under the one that the order rests on.</summary>
    public bool IsOverstated => Sigma > ShownSigma + Precision;

    /// <summary>Whether they show that the solution is as smooth in t as the order assumes.</summary>
    public bool IsBorneOut => ShownSigma is null ? Sigma <= LeadingPower + Precision : !IsOverstated;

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

        if (Tie < 0 || InTime(sigma) is not { } inTime)
        {
            return null;
        }

        // The error is O(N^−p + M^−q), or exponentially small in M.
        return _alongSpace ? Math.Min(InSpace, Tie * inTime) : Math.Min(inTime, Tie * InSpace);
    }

    /// <summary>A smooth solution has its own σ, whatever is declared. For an ordinary derivative, σ = α = 1 says only that.</summary>
    private double? Corrected(double? declared)
    {
        if (declared == 1 && _problem.IsClassical && ShownSigma > 1)
        {
            return ShownSigma;
        }

        if (
            declared is null
            || ShownSigma is not (>= 2 and var shown)
            || (_problem.Equation.Exact is null && !_problem.IsClassical)
        )
        {
            return declared;
        }

        return double.IsInteger(shown) ? shown : Math.Max(declared.Value, 2);
    }

    /// <summary>The rough start that limits σ most, unless the solution is rougher still away from it.</summary>
    private Roughness? Roughest()
    {
        Roughness? start = _problem.RoughStarts.Where(one => _scale.Shows(one.Effect)).MinBy(SigmaWith);
        return start is null || SigmaWith(start) >= ShownSigma ? null : start;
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
        if (assumed is not (> 0 and var sigma) || (_point.Spec.Program is not null && Alpha is not (> 0 and <= 2)))
        {
            return null;
        }

        if (Alpha > 1)
        {
            return OfWave(sigma);
        }

        // Interpolation is exact for the term t. A quadrature is so only for an ordinary derivative, and with a correction.
        bool takesLine = !Scheme.IsQuadrature || (_problem.IsClassical && Scheme.Definition.Corrections is not []);
        if (!takesLine && sigma > 1 && LeadingPower == 1)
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

    private double? OfWave(double sigma)
    {
        // Under an ordinary second derivative, interpolation is exact for t² too.
        if (_problem.IsClassical && !Scheme.IsQuadrature && sigma == 2)
        {
            sigma = _powers
                ?.Where(term => term.Power < 3 && !term.Is(1) && !term.Is(2))
                .Select(term => term.Power)
                .Append(3)
                .Min()
                is 3
                    or null
                ? Ample
                : sigma;
        }

        // The term t is taken out of the highest derivative alone, and a quadrature of another is of first order for it.
        bool meetsLine =
            Scheme.IsQuadrature
            && _problem.Equation.Derivatives.Any(term => !term.IsWave)
            && (LeadingPower == 1 || _problem.Equation.InitialRate is { IsZero: false });
        return Scheme.OrderOverTime(Alpha, sigma, _point.Gamma) is > 0 and var order
            ? Math.Min(Math.Min(order, meetsLine ? 1 : order), LimitOfLinearization())
            : null;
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
            Linearization.Extrapolated when !_measure.AtFinalTime && Alpha <= 1 && LeadingPower is { } leading =>
                Math.Min(2, _point.Gamma * (leading + _problem.StartOrder)),
            _ => 2,
        };
    }
}
