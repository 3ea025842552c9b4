using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>A case with the file's axes and the overrides merged in; or an exclusion, with only its own.</summary>
internal sealed record Case(string? Label, Dictionary<AxisKind, Axis> Axes, Place Place)
{
    /// <summary>Whether each of its problems lists `derivatives`, and so needs no `alpha`.</summary>
    public bool ListsDerivatives =>
        Axes.GetValueOrDefault(Grains.Work.Axes.Problem)?.Choices.All(one => one is ProblemChoice { Orders: not [] })
        ?? false;

    /// <summary>Whether every point chooses its own steps, and so needs no `N`.</summary>
    public bool IsAdaptive =>
        Axes.GetValueOrDefault(Grains.Work.Axes.Mesh)
            ?.Choices.All(one => one is WordChoice { Word.Value: (int)MeshKind.Adaptive })
        ?? false;

    /// <summary>Whether every point is solved by a user's program, which needs neither a problem nor α.</summary>
    public bool RunsOnlyPrograms =>
        Axes.GetValueOrDefault(Grains.Work.Axes.Solver)?.Choices.All(one => one is WordChoice { Digest: not null })
        ?? false;
}

/// <summary>An axis of the user's own, and where it is first declared.</summary>
internal sealed record Parameter(NumberAxis Axis, Place Place);

/// <summary>
/// The value of `reference`: a word, or the size of one fine solve, where 0 stands for the point's own.
/// </summary>
internal sealed record Reference(ReferenceKind Kind, Place Place, int Steps = 0, int Intervals = 0);

internal enum ReferenceKind
{
    /// <summary>The exact solution where there is one, and otherwise two meshes.</summary>
    Default,
    Exact,
    TwoMesh,
    Fine,
    None,
}

/// <summary>How tables are printed.</summary>
internal readonly record struct TableStyle(bool OrdersOnFinerRow, bool Seconds);

/// <summary>A sweep file, read but not yet expanded.</summary>
internal sealed record SweepDefinition(SweepSource Source, Place Place)
{
    /// <summary>In the order of their names.</summary>
    public required Parameter[] Parameters { get; init; }

    public required Case[] Cases { get; init; }

    public required Case[] Exclusions { get; init; }

    public required ErrorMeasure Measure { get; init; }

    public required Reference Reference { get; init; }

    public TableStyle Table { get; init; }

    /// <summary>N or M; null where it is left to the axes.</summary>
    public NumberAxis? Refine { get; init; }

    public HistoryMethod History { get; init; }

    public Reduction Reduction { get; init; }

    public bool Diagnostics { get; init; }

    public Triangulation[] Meshes { get; init; } = [];

    public Quantity[] Quantities { get; init; } = [];

    public Placed[] Snapshots { get; init; } = [];

    /// <summary>Those of the quantities and the snapshots.</summary>
    public IEnumerable<Placed> SimulationFormulas => Quantities.SelectMany(one => one.Formulas).Concat(Snapshots);

    public bool KeepErrors { get; init; }

    public bool KeepSolution { get; init; }

    /// <summary>The order that is expected along the refined axis, in the place of any prediction.</summary>
    public Placed? Order { get; init; }

    /// <summary>The words that the file or the command line adds to an axis, numbered on from its own.</summary>
    public required ILookup<WordAxis, Word> OwnWords { get; init; }

    public bool RunsPrograms => OwnWords.Contains(Axes.Solver);

    /// <summary>False for a sweep that was submitted before solves had <see cref="Revisions"/>.</summary>
    public bool IsRevised { get; init; } = true;

    /// <summary>Every axis of this sweep, in the order of the columns.</summary>
    public AxisKind[] Columns => field ??= Axes.With(Parameters.Select(parameter => parameter.Axis));

    public Word WordOf(WordAxis axis, int value) =>
        value < axis.Words.Count ? axis.Words[value] : OwnWords[axis].ElementAt(value - axis.Words.Count);

    public SolveSpec Revised(SolveSpec spec) => IsRevised ? Revisions.Marked(spec) : spec;
}
