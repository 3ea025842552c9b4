using System.Collections.ObjectModel;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver;

/// <summary>What the error of a solve is measured against.</summary>
public enum ErrorReference
{
    /// <summary>The exact solution; without one, as <see cref="FinerInTime"/>.</summary>
    Exact,

    /// <summary>A solve on the nested mesh with twice the steps.</summary>
    FinerInTime,

    /// <summary>A solve with twice the intervals.</summary>
    FinerInSpace,

    /// <summary>A solve with twice the steps and twice the intervals.</summary>
    FinerInBoth,

    /// <summary>A solve on <see cref="SolveRequest.FineMesh"/> with <see cref="SolveRequest.FineIntervals"/>.</summary>
    Fine,

    /// <summary>Nothing: no error is measured, and no second solve runs.</summary>
    None,
}

/// <summary>How a step treats the nonlinear term g, with u* = u^{n−ν}.</summary>
public enum Linearization
{
    /// <summary>g(u*), by Newton's method to rounding.</summary>
    None,

    /// <summary>g(u^{n−1}) + g′(u^{n−1})(u* − u^{n−1}): one step of Newton's method.</summary>
    Newton,

    /// <summary>g of the line through u^{n−2} and u^{n−1}; g(u⁰) in the first step.</summary>
    Extrapolated,

    /// <summary>g(u^{n−1}), which is of first order.</summary>
    Lagged,
}

/// <summary>How space is discretised.</summary>
public enum SpaceMethod
{
    /// <summary>Second-order differences on equal intervals.</summary>
    Differences,

    /// <summary>Legendre–Gauss–Lobatto nodes of degree M, or M Fourier nodes in a periodic direction.</summary>
    Spectral,

    /// <summary>Compact differences of fourth order on equal intervals.</summary>
    Compact,

    /// <summary>Continuous linear elements.</summary>
    P1,

    /// <summary>Continuous quadratic elements.</summary>
    P2,
}

/// <summary>Whether a solve may step on a reduced basis, which gives the full grid's solution for less work.</summary>
public enum Reduction
{
    /// <summary>Where the problem allows it, it is cheaper, and its residual proves it accurate.</summary>
    Auto,

    /// <summary>Never.</summary>
    Off,
}

/// <summary>One solve, completely described.</summary>
/// <param name="Problem">The equation and its data.</param>
/// <param name="Alpha">
/// The order of the time derivative, 0 &lt; α ≤ 2. Where the problem lists its derivatives, it is only the value of
/// <c>alpha</c> in formulas.
/// </param>
/// <param name="Mesh">The time levels. The last is the problem's T.</param>
/// <param name="Intervals">M ≥ 2, the number of equal intervals in each direction, or the spectral degree.</param>
public sealed record SolveRequest(Problem Problem, double Alpha, TimeMesh Mesh, int Intervals)
{
    /// <summary>The scheme; L1 by default.</summary>
    public Scheme Scheme { get; init; }

    /// <summary>The values of the names in the problem's formulas, besides <c>alpha</c> and <c>T</c>.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The history; fast by default.</summary>
    public HistoryMethod History { get; init; }

    /// <summary>What the error is measured against; the exact solution by default.</summary>
    public ErrorReference Reference { get; init; }

    /// <summary>
    /// For <see cref="ErrorReference.Fine"/>: a mesh that holds every level of <see cref="Mesh"/>; by default that one.
    /// </summary>
    public TimeMesh? FineMesh { get; init; }

    /// <summary>
    /// For <see cref="ErrorReference.Fine"/>: M of the fine solve, for differences a multiple of
    /// <see cref="Intervals"/>; by default that number.
    /// </summary>
    public int? FineIntervals { get; init; }

    /// <summary>Whether to measure the reference solution too, as a relative error needs.</summary>
    public bool MeasureReference { get; init; }

    /// <summary>The treatment of the nonlinear term; Newton's method to rounding by default.</summary>
    public Linearization Linearization { get; init; }

    /// <summary>The discretisation of space; differences by default.</summary>
    public SpaceMethod Space { get; init; }

    /// <summary>Whether a reduced basis may be used. With the direct history it never is.</summary>
    public Reduction Reduction { get; init; }

    /// <summary>Whether to keep the error at each level, thinned to at most 500 levels.</summary>
    public bool KeepErrors { get; init; }

    /// <summary>
    /// Whether to keep the solution at 0 and at the first level after each tenth of T, thinned to at most 201 nodes, or
    /// 51 by 51.
    /// </summary>
    public bool KeepSolution { get; init; }

    /// <summary>A scheme in the place of <see cref="Scheme"/>.</summary>
    internal TimeScheme? OwnScheme { get; init; }

    /// <summary>How finite elements take the initial value and rate.</summary>
    internal Projection Projection { get; init; }

    /// <summary>The steps of all solves that share its reduced basis, over its own; 0 if that is not known.</summary>
    internal int Sharers { get; init; }

    /// <summary>If set, steps are chosen to keep the error in time under it, and <see cref="Mesh"/> gives only T.</summary>
    internal double? Tolerance { get; init; }

    internal IReadOnlyList<Observable> Observables { get; init; } = [];

    /// <summary>The times at which the whole solution is kept, in increasing order.</summary>
    internal IReadOnlyList<double> SnapshotTimes { get; init; } = [];

    /// <summary>Is told after each step about how much of the solve is done, from 0 to 1.</summary>
    internal Action<double>? Progress { get; init; }

    /// <summary>Whether it reads or steers the whole solution, or has no error that a reduced basis could be held to.</summary>
    internal bool NeedsFullGrid =>
        Tolerance is not null || Observables.Count + SnapshotTimes.Count > 0 || Reference == ErrorReference.None;

    internal TimeScheme TimeScheme => OwnScheme ?? SchemeList.Of(Scheme);
}

/// <summary>How a function enters a space of elements.</summary>
internal enum Projection
{
    /// <summary>By its values at the nodes.</summary>
    Nodal,

    /// <summary>As the nearest in L².</summary>
    L2,

    /// <summary>As the nearest in the energy norm.</summary>
    Ritz,
}
