using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Judging;

/// <summary>A user's scheme, program or claim falls short where a built-in scheme does not, so the problem is no excuse.</summary>
internal static class UsersMethod
{
    public static Judgement? Find(Evidence evidence)
    {
        if (evidence.Errors.HasTheorem || evidence.Prediction.Order is not { } expected)
        {
            return null;
        }

        string verdict = Rule.Of(evidence.Errors);
        double shortfall = expected - evidence.Order;
        double size = evidence.Finest.Size;
        if (evidence.Spec.Definition is not null && OfAnotherEquation(evidence, expected) is { } inconsistent)
        {
            return inconsistent;
        }

        if (evidence.Spec.Program is null)
        { // Carried on far enough, a scheme shows its own order.
            ErrorSeries own = Continuation.Of(evidence, evidence.Spec, expected, until: errors =>
                errors.Samples is [.., var last] && last.Size >= Math.Max(8 * size, 1024)
            );
            if (own.Samples is [_, _, .., var last] && last.Size > size)
            {
                if (!Verdict.FailsCheck(Rule.Of(own with { HasTheorem = false })))
                {
                    return null;
                }

                (verdict, shortfall) = (own.Order < 0 ? Verdict.Diverging : Verdict.Below, expected - own.Order);
                evidence = evidence with
                {
                    Samples =
                    [
                        .. own
                            .Samples.TakeLast(2)
                            .Select(sample => evidence.Finest with { Size = sample.Size, Error = sample.Error }),
                    ],
                };
            }
        }

        if (verdict == Verdict.Approaching)
        {
            return null;
        }

        string subject = evidence.Spec.Program is null ? "scheme" : "program";
        string found =
            $"At {evidence.Axis} = {evidence.Finest.Size} the {subject} has order {Wording.Order(expected - shortfall)}"
            + (shortfall > Rule.Sharpness ? "" : " and is falling");
        if (BuiltIn(evidence) is not var (name, control))
        {
            return new(
                verdict,
                Advice: $"{found}, short of {Wording.Order(expected)}; check the {subject}, and the order that is expected of it."
            );
        }

        // A control that is as late leaves the series to the diagnosers of the problem.
        return
            Continuation.Shortfall(control, evidence) >= shortfall - Rule.Doubt
            && shortfall > Rule.Sharpness
            && control.Order < control.Expected - Rule.Sharpness
            ? null
            : new(
                verdict,
                Cause.Method,
                $"{found}. On the same study {name} has {Wording.Order(control.Order)}, where {Wording.Order(control.Expected!.Value)} is predicted; "
                    + $"so look for the fault in the {subject}, or in the order that is expected of it."
            );
    }

    /// <summary>Says so where another term keeps a study from testing the order that a user claims.</summary>
    public static string? Untested(Evidence evidence)
    {
        TimeScheme scheme = evidence.Prediction.Scheme;
        double? claim = evidence.Finest.Point.ExpectedOrder
            ?? (
                scheme.IsOwn
                    ? (scheme with { Ceiling = double.PositiveInfinity }).BestOrder(evidence.Prediction.Alpha)
                    : null
            );
        return evidence.RefinesTime && evidence.Problem.Equation.Memory is not [] && claim > TimeScheme.MemoryOrder
            ? $"A memory term holds every scheme to order {TimeScheme.MemoryOrder}, so this study does not test the claim of {Wording.Order(claim.Value)}; take `memory` out for that."
            : null;
    }

    /// <summary>For a program that falls short by no more than the built-in scheme does.</summary>
    public static Judgement? AsLate(Evidence evidence) =>
        evidence.IsUsers && BuiltIn(evidence) is var (name, control)
            ? new(
                Verdict.Approaching,
                Advice: $"The order has not yet settled, and nor has that of {name}, {Wording.Order(control.Order)} for {Wording.Order(control.Expected!.Value)}; "
                    + $"go on to {Proposal.Doublings(evidence, 2 * evidence.Finest.Size).Overrides(evidence) ?? $"a larger {evidence.Axis}"}."
            )
            : null;

    /// <summary>
    /// Two meshes agree on a scheme that converges to the wrong solution, so it is first held to a smooth one that is known.
    /// </summary>
    private static Judgement? OfAnotherEquation(Evidence evidence, double expected)
    {
        const int Steps = 256;
        const double LeastOrder = 0.5;
        Problem smooth = ProblemText.Blank with
        {
            Derivatives = evidence.Spec.Problem.Formulas.Derivatives,
            Exact = Formula.ParseStandard("(t/T)^5*x*(1 - x)"),
        };
        SolveSpec control = Probes.Plain(evidence.Spec) with
        {
            Problem = new(smooth),
            Left = 0,
            Right = 1,
            Bottom = null,
            Top = null,
            Space = SpaceMethod.Differences,
            Projection = default,
            Intervals = 2,
            Reference = ErrorReference.Exact,
        };
        if (
            evidence.Controls.Solve(control with { Steps = Steps }) is not { Final.Max: var coarse }
            || evidence.Controls.Solve(control with { Steps = 2 * Steps }) is not { Final.Max: > 1e-9 and var fine }
        )
        {
            return null;
        }

        double order = Math.Log2(coarse / fine);
        return order >= LeastOrder * Math.Min(1, expected)
            ? null
            : new(
                evidence.Order < 0 ? Verdict.Diverging : Verdict.Below,
                Cause.Method,
                $"Even for a smooth solution, the scheme has order {Wording.Order(order)} at N = {2 * Steps}, so it seems to solve another equation; check its constants."
            );
    }

    /// <summary>The last pair of sizes, solved by the built-in scheme whose order is nearest; null where none can be.</summary>
    private static (string Name, ErrorSeries Control)? BuiltIn(Evidence evidence)
    {
        double alpha = evidence.Prediction.Alpha;
        double best = evidence.Prediction.Scheme.BestOrder(alpha) ?? 0;
        Point? twin = Enum.GetValues<Scheme>()
            .Select(evidence.Finest.Point.With)
            .Where(point => point.Problem is not null && Limits.Fault(Controls.OnSmallGrid(point.Spec)) is null)
            .MinBy(point =>
                (
                    point.Scheme.Name != evidence.Prediction.Scheme.Name,
                    Math.Abs(point.Scheme.BestOrder(alpha)!.Value - best),
                    point.Scheme.IsQuadrature != evidence.Prediction.Scheme.IsQuadrature
                )
            );
        if (
            twin is null
            || new Prediction(
                twin,
                evidence.Samples[0].Point,
                evidence.Series.RefinesSpace,
                evidence.Scale,
                evidence.Measure
            ).Order
                is not { } order
        )
        {
            return null;
        }

        ErrorSeries control = Continuation.Of(evidence, twin.Spec, order, until: errors => errors.Samples.Count == 2);
        return control.Samples.Count == 2 ? (twin.Scheme.Caption, control) : null;
    }
}
