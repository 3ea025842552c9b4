namespace Subdiffusion.Solver;

/// <summary>
/// Four norms of the nodal error e, here as on an interval of differences; other grids have their own weights.
/// </summary>
/// <param name="H1">(Σ (e_i − e_{i−1})²/h)^½, which the paper's tables list.</param>
/// <param name="Energy">(Σ μ(x_{i−1/2}) (e_i − e_{i−1})²/h)^½, which the paper's text defines.</param>
/// <param name="L2">(h Σ e_i²)^½.</param>
/// <param name="Max">max |e_i|.</param>
public readonly record struct ErrorNorms(double H1, double Energy, double L2, double Max)
{
    internal bool IsFinite => double.IsFinite(H1 + Energy + L2 + Max);

    internal double this[Norm norm] =>
        norm switch
        {
            Norm.H1 => H1,
            Norm.Energy => Energy,
            Norm.L2 => L2,
            _ => Max,
        };

    /// <summary>The greater of the two in each norm.</summary>
    internal ErrorNorms AtLeast(ErrorNorms other) =>
        new(Math.Max(H1, other.H1), Math.Max(Energy, other.Energy), Math.Max(L2, other.L2), Math.Max(Max, other.Max));
}

internal enum Norm
{
    H1,
    Energy,
    L2,
    Max,
}

/// <summary>The error at one time level.</summary>
/// <param name="Level">n.</param>
/// <param name="Time">t_n.</param>
/// <param name="Error">Its norms.</param>
public sealed record LevelError(int Level, double Time, ErrorNorms Error);

/// <summary>The solution at one time level.</summary>
/// <param name="Level">n.</param>
/// <param name="Time">t_n.</param>
/// <param name="X">Nodes, including both ends.</param>
/// <param name="U">The computed values there.</param>
public sealed record Snapshot(int Level, double Time, IReadOnlyList<double> X, IReadOnlyList<double> U)
{
    /// <summary>
    /// On a rectangle, the nodes in y; U[j·X.Count + i] is then the value at (X[i], Y[j]). Null on an interval.
    /// </summary>
    public IReadOnlyList<double>? Y { get; init; }

    /// <summary>On a triangulation, three nodes for each triangle, counted from 0. X, Y and U then have an element for each node.</summary>
    public IReadOnlyList<int>? Triangles { get; init; }
}

/// <summary>What one solve found. Every number is finite, but that errors are NaN where there is no reference.</summary>
public sealed record SolveResult
{
    /// <summary>Each norm's maximum over the levels 1 to N.</summary>
    public required ErrorNorms Worst { get; init; }

    /// <summary>The norms at T.</summary>
    public required ErrorNorms Final { get; init; }

    /// <summary>The largest |u| at the first and the last level: the scale of the rounding errors.</summary>
    public required double SolutionSize { get; init; }

    /// <summary>
    /// As <see cref="Worst"/>, for the solution that the error is measured against, if that was asked for.
    /// </summary>
    public ErrorNorms? ReferenceWorst { get; init; }

    /// <summary>As <see cref="Final"/>, for that solution.</summary>
    public ErrorNorms? ReferenceFinal { get; init; }

    /// <summary>The size of the reduced basis; null on the full grid.</summary>
    public int? BasisSize { get; init; }

    /// <summary>Newton iterations in all steps; null for a linear problem.</summary>
    public long? Iterations { get; init; }

    /// <summary>
    /// The time of the solve, for comparing methods: without building a shared basis, or
    /// compiling, or a solve for <c>ErrorReference.Fine</c>, which would dwarf it.
    /// </summary>
    public double? MethodSeconds { get; init; }

    /// <summary>The time that its reduced basis took to build, whichever solve built it; null on the full grid.</summary>
    public double? BasisSeconds { get; init; }

    /// <summary>Doubts about the request, such as a source that does not fit the exact solution.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The errors by level, if they were to be kept.</summary>
    public required IReadOnlyList<LevelError> Errors { get; init; }

    /// <summary>The snapshots, if they were to be kept.</summary>
    public required IReadOnlyList<Snapshot> Snapshots { get; init; }

    /// <summary>Its observations, whole fields and chosen steps; null if it has none.</summary>
    internal Simulation? Simulation { get; init; }
}
