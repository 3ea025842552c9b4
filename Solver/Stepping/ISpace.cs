using Subdiffusion.Solver.Grids;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Stepping;

/// <summary>What a space needs to know of level n.</summary>
/// <param name="Time">t_n.</param>
/// <param name="Offset">ν.</param>
/// <param name="OffsetTime">t_{n−ν}, at which the equation is taken.</param>
/// <param name="Leading">A₀, the weight of u^n − u^{n−1}.</param>
internal readonly record struct Level(double Time, double Offset, double OffsetTime, double Leading)
{
    /// <summary>A₀/(1 − ν), which the step's matrix adds to L_h.</summary>
    public double Shift => Leading / (1 - Offset);
}

/// <summary>
/// What a solution is measured against: the exact one, or a solve in a space of the same kind that is no coarser.
/// </summary>
internal sealed record Reference(Field? Exact, ISpace? Finer);

/// <summary>
/// Where the solution lives: something that samples the source, takes an implicit step, and measures an error. It
/// starts with u⁰. What the numbers in its vectors stand for is its own affair; the stepper and the history only add
/// them up.
/// </summary>
internal interface ISpace
{
    /// <summary>The grid whose discrete solution this is.</summary>
    Grid Grid { get; }

    /// <summary>The length of its vectors, a multiple of <see cref="Pack.Count"/>.</summary>
    int Width { get; }

    /// <summary>Doubts about the steps so far.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>Newton iterations so far; null for a linear problem.</summary>
    long? Iterations => null;

    /// <summary>Adds f(t).</summary>
    void AddSource(Combination forcing, double t);

    /// <summary>Adds share·(f(0) + g(u⁰) − L_h(0) u⁰), before the first step.</summary>
    void AddInitialRate(Combination forcing, double share);

    /// <summary>
    /// Solves A₀ d + L_h u^{n−ν} = g + forcing, where u^{n−ν} = u + (1 − ν) d, and adds d to u. It writes d to
    /// <paramref name="increment"/>, which may share memory with a term of the forcing.
    /// </summary>
    void Step(in Level level, Combination forcing, Pinned increment);

    /// <summary>Writes u at every node of the grid.</summary>
    void CopySolution(Span<double> values);

    /// <summary>Starts to measure reference − u, before the first step.</summary>
    IGauge ErrorGauge(Reference reference);

    /// <summary>Starts to measure the reference itself.</summary>
    IGauge SizeGauge(Reference reference);
}

/// <summary>Measures something at every level. A norm may be worked out only when it is asked for.</summary>
internal interface IGauge
{
    /// <summary>Takes in the level that the space, and a finer one, have just reached.</summary>
    void Record(double t);

    ErrorNorms Last();

    /// <summary>Each norm's maximum over the levels so far.</summary>
    ErrorNorms Worst();
}
