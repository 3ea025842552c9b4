using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Solver.Space;

/// <summary>One way of discretising space, with its size M left open. Nothing outside it knows its nodes or its orders.</summary>
internal abstract class SpaceFamily
{
    /// <summary>As sweep files and result columns spell it.</summary>
    public abstract string Name { get; }

    public virtual int LargestSize => int.MaxValue;

    /// <summary>Whether its error falls exponentially in M, which takes smooth data.</summary>
    public bool IsSpectral => double.IsInfinity(Order(Norm.L2));

    /// <summary>Whether the space with one M lies within that with another only where the first divides the second.</summary>
    public virtual bool NestsByDivision => true;

    /// <summary>Whether it takes the reduced basis that the solves of a sweep share.</summary>
    public virtual bool SharesBases => true;

    /// <summary>Why it cannot take an equation, as in "takes no velocity"; null if it can.</summary>
    public virtual string? Refusal(Equation equation) =>
        equation.Region.Triangulation is not null ? "needs an interval or a rectangle; triangles take `p1` or `p2`"
        : !equation[Data.Diffusivity, 2].Formula.IsZero ? "takes no mixed entry in `diffusivity`; `p1` and `p2` do"
        : null;

    public abstract int DefaultSize(int dimension);

    /// <summary>The order along M for a smooth solution; infinite if it has every order.</summary>
    public abstract double Order(Norm norm);

    /// <summary>Whether a solution with the finer M can be read wherever one with the coarser has a value.</summary>
    public bool Nests(int coarse, int fine) => fine >= coarse && (!NestsByDivision || fine % coarse == 0);

    /// <summary>The gap between the nodes at a place.</summary>
    public virtual double Spacing(Coordinate along, double place, int size) => along.Length / size;

    /// <summary>About the most that a derivative magnifies a vector by, on a domain of length 1: the inverse inequality.</summary>
    public virtual double InverseConstant(int size) => size;

    /// <summary>What a linear solve takes, for <see cref="Workload"/>.</summary>
    public abstract SolverCost Cost(ProblemShape shape, double size);

    /// <summary>Runs the loop in the fastest space of this family that takes the problem.</summary>
    public abstract SolveResult Solve(SolveRequest request, BoundProblem problem, TimeLoop loop);
}

/// <summary>What a family's step takes, beyond the history and the formulas.</summary>
/// <param name="Nodes">The length of a vector.</param>
/// <param name="Seconds">One linear solve, or one application of the preconditioner.</param>
/// <param name="Vectors">The work vectors of a step.</param>
internal readonly record struct SolverCost(double Nodes, double Seconds, double Vectors)
{
    public double MatrixBytes { get; init; }

    /// <summary>Building its matrices; null where that is as for a grid.</summary>
    public double? SetUpSeconds { get; init; }

    /// <summary>Whether the step is fused with the passes over the vectors, as on the tuned interval.</summary>
    public bool IsFused { get; init; }
}

/// <summary>Every family of spaces.</summary>
internal static class SpaceList
{
    /// <summary>In the order of <see cref="SpaceMethod"/>. The first is the default.</summary>
    public static IReadOnlyList<SpaceFamily> All { get; } =
    [new Differences(), new Spectral(), new CompactFamily(), new ElementFamily(1), new ElementFamily(2)];

    public static SpaceFamily Of(SpaceMethod method) => All[(int)method];
}
