using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>
/// What a problem's formulas say of its solution, with nothing solved. Each part is found when it is first asked
/// for, by any thread. A part that needs a derivative that is not available is left without findings.
/// </summary>
internal sealed class Examination
{
    private readonly Lazy<TimePower[]?> _powers;
    private readonly Lazy<Inconsistency[]> _inconsistencies;
    private readonly Lazy<double> _growthTime;
    private readonly Lazy<double> _exactSize;
    private readonly Lazy<InitialCompatibility?> _start;

    public Examination(Equation equation)
    {
        Equation = equation;
        _start = new(() =>
            Equation.Exact is null ? OrElse(() => new InitialCompatibility(Equation, Features), null) : null
        );
        _inconsistencies = new(() =>
            OrElse(() => Diagnosis.Inconsistencies.Of(Equation).Where(one => one.Mend is not null).ToArray(), [])
        );
        _exactSize = new(() => Region.SizeOf(Equation.Exact ?? 0));
        _powers = new(() => OrElse(ReadPowers, null));
        _growthTime = new(() =>
            Rates.TimeScale(Equation, OrElse(() => Rates.Growth(Equation).Rate, 0), Region.Time.To)
        );
    }

    public Equation Equation { get; }

    public Region Region => Equation.Region;

    /// <summary>The ways in which the data contradict the exact solution.</summary>
    public Inconsistency[] Inconsistencies => _inconsistencies.Value;

    /// <summary>The jumps, kinks and narrow peaks of the data.</summary>
    public DataFeatures Features => field ??= new DataFeatures(Surveyed(), Region);

    /// <summary>The narrow peaks of the data, and the steep fronts, whose slope is a peak in a derived source.</summary>
    public Peak[] Peaks => field ??= [.. Features.Peaks, .. OrElse(() => Fronts().ToArray(), [])];

    /// <summary>The highest order of a derivative at t = 0, which sets the powers of t.</summary>
    public double StartOrder => Equation.DerivativesAt(0).Max(term => term.Order);

    /// <summary>Whether every derivative is an ordinary one, so that the equation has no memory.</summary>
    public bool IsClassical =>
        Equation.Derivatives.All(term => term is { Order: Number { Value: 1 or 2 }, From: null })
        && Equation.Memory is [];

    /// <summary>Whether the derived source takes a quadrature at every node and step.</summary>
    public bool NeedsQuadrature =>
        Equation is { Source: null, Exact: { } exact }
        && !IsClassical
        && (!Separation.Of(exact).Rest.IsZero || Equation.Memory.Any(term => !Separation.Of(term.Weight).Rest.IsZero));

    /// <summary>About the largest |u| of the exact solution; 0 without one.</summary>
    public double ExactSize => _exactSize.Value;

    /// <summary>The terms of u − u⁰, away from the <see cref="RoughStarts"/>; null if the formulas do not tell.</summary>
    public TimePower[]? Powers => _powers.Value;

    /// <summary>The places where the solution starts more roughly than its <see cref="Powers"/> say.</summary>
    public Roughness[] RoughStarts =>
        field ??= Equation is { Exact: { } exact, IsWave: false }
            ? [.. StartLayer.In(exact, Region, StartOrder)]
            : _start.Value?.RoughStarts ?? [];

    /// <summary>A corner of a rectangle at which the values of two Dirichlet sides differ.</summary>
    public Roughness? CornerJump =>
        Equation.Exact is null && Region.Triangulation is null ? Corners.Jump(Equation) : null;

    /// <summary>The widest corner over π, where a solution that is not given is singular.</summary>
    public ReentrantCorner? ReentrantCorner =>
        Equation.Exact is null && Region.Triangulation?.ReentrantCorners is [var widest, ..] ? widest : null;

    /// <summary>The highest order along M that the domain allows. At a corner of angle ω, u goes like r^(π/ω); duality doubles that in L².</summary>
    public double MostOrderInSpace(Norm norm) =>
        ReentrantCorner is { Angle: var omega } ? (norm == Norm.L2 ? 2 : 1) * Math.PI / omega : double.PositiveInfinity;

    /// <summary>The time in which the fastest growing mode grows by a factor e; infinite if none grows.</summary>
    public double GrowthTime => _growthTime.Value;

    /// <summary>The time in which the solution's shortest wave decays.</summary>
    public double DecayTime => Rates.TimeScale(Equation, OrElse(() => Rates.Decay(Equation, SmoothProfiles()), 0), 0);

    /// <summary>About the relative error that steps of this length leave in the fastest growing mode at T.</summary>
    public double GrowthError(double step, double order) =>
        GrowthTime < Region.Time.To ? Region.Time.To / GrowthTime * Math.Pow(step / GrowthTime, order) : 0;

    /// <summary>The least power of t in the source and the side values, if the rest is linear and steady.</summary>
    public double? DataPower()
    {
        if (
            Equation
            is not { IsSteady: true, Nonlinear: null, Derivatives: [(Number, Number){ From: null }], Memory: [] }
        )
        {
            return null;
        }

        // A derived source is a sum of terms that may cancel, each about as large as D^α u.
        double rate = Math.Pow(Region.Time.To, -StartOrder);
        double solution = Region.SizeOf(Equation.Exact ?? 0);
        return OrElse(LeastPower, null);

        double? LeastPower()
        {
            var bound = new BoundProblem(Equation);
            double terms = Equation.SpatialTerms(Equation.Exact ?? 0).Sum(Region.SizeOf);
            double?[] powers =
            [
                PowerOf(bound.Source, Region.GenericPoint, rate * solution + terms),
                .. Equation.Boundary.Select(side =>
                    PowerOf(bound.ValueOn(side), side.Onto(Region.GenericPoint), solution)
                ),
            ];
            return powers.Contains(null) ? null : powers.Min();
        }

        double? PowerOf(Field data, SpaceTimePoint point, double size)
        {
            double At(double t) => data.At(point.X, point.Y, t);
            double noise = 1e-9 * Math.Max(size, Math.Abs(At(point.T)));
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

    private TimePower[]? ReadPowers()
    {
        if (Equation.Exact is { } exact)
        {
            return TimePowers
                .Of(exact, Region, new DataFeatures([new("", exact)], Region).FeaturePoints)
                ?.Where(term => !term.Is(0))
                .ToArray();
        }

        return _start
            .Value?.Powers?.Select(term =>
                term with
                {
                    Power = Math.Round(term.Power + StartOrder, 6),
                    Amplitude = Effect.OfSource(Equation, term.Amplitude).Absolute,
                }
            )
            .ToArray();
    }

    // g may name x, y and t as well, and any generic state shows where it breaks in them.
    private IEnumerable<BoundDatum> Surveyed()
    {
        foreach (BoundDatum datum in Equation.Formulas)
        {
            // Any generic state shows where g breaks in x, y and t, and any order where a density does.
            yield return datum.Formula.Has(Variables.State | Variables.S)
                ? datum with
                {
                    Formula = datum.Formula.Substitute(name =>
                        new Name(name).Has(Variables.State | Variables.S) ? (Expr)0.457 : null
                    ),
                }
                : datum;
        }

        // The shape of the exact solution may change in t, and be at its narrowest at the start.
        if (Equation is { Initial: null, Exact: { } exact } && PlainPowers.Without(exact).HasT)
        {
            yield return Equation[Data.Initial] with
            {
                Formula = Region.Time.Fix(exact, 0),
            };
        }
    }

    private IEnumerable<Peak> Fronts() =>
        from datum in Equation.Exact is null ? [] : new[] { Equation[Data.Exact] }
        from along in Region.Space
        where CriticalPoints.Parts(datum.Formula).Any(along.Moves)
        from peak in new DataFeatures([datum with { Formula = datum.Formula.Derivative(along.Variable) }], Region).Peaks
        select peak with
        {
            Datum = datum,
            IsFront = true,
        };

    // A rough profile has every wavenumber, and is judged as rough.
    private IEnumerable<Expr> SmoothProfiles()
    {
        Expr[] profiles = Equation.Exact is { } exact
            ? [exact, Region.Time.Fix(exact, 1e-6 * Region.Time.To) - Region.Time.Fix(exact, 1e-9 * Region.Time.To)]
            : [Equation.Initial ?? 0, Equation.Source ?? 0];
        bool layered = Equation.Exact is not null && RoughStarts.Length > 0;
        return layered || Features.Breaks.Any(rough => !rough.Along.IsTime) ? [] : profiles;
    }
}
