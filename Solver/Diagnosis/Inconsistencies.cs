using System.Globalization;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static System.FormattableString;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>A way in which a problem contradicts its exact solution.</summary>
/// <param name="Finding">What and where, as a sentence.</param>
/// <param name="Mend">What to do, as a sentence; null where the finding is only that nothing could be checked.</param>
internal sealed record Inconsistency(string Finding, string? Mend)
{
    /// <summary>How much it moves the solution; without bound unless that is known.</summary>
    public Effect Effect { get; init; } = new(double.PositiveInfinity);
}

/// <summary>Compares the data that a problem gives with those that its exact solution implies.</summary>
internal static class Inconsistencies
{
    private const double Tolerance = 1e-8;

    private static readonly Memo<Signature, Inconsistency[]> Known = new();

    public static Inconsistency[] Of(Equation equation)
    {
        if (equation.Exact is not { } exact)
        {
            return [];
        }

        // The solves of a series share their problem, and a tiny one takes less time than deriving a source does.
        return equation.Source is null
            ? Find(equation, exact)
            : Known.Of(
                new([
                    equation.Region,
                    .. equation.Formulas,
                    .. equation.Derivatives,
                    .. equation.Memory,
                    .. equation.Sides,
                ]),
                () => Find(equation, exact)
            );
    }

    private static Inconsistency[] Find(Equation equation, Expr exact)
    {
        List<Inconsistency?> inconsistencies =
        [
            Discontinuity(equation, exact),
            equation.Source is { } source ? OfSource(equation, exact, source) : null,
            equation.Initial is null
                ? null
                : OfInitial(equation, equation[Data.Initial], new BoundProblem(equation).Exact!),
            equation is { InitialRate: not null, IsWave: true }
                ? OfInitial(equation, equation[Data.InitialRate], new BoundProblem(equation).DerivedRate)
                : null,
            .. equation.Boundary.Select(side =>
                side.Value is null ? null : OfSide(equation, exact, side, side.ValueOnSide)
            ),
        ];
        return [.. inconsistencies.OfType<Inconsistency>().DistinctBy(one => one.Mend)];
    }

    /// <summary>Symbolic derivatives miss a jump, so a source derived across one is another problem's.</summary>
    private static Inconsistency? Discontinuity(Equation equation, Expr exact)
    {
        // Across a slanting interface only the normal flux is continuous, and not its two components.
        Expr[] parts = [.. equation.Diffusivities.SelectMany(CriticalPoints.Parts)];
        bool slants =
            parts.Any(part => part.Has(Variables.X) && part.Has(Variables.Y))
            && equation.Diffusivities.SelectMany(Break.In).Any();
        bool mayJump =
            parts.Concat(CriticalPoints.Parts(exact)).Any(part => part.HasSpace)
            && Break
                .In(PlainPowers.Without(exact))
                .Concat(equation.Diffusivities.SelectMany(Break.In))
                .Any(one => one.Switch.HasSpace);
        foreach (Coordinate along in equation.Region.Space.Where(one => one.IsPeriodic || mayJump))
        {
            Expr flux = slants ? 0 : equation.Flux(exact, along);
            string fluxName = $"its flux μ·u_{along.Variable.Text}";
            Irregularity? jump = new DataFeatures([new("it", exact), new(fluxName, flux)], equation.Region).Breaks.Find(
                rough => rough.Along == along && rough.Break is { IsJump: true, AtEnd: false }
            );
            if (jump is { IsSeam: true })
            {
                return new(
                    $"The exact solution is not periodic: {jump.Datum.Name} differs between "
                        + $"{along.Describe(along.From)} and {along.Describe(along.To)}.",
                    "Make the domain a whole number of its periods, or take another boundary condition."
                )
                {
                    Effect = EffectOf(jump),
                };
            }

            if (jump is not null)
            {
                return new(
                    $"The exact solution or {fluxName} jumps at {along.Describe(jump.Break.Place)}, "
                        + "which no source can produce: the errors will not go to 0.",
                    "Choose an exact solution that is continuous there, and whose flux is."
                )
                {
                    Effect = EffectOf(jump),
                };
            }
        }

        return null;

        Effect EffectOf(Irregularity jump) =>
            jump.Datum.Formula == exact
                ? new(jump.Amplitude()) { IsJump = true }
                : Effect.OfFlux(equation, jump.Amplitude());
    }

    private static Inconsistency? OfSource(Equation equation, Expr exact, Expr source)
    {
        Region region = equation.Region;
        var features = new DataFeatures([new("", source), new("", exact)], region);
        if (features.Breaks.Any(rough => rough.Datum.Formula == exact && rough.Along.IsTime && rough.Break.IsJump))
        {
            return null; // The derived source leaves the jump out.
        }

        try
        {
            // The terms of a right source may cancel to 0, so their size tells what is rounding.
            double finalTime = region.Time.To;
            double rate = equation.Rate(finalTime, finalTime);
            Tape[] terms = [.. equation.SpatialTerms(exact).Where(term => !term.IsZero).Select(term => new Tape(term))];
            double size = rate * region.SizeOf(exact) + terms.Sum(region.SizeOf);
            DerivativeTerm[] inTime = [.. new BoundProblem(equation).Derivatives, .. equation.Memory];
            Func<SpaceTimePoint, double>[] derivatives =
            [
                .. Summands(exact).SelectMany(part => Derivatives(part, inTime)),
            ];
            return Worst(
                "the source",
                source,
                Implied,
                region.GenericPoints.Concat(features.FeaturePoints),
                size,
                equation
            );

            double Implied(SpaceTimePoint point) => derivatives.Sum(part => part(point)) + terms.Sum(point.ValueOf);
        }
        catch (SolveException)
        {
            return new("The source could not be checked: none can be derived from the exact solution.", Mend: null);
        }
    }

    // Term by term, a Fourier series of any length has its derivative in closed form.
    private static IEnumerable<Expr> Summands(Expr formula) =>
        formula is Call { Function.Name: "+", HasSpace: true } sum ? sum.Arguments.SelectMany(Summands) : [formula];

    /// <summary>The parts of Σ q D^α v + Σ m I^β v.</summary>
    private static IEnumerable<Func<SpaceTimePoint, double>> Derivatives(Expr v, DerivativeTerm[] terms)
    {
        Separation parts = Separation.Of(v);
        foreach (Product product in parts.Products.Append(new(1, parts.Rest)).Where(one => !one.Time.IsZero))
        {
            var profile = new Tape(product.Space);
            var caputo = new CaputoDerivative(
                terms.Select(term => (product.Time, term)),
                "the exact solution",
                default
            );
            yield return point => point.ValueOf(profile) * caputo.At(point.X, point.Y, point.T);
        }
    }

    private static Inconsistency? OfInitial(Equation equation, BoundDatum given, Field exact)
    {
        Expr initial = given.Formula;
        Region region = equation.Region;
        IEnumerable<SpaceTimePoint> points = region
            .GenericPoints.Concat(new DataFeatures([new("", initial)], region).FeaturePoints)
            .Select(point => point with { T = 0 });
        return Worst(
            given.Name,
            initial,
            point => exact.At(point.X, point.Y, 0),
            points,
            region.SizeOf(exact.Formula!),
            equation
        );
    }

    private static Inconsistency? OfSide(Equation equation, Expr exact, BoundSide side, Expr value)
    {
        Region region = equation.Region;
        Expr condition = equation.Condition(side, exact);
        var implied = new Tape(condition);
        IEnumerable<SpaceTimePoint> points = region
            .GenericPoints.Concat(new DataFeatures([new("", value)], region).FeaturePoints)
            .Select(point => side.Onto(point));
        return Worst(
            side.ValueName,
            value,
            point => point.LimitOf(implied),
            points,
            region.SizeOf(condition),
            equation
        );
    }

    private static Inconsistency? Worst(
        string name,
        Expr formula,
        Func<SpaceTimePoint, double> implied,
        IEnumerable<SpaceTimePoint> points,
        double size,
        Equation equation
    )
    {
        var tape = new Tape(formula);
        (double Gap, SpaceTimePoint Point, double Given, double Implied) worst = default;
        foreach (SpaceTimePoint point in points)
        {
            double given = point.ValueOf(tape);
            double right = implied(point);
            double gap = Math.Abs(given - right);
            if (double.IsFinite(gap))
            {
                size = Math.Max(size, Math.Abs(right));
                worst = gap > worst.Gap ? (gap, point, given, right) : worst;
            }
        }

        if (worst.Gap <= Tolerance * size)
        {
            return null;
        }

        string digits = worst.Gap > 1e-4 * Math.Abs(worst.Implied) ? "G6" : "G10";
        string Value(double value) => value.ToString(digits, CultureInfo.InvariantCulture);
        return new(
            Invariant($"{name.Capitalized()} does not fit the exact solution: it is off by {worst.Gap:G3} ")
                + $"at {equation.Region.Describe(worst.Point)} ({Value(worst.Given)} given, {Value(worst.Implied)} implied).",
            $"Correct {name}, or leave it out so that it is derived."
        )
        {
            Effect = Effect.Of(equation, name, worst.Gap) with { IsJump = Effect.IsSolution(equation, name) },
        };
    }
}
