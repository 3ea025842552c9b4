using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>What a space needs to know of level n.</summary>
/// <param name="Time">t_n.</param>
/// <param name="Offset">ν.</param>
/// <param name="OffsetTime">t_{n−ν}, at which the equation is taken.</param>
/// <param name="Leading">A₀, the weight of u^n − u^{n−1}.</param>
internal readonly record struct Level(double Time, double Offset, double OffsetTime, double Leading)
{
    /// <summary>The memory terms whose weights vary in space; null if there are none.</summary>
    public IReadOnlyList<LocalMemory>? Memory { get; init; }

    /// <summary>t_{n−1}, if the source is ν f(t_{n−1}) + (1 − ν) f(t_n); null if it is f(t_{n−ν}).</summary>
    public double? EarlierSourceTime { get; init; }

    /// <summary>The share of f(0) + g(u⁰) − L_h(0) u⁰ that is added to f.</summary>
    public double Correction { get; init; }

    /// <summary>A₀/(1 − ν), which the step's matrix adds to L_h.</summary>
    public double Shift => Leading / (1 - Offset);
}

/// <summary>A term weight(x, y, t_{n−ν})·(leading·(u^n − u^{n−1}) − past) on the left of a step.</summary>
internal sealed record LocalMemory(Expr Weight, double Leading, Pinned Past);

/// <summary>
/// What a solution is measured against: the exact one, or a solve in a space of the same kind that is no coarser.
/// </summary>
internal sealed record Reference(Field? Exact, ISpace? Finer);

/// <summary>
/// Where the solution lives: something that takes an implicit step and measures an error. It
/// starts with u⁰. Its vectors hold the coefficients of any basis; the stepper and the history only add
/// them up.
/// </summary>
internal interface ISpace
{
    /// <summary>The length of its vectors, a multiple of <see cref="Pack.Count"/>.</summary>
    int Width { get; }

    /// <summary>Doubts about the steps so far.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>Newton iterations so far; null for a linear problem.</summary>
    long? Iterations => null;

    /// <summary>
    /// Solves M (A₀ d − past) + L_h u^{n−ν} = g + f, where M is the space's mass operator and u^{n−ν} = u + (1 − ν) d, and adds d to u.
    /// It may add terms to <paramref name="past"/>, and writes d to <paramref name="increment"/>, which may share memory with one.
    /// </summary>
    void Step(in Level level, Combination past, Pinned increment);

    /// <summary>The largest |u| at a node.</summary>
    double SolutionSize();

    /// <summary>A field at t = 0 as a new vector of this space, taken as the initial value is.</summary>
    Pinned StartVector(Field field);

    /// <summary>u as it is now, thinned to a bounded size.</summary>
    Snapshot Snapshot(int level, double t);

    /// <summary>Starts to measure reference − u, before the first step.</summary>
    IErrorMonitor MonitorError(Reference reference);

    /// <summary>Starts to measure the reference itself.</summary>
    IErrorMonitor MonitorReference(Reference reference);
}

/// <summary>Measures something at every level. A norm may be worked out only when it is asked for.</summary>
internal interface IErrorMonitor
{
    /// <summary>Takes in the level that the space, and a finer one, have just reached.</summary>
    void Record(double t);

    ErrorNorms Last();

    /// <summary>Each norm's maximum over the levels so far.</summary>
    ErrorNorms Worst();
}
