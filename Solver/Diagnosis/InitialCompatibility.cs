using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>How a solution that is not known leaves t = 0, as far as the data tell.</summary>
internal sealed class InitialCompatibility
{
    private const double Noise = 1e-9;

    private readonly Equation _equation;
    private readonly Region _region;
    private readonly Expr _initial;

    // f + g(u⁰) − L u⁰, which is Σ q D^α u as t → 0.
    private readonly Expr _residual;
    private readonly double _residualNoise;

    public InitialCompatibility(Equation equation, DataFeatures features)
    {
        _equation = equation;
        _region = equation.Region;
        _initial = equation.Initial ?? 0;

        // A wave leaves u⁰ along t·ψ, on which its lower derivatives act. A memory acts on u⁰ too.
        Expr rate = equation.IsWave ? equation.InitialRate ?? 0 : 0;
        IEnumerable<Expr> inTime =
        [
            .. equation
                .Derivatives.Where(term => term is { IsWave: false, From: null, Order: Number })
                .Select(term => term.Weight * rate * Omega(2 - term.Order)),
            .. equation.Memory.Select(term =>
                term.Weight * (_initial * Omega(1 - term.Order) + rate * Omega(2 - term.Order))
            ),
        ];
        Expr[] terms =
        [
            equation.Source ?? 0,
            .. equation.SpatialTerms(_initial + Expr.T * rate).Concat(inTime).Select(term => -term),
        ];
        _residual = terms.Aggregate((sum, term) => sum + term);
        _residualNoise = Noise * terms.Sum(_region.SizeOf);
        Powers = TimePowers.Of(_residual, _region, features.FeaturePoints);
        RoughStarts = equation.IsWave
            ? []
            :
            [
                .. features
                    .Breaks.Where(rough => !rough.Along.IsTime)
                    .Select(AtBreak)
                    .Concat(equation.Boundary.Select(AtSide))
                    .OfType<Roughness>(),
            ];
    }

    /// <summary>The powers of t in the residual. Away from the rough starts, the solution has those plus α.</summary>
    public TimePower[]? Powers { get; }

    public Roughness[] RoughStarts { get; }

    /// <summary>How the gap between a side's value and what u⁰ gives it opens in t; null if there is none.</summary>
    public static (LocalPower Power, SpaceTimePoint Point)? Gap(Equation equation, BoundSide side)
    {
        Expr value = side.Edge is null ? side.ValueOnSide : side.Value?.Formula ?? 0;
        Expr implied = equation.Condition(side, equation.Initial ?? 0);

        if (value.IsZero && implied.IsZero)
        {
            return null;
        }

        Region region = equation.Region;
        return OnSide(value - implied, side, region, Noise * (region.SizeOf(value) + region.SizeOf(implied)));
    }

    private static (LocalPower Power, SpaceTimePoint Point)? OnSide(
        Expr formula,
        BoundSide side,
        Region region,
        double noise
    )
    {
        var tape = new Tape(formula);
        (LocalPower Power, SpaceTimePoint Point)? least = null;
        foreach (SpaceTimePoint ordinary in region.GenericPoints.Take(region.Space.Length == 1 ? 1 : 5))
        {
            SpaceTimePoint point = side.Onto(ordinary);
            double Value(double t) =>
                Significant((point with { T = t }).LimitOf(tape), (ordinary with { T = t }).ValueOf(tape));
            LocalPower? power = LocalPower.Read(Value, region.Time.Length, noise);
            if (power is { Vanishes: false } found && !(least?.Power.Rounded <= found.Rounded))
            {
                least = (found, point);
            }
        }

        return least;
    }

    // Data that are unbounded as t → 0 magnify their own rounding, such as that of sin π.
    private static double Significant(double value, double beside) =>
        Math.Abs(value) < Noise * Math.Abs(beside) ? 0 : value;

    private static Expr Omega(Expr beta) => Functions.Find("omega")!.Simplified([beta, Expr.T]);

    private Roughness? AtBreak(Irregularity rough)
    {
        double order = rough.Break.Order;
        if (rough.Datum.Formula == _initial && (rough.Break.IsJump || !double.IsInteger(order)))
        {
            return new(rough.Description, rough.EffectIn(_equation), order + Roughness.Jump);
        }

        if (rough.Break.AtEnd)
        {
            return null;
        }

        // A kink in u⁰ is no fault where μ jumps to match it, and a jump in μ is one where u⁰ does not.
        Expr flux = _equation.Flux(_initial, rough.Along);
        if (JumpAt(rough, flux, Noise * _region.SizeOf(flux)) is { } inFlux)
        {
            return new(rough.Description, Effect.OfFlux(_equation, inFlux.Amplitude), Roughness.Kink, inFlux.Rounded);
        }

        return JumpAt(rough, _residual, _residualNoise) is { } power
            ? new(rough.Description, Effect.OfSource(_equation, power.Amplitude), Roughness.Corner, power.Rounded)
            : null;
    }

    /// <summary>The power of t with which the formula's jump at a break opens; null if it has none.</summary>
    private LocalPower? JumpAt(Irregularity rough, Expr formula, double noise)
    {
        var tape = new Tape(formula);
        double Value(double share, double t) => (rough.Beside(share) with { T = t }).ValueOf(tape);

        LocalPower? power = LocalPower.Read(
            t => Significant(Value(1e-12, t) - Value(-1e-12, t), Value(1e-3, t)),
            _region.Time.Length,
            noise
        );
        return power is { Vanishes: false } found ? found : null;
    }

    private Roughness? AtSide(BoundSide side)
    {
        string place = side.Place;
        (LocalPower Power, SpaceTimePoint Point)? gap = Gap(_equation, side);
        if (!side.IsDirichlet)
        {
            return gap is { Power: var opens }
                ? new(
                    $"the flux of the initial value does not fit {side.ValueName} at {place}",
                    Effect.OfFlux(_equation, opens.Amplitude),
                    Roughness.Kink,
                    opens.Rounded
                )
                : null;
        }

        if (gap is { Power.Rounded: <= 0 })
        {
            return new(
                $"the initial value and {side.ValueName} disagree at {place}",
                new(gap.Value.Power.Amplitude) { IsJump = true },
                Roughness.Jump
            );
        }

        // The equation holds in the corner if D^α of the boundary value equals the residual.
        (double alpha, double weight) = _equation.DerivativesAt(0).MaxBy(term => term.Order);
        double fromValue = gap?.Power.Rounded - alpha ?? double.PositiveInfinity;
        (LocalPower Power, SpaceTimePoint Point)? residual = OnSide(_residual, side, _region, _residualNoise);
        double fromResidual = residual?.Power.Rounded ?? double.PositiveInfinity;
        double power = Math.Min(fromValue, fromResidual);
        bool cancel = Math.Abs(fromValue - fromResidual) < 0.01 && Balances(gap!.Value.Power, residual!.Value);
        return double.IsFinite(power) && !cancel
            ? new(
                $"the initial value, the source and {side.ValueName} do not fit the equation at {place}, t = 0",
                fromValue < fromResidual
                    ? new(gap!.Value.Power.Amplitude)
                    : Effect.OfSource(_equation, residual!.Value.Power.Amplitude),
                Roughness.Corner,
                power
            )
            : null;

        bool Balances(LocalPower opening, (LocalPower Power, SpaceTimePoint Point) driving)
        {
            SpaceTimePoint early = driving.Point with { T = Math.Max(opening.Scale, driving.Power.Scale) };
            double factor = Elementary.ReciprocalGamma(1 + fromValue) / Elementary.ReciprocalGamma(1 + opening.Power);
            double change = early.LimitOf(new Tape((side.Value?.Formula ?? 0) - _initial));
            double derivative = weight * factor * change / Math.Pow(early.T, alpha);
            return Math.Abs(derivative / early.LimitOf(new Tape(_residual)) - 1) < 0.02;
        }
    }
}
