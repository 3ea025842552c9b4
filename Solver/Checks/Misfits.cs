using System.Globalization;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static System.FormattableString;

namespace Subdiffusion.Solver.Checks;

/// <summary>A way in which a problem contradicts its exact solution.</summary>
/// <param name="Finding">What and where, as a sentence.</param>
/// <param name="Mend">What to do, as a sentence; null where the finding is only that nothing could be checked.</param>
internal sealed record Misfit(string Finding, string? Mend);

/// <summary>Compares the data that a problem gives with those that its exact solution implies.</summary>
internal static class Misfits
{
    private const double Tolerance = 1e-8;

    private static readonly Memo<Signature, Misfit[]> Known = new();

    /// <summary><paramref name="bound"/> is called only to derive a source or a limit.</summary>
    public static Misfit[] Of(Equation equation, Func<BoundProblem> bound)
    {
        if (equation.Exact is not { } exact)
        {
            return [];
        }

        // The solves of a series share their problem, and a tiny one takes less time than deriving a source does.
        return equation.Source is null
            ? Find(equation, exact, bound)
            : Known.Of(equation.Signature, () => Find(equation, exact, bound));
    }

    private static Misfit[] Find(Equation equation, Expr exact, Func<BoundProblem> bound)
    {
        List<Misfit?> misfits =
        [
            Discontinuity(equation, exact),
            equation.Source is { } source ? OfSource(bound(), equation, exact, source) : null,
            equation.Initial is { } initial ? OfInitial(equation.Region, bound().Exact!, initial) : null,
            .. equation.Walls.Select(wall => wall.Value is null ? null : OfWall(equation, exact, wall, wall.Value)),
        ];
        return [.. misfits.OfType<Misfit>()];
    }

    /// <summary>Symbolic derivatives miss a jump, so a source derived across one is another problem's.</summary>
    private static Misfit? Discontinuity(Equation equation, Expr exact)
    {
        // Across a slanting interface only the normal flux is continuous, and not its two components.
        Expr[] parts = Landmarks.Parts(equation.Diffusivity);
        bool slants =
            parts.Any(part => part.Has(Variables.X) && part.Has(Variables.Y)) && Break.In(equation.Diffusivity).Any();
        bool mayJump =
            parts.Concat(Landmarks.Parts(exact)).Any(part => part.HasSpace)
            && Break
                .In(PlainPowers.Without(exact))
                .Concat(Break.In(equation.Diffusivity))
                .Any(one => one.Switch.HasSpace);
        foreach (Coordinate along in equation.Region.Space.Where(one => one.IsPeriodic || mayJump))
        {
            Expr flux = slants ? 0 : equation.Diffusivity * exact.Derivative(along.Variable);
            string fluxName = $"its flux μ·u_{along.Variable.Text}";
            RoughSpot? jump = new Survey([new("it", exact), new(fluxName, flux)], equation.Region).Breaks.Find(rough =>
                rough.Along == along && rough.Break is { IsJump: true, AtEnd: false }
            );
            if (jump is { IsSeam: true })
            {
                return new(
                    $"The exact solution is not periodic: {jump.Datum.Name} differs between "
                        + $"{along.Describe(along.From)} and {along.Describe(along.To)}.",
                    "Make the domain a whole number of its periods, or take another boundary condition."
                );
            }

            if (jump is not null)
            {
                return new(
                    $"The exact solution or {fluxName} jumps at {along.Describe(jump.Break.Place)}, "
                        + "which no source can produce: the errors will not go to 0.",
                    "Choose an exact solution that is continuous there, and whose flux is."
                );
            }
        }

        return null;
    }

    private static Misfit? OfSource(BoundProblem bound, Equation equation, Expr exact, Expr source)
    {
        Region region = equation.Region;
        var survey = new Survey([new("", source), new("", exact)], region);
        if (survey.Breaks.Any(rough => rough.Datum.Formula == exact && rough.Along.IsTime && rough.Break.IsJump))
        {
            return null; // The derived source leaves the jump out.
        }

        try
        {
            // The terms of a right source may cancel to 0, so their size tells what is rounding.
            double finalTime = region.Time.To;
            double rate = equation.TermsAt(finalTime).Sum(term => term.Weight * Math.Pow(finalTime, -term.Order));
            Tape[] forces = [.. equation.Forces(exact).Where(force => !force.IsZero).Select(force => new Tape(force))];
            double size = rate * region.SizeOf(exact) + forces.Sum(region.SizeOf);
            Func<Spot, double>[] derivatives = [.. Summands(exact).SelectMany(part => Derivatives(part, bound))];
            return Worst("the source", source, Implied, region.Scattered.Concat(survey.TellingSpots), size, region);

            double Implied(Spot spot) => derivatives.Sum(part => part(spot)) - forces.Sum(spot.ValueOf);
        }
        catch (SolveException)
        {
            return new("The source could not be checked: none can be derived from the exact solution.", Mend: null);
        }
    }

    // Term by term, a Fourier series of any length has its derivative in closed form.
    private static IEnumerable<Expr> Summands(Expr formula) =>
        formula is Call { Function.Name: "+", HasSpace: true } sum ? sum.Arguments.SelectMany(Summands) : [formula];

    /// <summary>The parts of Σ q D^α v.</summary>
    private static IEnumerable<Func<Spot, double>> Derivatives(Expr v, BoundProblem bound)
    {
        Separation parts = Separation.Of(v);
        foreach (Product product in parts.Products.Append(new(1, parts.Rest)).Where(one => one.Time.HasT))
        {
            var profile = new Tape(product.Space);
            var caputo = new CaputoDerivative(
                product.Time,
                bound.Derivatives,
                "the exact solution",
                bound.Cancellation
            );
            yield return spot => spot.ValueOf(profile) * caputo.At(spot.X, spot.Y, spot.T);
        }
    }

    private static Misfit? OfInitial(Region region, Field exact, Expr initial)
    {
        IEnumerable<Spot> spots = region
            .Scattered.Concat(new Survey([new("", initial)], region).TellingSpots)
            .Select(spot => spot with { T = 0 });
        return Worst(
            "the initial value",
            initial,
            spot => exact.At(spot.X, spot.Y, 0),
            spots,
            region.SizeOf(exact.Formula!),
            region
        );
    }

    private static Misfit? OfWall(Equation equation, Expr exact, Wall wall, Expr value)
    {
        Region region = equation.Region;
        Expr condition = wall.Condition(exact, equation.Diffusivity);
        var implied = new Tape(condition);
        IEnumerable<Spot> spots = region
            .Scattered.Concat(new Survey([new("", value)], region).TellingSpots)
            .Select(spot => spot.With(wall.Normal, wall.Place));
        return Worst(wall.ValueName, value, spot => spot.LimitOf(implied), spots, region.SizeOf(condition), region);
    }

    private static Misfit? Worst(
        string name,
        Expr formula,
        Func<Spot, double> implied,
        IEnumerable<Spot> spots,
        double size,
        Region region
    )
    {
        var tape = new Tape(formula);
        (double Gap, Spot Spot, double Given, double Implied) worst = default;
        foreach (Spot spot in spots)
        {
            double given = spot.ValueOf(tape);
            double right = implied(spot);
            double gap = Math.Abs(given - right);
            if (double.IsFinite(gap))
            {
                size = Math.Max(size, Math.Abs(right));
                worst = gap > worst.Gap ? (gap, spot, given, right) : worst;
            }
        }

        if (worst.Gap <= Tolerance * size)
        {
            return null;
        }

        string digits = worst.Gap > 1e-4 * Math.Abs(worst.Implied) ? "G6" : "G10";
        string Value(double value) => value.ToString(digits, CultureInfo.InvariantCulture);
        return new(
            Invariant($"T{name[1..]} does not fit the exact solution: it is off by {worst.Gap:G3} ")
                + $"at {region.Describe(worst.Spot)} ({Value(worst.Given)} given, {Value(worst.Implied)} implied).",
            $"Correct {name}, or leave it out so that it is derived."
        );
    }
}
