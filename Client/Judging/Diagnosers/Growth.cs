using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Judging;

/// <summary>The steps are too long for a growing mode of the solution.</summary>
internal static class Growth
{
    // The square of a solution that has grown by e to this power overflows, however short the steps.
    private const double LargestExponent = 350;

    /// <summary>A step longer than the time of growth turns the mode's sign, so that two meshes may agree and both be wrong.</summary>
    public static Judgement? Outruns(Evidence evidence) =>
        evidence.Problem.Equation.Nonlinear is null
        && evidence.Finest.Outcome.MaxStep > evidence.Problem.GrowthTime
        && (evidence.Spec.Reference != ErrorReference.Exact || HasBlownUp(evidence))
            ? Of(evidence)
            : null;

    /// <summary>An order that is high only because the coarser solve blew up.</summary>
    public static Judgement? Inflates(Evidence evidence) => HasBlownUp(evidence) ? Excuse(evidence) : null;

    /// <summary>For a series that falls short.</summary>
    public static Judgement? Excuse(Evidence evidence) =>
        evidence.RefinesTime && ErrorOfGrowth(evidence) > 0.3 ? Of(evidence) : null;

    private static bool HasBlownUp(Evidence evidence) =>
        evidence.Previous.Result.Worst.Max > 0.1 * evidence.Finest.Result.SolutionSize;

    private static double BestOrder(Evidence evidence) =>
        evidence.Prediction.Scheme.BestOrder(evidence.Prediction.Alpha) ?? 1;

    private static double ErrorOfGrowth(Evidence evidence) =>
        evidence.Problem.GrowthError(evidence.Previous.Outcome.MaxStep, BestOrder(evidence));

    private static Judgement? Of(Evidence evidence)
    {
        if (!Grows(evidence))
        {
            return null;
        }

        double growthTime = evidence.Problem.GrowthTime;
        double order = BestOrder(evidence);
        double excess = ErrorOfGrowth(evidence) / 0.1;
        double finalTime = evidence.Spec.FinalTime;

        // With as many steps, the error goes as T^(1 + order).
        string shorter = $"a T of at most {Wording.Number(finalTime / Math.Pow(Math.Max(2, excess), 1 / (1 + order)))}";
        bool overflows = evidence.Problem.Equation.Nonlinear is null && finalTime / growthTime > LargestExponent;
        string? steps = overflows
            ? null
            : LongSteps.MoreSteps(evidence, Math.Pow(excess, 1 / order))?.Overrides(evidence);
        return LongSteps.TooCoarse(
            $"the solution's growth, by a factor e in a time of {Wording.Number(growthTime)}",
            steps is null ? $"{Wording.NoRemedy} by more of them, so take {shorter}" : $"take {steps}, or {shorter}"
        );
    }

    /// <summary>
    /// The control: u_t + L u = 0 from u = 1, with L linearised and frozen. The estimated rate would make it grow by e⁶ from
    /// one solve to the other, and a transient does not by e. Where no control can tell, it is taken to grow.
    /// </summary>
    private static bool Grows(Evidence evidence)
    {
        Equation equation = evidence.Problem.Equation;
        (double rate, double time) = Rates.Growth(equation);
        try
        {
            Problem given = evidence.Spec.Problem.Formulas;
            Problem frozen = ProblemText.Blank with
            {
                Derivatives = [new(Formula.Of(1))],
                Diffusivity = Frozen(equation.Diffusivity),
                DiffusivityY = given.DiffusivityY is null ? null : Frozen(equation.DiffusivityAlong(1).Formula),
                DiffusivityXY = given.DiffusivityXY is null ? null : Frozen(equation[Data.Diffusivity, 2].Formula),
                Polygon = given.Polygon is null
                    ? null
                    : given.Polygon with
                    {
                        Conditions =
                        [
                            .. equation
                                .Sides.DistinctBy(side => side.Name)
                                .Select(side => new CurveCondition(
                                    side.Curve,
                                    new(side.Kind, side.Kind == SideKind.Robin ? Frozen(side.Transfer.Formula) : null),
                                    null
                                )),
                        ],
                    },
                VelocityX = Frozen(equation.Velocity[0]),
                VelocityY = equation.Velocity is [_, var inY] ? Frozen(inY) : null,
                Reaction = Frozen(Rates.Linearised(equation)),
                Initial = Formula.Of(1),
                Sides =
                [
                    .. given.Sides.Select(
                        (side, i) =>
                            (
                                side.Name,
                                side.Side.Transfer is null
                                    ? side.Side
                                    : Side.Robin(Frozen(equation.Sides[i].Transfer.Formula)),
                                (Formula?)null
                            )
                    ),
                ],
            };
            SolveSpec control = Controls.OnSmallGrid(evidence.Finest.Point.With(Scheme.L1).Spec) with
            {
                Problem = new(frozen),
                Mesh = MeshKind.Graded,
                Gamma = 1,
                Steps = 48,
                Reference = ErrorReference.FinerInTime,
            };
            return !(SizeAfter(12) < Math.E * SizeAfter(6));

            double? SizeAfter(double growthTimes) =>
                evidence.Controls.Solve(control with { FinalTime = growthTimes / rate })?.SolutionSize;
        }
        catch (FormulaException)
        {
            // The derivative of g has a function that no formula can name.
            return true;
        }

        Formula Frozen(Expr coefficient) =>
            Formula.ParseStandard(equation.Region.Time.Fix(coefficient, time).ToString());
    }
}
