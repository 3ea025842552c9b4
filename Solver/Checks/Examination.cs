using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Checks;

/// <summary>
/// What a problem's formulas say of its solution, with nothing solved. Each part is found when it is first asked
/// for, by any thread. A part that needs a derivative that is not available is left without findings.
/// </summary>
internal sealed class Examination
{
    private readonly Lazy<LocalPower?> _sigma;
    private readonly Lazy<Misfit?> _misfit;
    private readonly Lazy<double> _growthTime;
    private readonly Lazy<double> _exactSize;
    private readonly Lazy<RoughStart?> _start;
    private readonly Func<BoundProblem> _bind;

    /// <param name="bind">Binds the problem anew, since a bound problem belongs to one thread.</param>
    /// <exception cref="SolveException">The problem cannot be bound.</exception>
    public Examination(Func<BoundProblem> bind)
    {
        _bind = bind;
        Equation = new Equation(bind());
        _start = new(() => Equation.Exact is null ? OrElse(() => new RoughStart(Equation, Survey), null) : null);
        _misfit = new(() => OrElse(FirstMisfit, null));
        _exactSize = new(() => Region.SizeOf(Equation.Exact ?? 0));
        _sigma = new(ReadSigma);
        _growthTime = new(() => Rates.TimeScale(Equation, OrElse(() => Rates.Growth(Equation), 0), Region.Time.To));
    }

    public Equation Equation { get; }

    public Region Region => Equation.Region;

    /// <summary>The first way in which the data contradict the exact solution.</summary>
    public Misfit? Misfit => _misfit.Value;

    /// <summary>The jumps, kinks and narrow peaks of the data.</summary>
    public Survey Survey => field ??= new Survey(Equation.Data.Concat(NonlinearData()), Region);

    /// <summary>Those of the survey, and the steep fronts, whose slope is a peak in a derived source.</summary>
    public Peak[] Peaks => field ??= [.. Survey.Peaks, .. OrElse(() => new Survey(Slopes(), Region).Peaks, [])];

    /// <summary>The highest order of a derivative at t = 0, which sets the powers of t.</summary>
    public double StartOrder => Equation.TermsAt(0).Max(term => term.Order);

    /// <summary>About the largest |u| of the exact solution; 0 without one.</summary>
    public double ExactSize => _exactSize.Value;

    /// <summary>The solution's σ, away from its <see cref="Faults"/>; null if the formulas do not tell.</summary>
    public LocalPower? Sigma => _sigma.Value;

    /// <summary>The least power of t in u − u⁰. Unlike σ, it may be 1.</summary>
    public LocalPower? LeadingPower =>
        Equation.Exact is { } exact ? TimePowers.OfSolution(exact, Region).BeyondConstant() : PowerFromData;

    /// <summary>The places where the solution starts more roughly than its <see cref="Sigma"/> says.</summary>
    public Roughness[] Faults =>
        field ??= Equation.Exact is { } exact
            ? [.. StartLayer.In(exact, Region, StartOrder)]
            : _start.Value?.Faults ?? [];

    /// <summary>A corner of a rectangle at which the values of two Dirichlet sides differ, as a clause.</summary>
    public string? CornerJump => Equation.Exact is null ? Corners.Jump(Equation) : null;

    /// <summary>The time in which the fastest growing mode grows by a factor e; infinite if none grows.</summary>
    public double GrowthTime => _growthTime.Value;

    /// <summary>The time in which the solution's shortest wave decays.</summary>
    public double DecayTime => Rates.TimeScale(Equation, OrElse(() => Rates.Decay(Equation, SmoothProfiles()), 0), 0);

    private LocalPower? PowerFromData =>
        _start.Value?.ResidualPower is { } residual ? residual with { Power = residual.Power + StartOrder } : null;

    /// <summary>About the relative error that steps of this length leave in the fastest growing mode at T.</summary>
    public double GrowthError(double step, double order) =>
        GrowthTime < Region.Time.To ? Region.Time.To / GrowthTime * Math.Pow(step / GrowthTime, order) : 0;

    /// <summary>The least power of t in the source and the side values, if the rest is linear and steady.</summary>
    public double? DataPower()
    {
        BoundProblem bound = _bind();
        if (!bound.IsSteady || Equation is not { Nonlinear: null, Terms: [(Number, Number)] })
        {
            return null;
        }

        // A derived source is a sum of terms that may cancel, each about as large as D^α u.
        double rate = Math.Pow(Region.Time.To, -StartOrder);
        double solution = Region.SizeOf(Equation.Exact ?? 0);
        return OrElse(LeastPower, null);

        double? LeastPower()
        {
            double forces = Equation.Forces(Equation.Exact ?? 0).Sum(Region.SizeOf);
            double?[] powers =
            [
                PowerOf(bound.Source, Region.Ordinary, rate * solution + forces),
                .. bound.Sides.Where(side => side.Kind != SideKind.Periodic).Select(PowerOnSide),
            ];
            return powers.Contains(null) ? null : powers.Min();
        }

        double? PowerOnSide(BoundSide side) =>
            PowerOf(side.Value, Region.Ordinary.With(Region.Space[side.Axis], side.Position), solution);

        double? PowerOf(Field data, Spot spot, double size)
        {
            double At(double t) => data.At(spot.X, spot.Y, t);
            double noise = 1e-9 * Math.Max(size, Math.Abs(At(spot.T)));
            return LocalPower.Read(t => At(2 * t) - At(t), Region.Time.Length, noise)?.Rounded;
        }
    }

    private static T OrElse<T>(Func<T> find, T fallback)
    {
        try
        {
            return find();
        }
        catch (SolveException)
        {
            return fallback;
        }
    }

    private Misfit? FirstMisfit() => Misfits.Of(Equation, _bind).FirstOrDefault(misfit => misfit.Mend is not null);

    private LocalPower? ReadSigma()
    {
        if (Equation.Exact is { } exact)
        {
            return TimePowers.OfSolution(exact, Region).BeyondLinear();
        }

        // A leading term t is harmless, and hides the one that follows it.
        return PowerFromData is { } power && Math.Abs(power.Power - 1) > power.Doubt ? power : null;
    }

    // g may name x, y and t as well, and any ordinary state shows where it breaks in them.
    private IEnumerable<Datum> NonlinearData() =>
        Equation.Nonlinear is { } g
            ? [new("the nonlinear term", g.Substitute(name => name is "u" or "u_x" or "u_y" ? (Expr)0.457 : null))]
            : [];

    private IEnumerable<Datum> Slopes()
    {
        Datum[] data = Equation.Exact is { } exact
            ? [new("the exact solution", exact), new("the diffusivity", Equation.Diffusivity)]
            : [];
        return from datum in data
            where datum.Formula.HasSpace
            from along in Region.Space
            where Landmarks.Parts(datum.Formula).Any(along.Moves)
            select new Datum($"the slope of {datum.Name}", datum.Formula.Derivative(along.Variable));
    }

    // A rough profile has every wavenumber, and is judged as rough.
    private IEnumerable<Expr> SmoothProfiles()
    {
        Expr[] profiles = Equation.Exact is { } exact
            ? [exact, Region.Time.Fix(exact, 1e-6 * Region.Time.To) - Region.Time.Fix(exact, 1e-9 * Region.Time.To)]
            : [Equation.Initial ?? 0, Equation.Source ?? 0];
        bool layered = Equation.Exact is not null && Faults.Length > 0;
        return layered || Survey.Breaks.Any(rough => !rough.Along.IsTime) ? [] : profiles;
    }
}
