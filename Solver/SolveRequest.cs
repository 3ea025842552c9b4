using System.Collections.ObjectModel;

namespace Subdiffusion.Solver;

/// <summary>How the history sum of the Caputo derivative is formed.</summary>
public enum HistoryMethod
{
    /// <summary>By a sum of exponentials, good to a relative 5e-13: O(log N) work and memory for each node and step.</summary>
    Fast,

    /// <summary>As the paper writes it: O(N) work and memory for each node and step.</summary>
    Direct,
}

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
}

/// <summary>One solve, completely described.</summary>
/// <param name="Problem">The equation and its data.</param>
/// <param name="Alpha">The order of the time derivative, 0 &lt; α &lt; 1.</param>
/// <param name="Mesh">The time levels. The last is the problem's T.</param>
/// <param name="Intervals">M ≥ 2, the number of equal intervals in space.</param>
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

    /// <summary>Whether to keep the error at each level, thinned to at most 500 levels.</summary>
    public bool KeepErrors { get; init; }

    /// <summary>Whether to keep the solution at 0 and at the first level after each tenth of T, thinned to at most 201 nodes.</summary>
    public bool KeepSolution { get; init; }
}
