using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>What the time and memory of a solve depend on, in its problem.</summary>
internal sealed record ProblemShape
{
    // At one node: arithmetic, and exp or the like, both vectorised; any other function; and the Mittag-Leffler function.
    private const double ArithmeticSeconds = 5e-10;
    private const double TranscendentalSeconds = 3e-9;
    private const double FunctionSeconds = 1.5e-8;
    private const double MittagLefflerSeconds = 5e-7;

    // The quadrature of a Caputo derivative takes about so many values of the formula, and as many of its rate.
    private const int QuadratureNodes = 220;

    // It is needed at about this share of the nodes of an ordinary grid.
    private const double SkeletonShare = 0.02;

    public int Dimension { get; init; } = 1;

    /// <summary>Those of a plane domain, before M divides them.</summary>
    public int Triangles { get; init; } = 2;

    /// <summary>Whether the tuned interval takes it, with differences.</summary>
    public bool IsTuned { get; init; }

    /// <summary>Whether a reduced basis takes it, measured against a finer solve.</summary>
    public bool Separates { get; init; }

    public bool HasExact { get; init; }

    public bool ExactSeparates { get; init; }

    /// <summary>Whether a step on a rectangle needs no iteration.</summary>
    public bool IsDirect { get; init; }

    public bool IsNonlinear { get; init; }

    /// <summary>Its derivatives, with each node of a distributed order.</summary>
    public int Terms { get; init; } = 1;

    /// <summary>One for the orders up to 1, two for each order over 1, and one for each memory term.</summary>
    public int Histories { get; init; } = 1;

    /// <summary>The products in its source.</summary>
    public int Sources { get; init; }

    /// <summary>The products in its sides' values. On the full grid they are no longer than a side.</summary>
    public int SideProducts { get; init; }

    /// <summary>The most vectors that its formulas take.</summary>
    public int Vectors { get; init; }

    /// <summary>What its formulas cost at each node and step.</summary>
    public double SecondsPerNode { get; init; }

    public static ProblemShape Of(BoundProblem problem)
    {
        // μ is held for each axis, by the step and by the monitor.
        IEnumerable<Field> diffusivities = problem.Diffusivity.Concat(problem.Diffusivity);
        Field[] changing =
        [
            problem.Source,
            .. problem.Exact is { } exact ? [exact] : Array.Empty<Field>(),
            .. diffusivities,
            problem.Reaction,
            .. problem.Velocity,
        ];
        int quadratures =
            problem.Derivatives.Count(term => term.Order is not Number { Value: 1 or 2 })
            + problem.Equation.Memory.Length;
        Expr? open = problem.Source.RestDerivative is null ? null : problem.Exact!.Formula;
        int skeletons = problem.Source.RestDerivative?.Integrands ?? 0;
        int nonlinearFormulas = problem.Equation.Nonlinear is null ? 0 : 2 + problem.Dimension;
        int keptParts = problem.Equation[Data.Nonlinear].Formula.HasSpace ? NodalFormula.MostKeptParts : 0;
        return new ProblemShape
        {
            Dimension = problem.Dimension,
            Triangles = problem.Equation.Region.Triangulation?.Triangles.Length ?? 2,
            IsTuned = IntervalSpace.Takes(problem),
            Separates = problem.Equation.Region.Triangulation is null && SeparatedData.Suits(problem),
            HasExact = problem.Exact is not null,
            ExactSeparates = problem.Exact is not { HasRest: true },
            IsDirect = GridEquation.IsSeparable(problem),
            Terms = problem.Derivatives.Length,
            Histories =
                (problem.Derivatives.All(term => term.IsWave) ? 0 : 1)
                + 2 * problem.Derivatives.Count(term => term.IsWave)
                + problem.Equation.Memory.Length,
            IsNonlinear = problem.Equation.Nonlinear is not null,
            Sources = problem.Source.Products.Count,
            SideProducts = problem
                .Sides.DistinctBy(side => side.Name)
                .Select(problem.ValueOn)
                .Distinct()
                .Sum(value => value.Products.Count),
            Vectors =
                changing.Append(problem.Initial).Sum(VectorsOf)
                + nonlinearFormulas * (3 + keptParts)
                + skeletons * (1 + NodalFormula.MostKeptParts + CrossApproximation.MostVectors),

            SecondsPerNode =
                changing.Sum(SecondsOf)
                + (
                    open is null
                        ? 0
                        : quadratures
                            * SkeletonShare
                            * QuadratureNodes
                            * (SecondsOf(open) + SecondsOf(open.Derivative(Expr.T)))
                ),
        };
    }

    private static int VectorsOf(Field field) =>
        field.Products.Count + (field.HasRest ? 1 + NodalFormula.MostKeptParts : 0);

    private static double SecondsOf(Field field) =>
        (field.Has(Variables.T) ? 1e-10 * field.Products.Count : 0) + SecondsOf(field.Rest);

    private static double SecondsOf(Expr formula) =>
        formula
            .Calls()
            .Where(call => call.HasSpace)
            .Sum(call =>
                call.Function switch
                {
                    { IsTranscendental: true } => TranscendentalSeconds,
                    { Vector: not null } => ArithmeticSeconds,
                    _ when call.Function == Functions.MittagLeffler => MittagLefflerSeconds,
                    _ => FunctionSeconds,
                }
            );
}
