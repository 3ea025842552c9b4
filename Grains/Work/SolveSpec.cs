using System.Collections.Concurrent;
using Subdiffusion.Solver;

namespace Subdiffusion.Grains.Work;

internal enum MeshKind
{
    Graded,
    InitiallyGraded,
    Random,
    Map,
}

/// <summary>A problem's formulas in their standard spelling.</summary>
internal sealed record ProblemText(
    string Diffusivity,
    string Reaction,
    string? Exact,
    string? Source,
    string? Initial,
    string? LeftValue,
    string? RightValue
)
{
    public static ProblemText Of(Problem p) =>
        new(
            p.Diffusivity.ToString(),
            p.Reaction.ToString(),
            p.Exact?.ToString(),
            p.Source?.ToString(),
            p.Initial?.ToString(),
            p.LeftValue?.ToString(),
            p.RightValue?.ToString()
        );
}

/// <summary>
/// All that affects the result of a solve, and nothing else: what a mesh or a formula does not use is left out.
/// Its JSON is hashed into the solve's id, so a member added later must default to being absent.
/// </summary>
internal sealed record SolveSpec
{
    /// <summary>Raised whenever a change to the solver moves results by more than rounding, so that stored solves are not mistaken for new ones.</summary>
    public const int CurrentNumerics = 1;

    // The points of a sweep share a few formulas, and parsing them would take longer than a tiny solve.
    private static readonly ConcurrentDictionary<string, Formula> Parsed = new();

    public int Numerics { get; init; }

    public required ProblemText Problem { get; init; }

    public double Left { get; init; }

    public double Right { get; init; }

    public double FinalTime { get; init; }

    /// <summary>The axes and parameters that the formulas name, in ordinal order.</summary>
    public Dictionary<string, double>? Values { get; init; }

    public Scheme Scheme { get; init; }

    public double Alpha { get; init; }

    public MeshKind Mesh { get; init; }

    public string? Map { get; init; }

    public double Gamma { get; init; }

    public double GradedUntil { get; init; }

    public long Seed { get; init; }

    public int Steps { get; init; }

    public int Intervals { get; init; }

    public HistoryMethod History { get; init; }

    public ErrorReference Reference { get; init; }

    public bool Diagnostics { get; init; }

    /// <summary>The σ of the diagnostics' test function.</summary>
    public double? DiagnosticSigma { get; init; }

    public bool KeepErrors { get; init; }

    public bool KeepSolution { get; init; }

    public static Formula FormulaOf(string text)
    {
        if (!Parsed.ContainsKey(text) && Parsed.Count > 1000)
        {
            Parsed.Clear();
        }

        return Parsed.GetOrAdd(text, Formula.ParseStandard);
    }

    public SolveRequest ToRequest()
    {
        var problem = new Problem
        {
            Left = Left,
            Right = Right,
            Diffusivity = FormulaOf(Problem.Diffusivity),
            Reaction = FormulaOf(Problem.Reaction),
            Exact = Optional(Problem.Exact),
            Source = Optional(Problem.Source),
            Initial = Optional(Problem.Initial),
            LeftValue = Optional(Problem.LeftValue),
            RightValue = Optional(Problem.RightValue),
        };
        Dictionary<string, double> values = new(Values ?? []) { ["alpha"] = Alpha };
        TimeMesh mesh = Mesh switch
        {
            MeshKind.Graded => TimeMesh.Graded(Steps, Gamma, FinalTime),
            MeshKind.InitiallyGraded => TimeMesh.InitiallyGraded(Steps, Gamma, FinalTime, GradedUntil),
            MeshKind.Random => TimeMesh.Random(Steps, Gamma, Seed, FinalTime, GradedUntil),
            _ => TimeMesh.Mapped(Steps, FormulaOf(Map ?? ""), FinalTime, values),
        };
        return new(problem, Alpha, mesh, Intervals)
        {
            Scheme = Scheme,
            Parameters = values,
            History = History,
            Reference = Reference,
            KeepErrors = KeepErrors,
            KeepSolution = KeepSolution,
        };

        static Formula? Optional(string? text) => text is null ? null : FormulaOf(text);
    }
}
