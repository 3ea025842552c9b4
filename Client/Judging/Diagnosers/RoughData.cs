using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Client.Judging;

/// <summary>A jump, a kink or a corner breaks what the prediction assumes.</summary>
internal static class RoughData
{
    /// <summary>Says so where a rough start lowered the prediction, or a break may have bent the order.</summary>
    public static Judgement Explain(Judgement judgement, Evidence evidence)
    {
        string? note = judgement.Withholds ? null : Lowered(evidence) ?? Bent(judgement, evidence);
        return note is null ? judgement : judgement.Noting(note) with { Cause = judgement.Cause ?? Cause.RoughData };
    }

    /// <summary>Finds a break that leaves no order to expect, whatever the errors happen to show.</summary>
    public static Judgement? Withhold(Evidence evidence)
    {
        // Nothing is withheld that the user claims, or that an exponential fall of true errors has shown to be harmless.
        if (
            evidence.Prediction.IsClaimed
            || (
                evidence is { Errors.IsExponential: true, Spec.Reference: ErrorReference.Exact }
                && Rule.Of(evidence.Errors) == Verdict.Sharp
            )
        )
        {
            return null;
        }

        if (evidence.Prediction is { RoughStart: { } start, Order: null })
        {
            return Withheld(
                start.Description,
                "the error near t = 0 need not fall",
                evidence.Measure.AtFinalTime ? "make the data fit" : "make the data fit, or take `measure=final`"
            );
        }

        if (evidence.RefinesSpace && evidence.Problem.CornerJump is { } corner && evidence.Scale.Shows(corner.Effect))
        {
            return Withheld(corner.Description, "the solution is singular there", "make them agree");
        }

        Irregularity? rough = Breaks(evidence)
            .FirstOrDefault(one => one.Along.IsTime ? SpoilsTime(one, evidence) : SpoilsSpace(one, evidence));
        return rough is null ? null : Withheld(rough, evidence);
    }

    /// <summary>For a series that falls short: any roughness along its axis, though it often does no harm.</summary>
    public static Judgement? Excuse(Evidence evidence)
    {
        if (evidence.Prediction.IsClaimed)
        {
            return null;
        }

        if (Breaks(evidence).FirstOrDefault() is { } rough)
        {
            return Withheld(rough, evidence);
        }

        Examination problem = evidence.Problem;
        if (
            problem.Equation is { Exact: null, Nonlinear: { } g }
            && Break.In(g).Any(one => one.Switch.Has(Variables.State))
        )
        {
            return Withheld("the nonlinear term is not smooth in u", "nor need the solution be", "smooth it");
        }

        // In time, a prediction has already allowed for a rough start.
        bool unallowed = evidence.RefinesSpace || evidence.Prediction.Order is null;
        if (!unallowed || problem.Equation.Exact is not null)
        {
            return null;
        }

        if (
            problem.RoughStarts.Where(one => evidence.Scale.Shows(one.Effect)).MinBy(one => one.Smoothness) is { } start
            && !evidence.Measure.AtFinalTime
        )
        {
            return Withheld(start.Description, "a layer starts there", "make the data fit, or take `measure=final`");
        }

        bool hasCorners = problem.Region.Triangulation is not null || problem.Equation.Boundary.Count() == 4;
        return evidence.RefinesSpace && hasCorners
            ? Withheld(
                $"the data need not agree in the corners of the {(problem.Region.Triangulation is null ? "rectangle" : "domain")}",
                "the solution may be singular there",
                evidence.Measure.Norm == Norm.L2 ? "make them agree" : "make them agree, or take `norm=l2`"
            )
            : null;
    }

    private static string? Lowered(Evidence evidence)
    {
        if (evidence.Prediction is not { RoughStart: { } start, Order: { } order, Sigma: { } sigma } prediction)
        {
            return null;
        }

        double gamma = Wording.RoundedUp(prediction.Scheme.OptimalGrading(prediction.Alpha, sigma) ?? 1);
        string grade =
            gamma > evidence.Finest.Point.Gamma && new Proposal { Gamma = gamma }.Overrides(evidence) is { } graded
                ? $", or grade the mesh for that with {graded}"
                : "";
        return $"{start.Description.Capitalized()}, so σ is only {Wording.Number(sigma)} here and the predicted "
            + $"order {Wording.Order(order)}; make the data fit{grade}.";
    }

    private static string? Bent(Judgement judgement, Evidence evidence) =>
        judgement.Verdict is Verdict.Above or Verdict.Approaching
        && Breaks(evidence).FirstOrDefault() is { Break.Order: < 2 } rough
            ? $"{rough.Description.Capitalized()}, which may bend the orders; smooth it to be sure."
            : null;

    /// <summary>The breaks along what the series refines, the roughest first.</summary>
    private static IEnumerable<Irregularity> Breaks(Evidence evidence) =>
        evidence
            .Breaks.Where(rough => rough.Along.IsTime ? evidence.RefinesTime : evidence.RefinesSpace)
            .OrderBy(rough => rough.Break.Order);

    /// <summary>From there u goes like (t − t₀)^p, ungraded: the error is erratic, and of order p.</summary>
    private static bool SpoilsTime(Irregularity rough, Evidence evidence)
    {
        Equation equation = evidence.Problem.Equation;
        bool isSolution =
            rough.Datum.Formula == equation.Exact
            || equation.Boundary.Any(side => side.IsDirichlet && side.ValueOnSide == rough.Datum.Formula);
        if (equation.Exact is not null && !isSolution)
        {
            return false;
        }

        double power =
            rough.Break.Order + (isSolution ? 0 : equation.DerivativesAt(rough.Point.T).Max(term => term.Order));
        double expected = evidence.Prediction.Scheme.BestOrder(evidence.Prediction.Alpha) ?? 2;
        return power < (evidence.Prediction.Order ?? expected) + Rule.Sharpness;
    }

    /// <summary>Differences keep their order across a jump or a kink only where it lies on a node.</summary>
    private static bool SpoilsSpace(Irregularity rough, Evidence evidence)
    {
        if (evidence.Spec.SpaceFamily.IsSpectral)
        {
            return true;
        }

        // A kink in a source or a reaction is integrated to second order wherever it is.
        Equation equation = evidence.Problem.Equation;
        bool differenced =
            rough.Datum.Formula == equation.Exact || equation.Diffusivities.Contains(rough.Datum.Formula);

        // Elements integrate a source or an initial value across its jump, and a triangulation may well follow an interface.
        if (evidence.Spec.SpaceFamily is ElementFamily && (!differenced || equation.Region.Triangulation is not null))
        {
            return false;
        }

        return rough.Break.Order < (differenced ? 2 : 1)
            && !(rough.IsOnNode(evidence.Finest.Point.M) && rough.IsOnNode(evidence.Previous.Point.M));
    }

    private static Judgement Withheld(Irregularity rough, Evidence evidence)
    {
        if (rough.Along.IsTime)
        {
            // A front that moves crosses every place at some time.
            bool moves = Break.In(rough.Datum.Formula).Any(one => one.Switch.HasT && one.Switch.HasSpace);
            string place = moves ? $", {evidence.Problem.Region.DescribeSpace(rough.Point)}" : "";
            string stop = moves || rough.Break.AtEnd ? "" : ", or let T end there";
            return Withheld(
                rough.Description + place,
                "a layer starts that the mesh does not grade",
                $"smooth it{stop}"
            );
        }

        int? period = evidence.Problem.Region.Triangulation is null ? rough.NodePeriod() : null;
        bool movable = !evidence.Spec.SpaceFamily.IsSpectral && !rough.IsOnNode(evidence.Finest.Point.M);
        string mend = "smooth it";
        if (movable && period is { } multiple)
        {
            double first = multiple * Math.Ceiling((double)evidence.Samples[0].Point.M / multiple);
            mend += new Proposal { Intervals = [first, 2 * first, 4 * first] }.Overrides(evidence) is { } onNode
                ? $", or put it on a node with {onNode}"
                : "";
        }

        return Withheld(rough.Description, "the spatial error does not fall as for smooth data", mend);
    }

    private static Judgement Withheld(string start, string effect, string mend) =>
        new(
            Verdict.Unknown,
            Cause.RoughData,
            $"{start.Capitalized()}: {effect}, so no order is predicted, and {Wording.NoRemedy} by finer steps or grids alone; {mend}."
        )
        {
            Withholds = true,
        };
}
