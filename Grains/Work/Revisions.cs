using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Grains.Work;

/// <summary>
/// Marks the solves that release 1.1.0 and those before it may have got wrong. The mark is part of the id, so these are
/// solved again and all others are reused. Changing who gets it changes released ids.
/// </summary>
internal static class Revisions
{
    /// <summary>Sweeps of an earlier protocol were submitted without marks.</summary>
    public const int FirstProtocol = 3;

    private const int Samples = 64;

    private static readonly Memo<ProblemKey, double> GreatestSlopes = new();

    public static SolveSpec Marked(SolveSpec spec)
    {
        try
        {
            bool revised =
                spec is { Definition: null, Program: null, Space: SpaceMethod.Differences or SpaceMethod.Spectral }
                && (CorrectsAJump(spec) || MayHaveSeveralRoots(spec));
            return spec.Revision == (revised ? 1 : 0) ? spec : spec with { Revision = revised ? 1 : 0 };
        }
        catch (SolveException)
        {
            // The solve fails in the same way under every release.
            return spec;
        }
    }

    /// <summary>The start correction took the Dirichlet nodes from the initial value.</summary>
    private static bool CorrectsAJump(SolveSpec spec)
    {
        if (spec.TimeScheme.Definition.Corrections is [])
        {
            return false;
        }

        var problem = new BoundProblem(spec.ToEquation());
        Region region = problem.Equation.Region;
        double size = region.SizeOf(problem.Initial.Formula!);
        return problem
            .Sides.Where(side => side.IsDirichlet)
            .Any(side =>
            {
                Field value = problem.StartValueOn(side);
                Coordinate along = region.Space.FirstOrDefault(other => other != side.Normal, side.Normal);
                return Enumerable
                    .Range(0, Samples + 1)
                    .Select(i =>
                        region.GenericPoint.With(along, along.At((double)i / Samples)).With(side.Normal, side.Position)
                    )
                    .Any(point =>
                        !(
                            Math.Abs(value.At(point.X, point.Y, 0) - problem.Initial.At(point.X, point.Y, 0))
                            <= 1e-13 * size
                        )
                    );
            });
    }

    /// <summary>Newton's method was undamped. A step has one root where g is entire, and c + ∂g/∂u stays under its shift.</summary>
    private static bool MayHaveSeveralRoots(SolveSpec spec)
    {
        if (spec.Problem.IsLinear || spec.Linearization != Linearization.None)
        {
            return false;
        }

        double slope = GreatestSlopes.Of(new ProblemKey(spec), () => GreatestSlope(spec.ToEquation()));
        double longestStep = spec.FinalTime * Math.Min(1, (spec.MeshFamily.UsesGamma ? spec.Gamma : 8) / spec.Steps);

        // Every scheme's shift is at least about q τ^−α.
        double shift = spec.Problem.Formulas.Derivatives?.Where(term => term.From is null)
            .Sum(term =>
                spec.OverTime(term.Weight ?? Formula.Of(1)).Min()
                * spec.OverTime(term.Order).Min(order => Math.Pow(longestStep, -order))
            )
            ?? Math.Pow(longestStep, -spec.Alpha);
        return !(slope < shift);
    }

    /// <summary>Of c + ∂g/∂u, for u within twice the size of the data; infinite where g has a barrier.</summary>
    private static double GreatestSlope(Equation equation)
    {
        Expr g = equation.Nonlinear ?? 0;
        if (StateBarriers.AreIn(g))
        {
            return double.PositiveInfinity;
        }

        // A slope in g carries the solution along, as in Burgers's equation, and adds no root.
        Region region = equation.Region;
        Expr known = equation.Exact ?? equation.Initial ?? 0;
        Expr slope = (equation.Reaction + g.Derivative(Expr.U)).Substitute(name =>
            name is "u_x" or "u_y" ? (Expr)0 : null
        );
        double reach =
            2
            * equation
                .Boundary.Select(side => side.ValueOnSide)
                .Append(known)
                .Append(equation.Exact is null ? equation.Source ?? 0 : 0)
                .Max(region.SizeOf);
        double[] states = [.. Enumerable.Range(0, Samples + 1).Select(i => reach * (2.0 * i / Samples - 1))];

        var tape = new Tape(slope, [Expr.X, Expr.Y, Expr.U]);
        var values = new double[states.Length];
        return region.GenericPoints.Max(point =>
        {
            tape.Evaluate(
                [
                    [.. states.Select(_ => point.X)],
                    [.. states.Select(_ => point.Y)],
                    states,
                ],
                0,
                point.T,
                values
            );
            return values.Max();
        });
    }
}
