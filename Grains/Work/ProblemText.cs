using System.Text.Json.Serialization;
using Subdiffusion.Solver;

namespace Subdiffusion.Grains.Work;

/// <summary>A side that is not a Dirichlet side.</summary>
internal sealed record SideText(SideKind Kind, string? Transfer);

internal sealed record DerivativeText(string Order, string? Weight);

/// <summary>A list that is compared by its items, so that equal problems are equal keys.</summary>
internal sealed class DerivativeList : List<DerivativeText>
{
    public override bool Equals(object? obj) => obj is DerivativeList other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);
}

/// <summary>
/// A problem's formulas in their standard spelling, and the kinds of its sides. It is part of a solve's id, so a
/// member added later is null wherever it has its default.
/// </summary>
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
    public string? BottomValue { get; init; }

    public string? TopValue { get; init; }

    public SideText? LeftSide { get; init; }

    public SideText? RightSide { get; init; }

    public SideText? BottomSide { get; init; }

    public SideText? TopSide { get; init; }

    public string? VelocityX { get; init; }

    public string? VelocityY { get; init; }

    public string? Nonlinear { get; init; }

    public DerivativeList? Derivatives { get; init; }

    [JsonIgnore]
    public bool IsLinear => Nonlinear is null;

    public static ProblemText Of(Problem problem) =>
        new(
            problem.Diffusivity.ToString(),
            problem.Reaction.ToString(),
            problem.Exact?.ToString(),
            problem.Source?.ToString(),
            problem.Initial?.ToString(),
            problem.LeftValue?.ToString(),
            problem.RightValue?.ToString()
        )
        {
            BottomValue = problem.BottomValue?.ToString(),
            TopValue = problem.TopValue?.ToString(),
            LeftSide = TextOf(problem.LeftSide),
            RightSide = TextOf(problem.RightSide),
            BottomSide = TextOf(problem.BottomSide),
            TopSide = TextOf(problem.TopSide),
            VelocityX = UnlessZero(problem.VelocityX),
            VelocityY = UnlessZero(problem.VelocityY),
            Nonlinear = UnlessZero(problem.Nonlinear),
            Derivatives = problem.Derivatives is { } terms ? [.. terms.Select(TextOf)] : null,
        };

    /// <summary>The problem on an interval, or on a rectangle if <paramref name="bottom"/> is given.</summary>
    public Problem On(double left, double right, double? bottom, double? top) =>
        new()
        {
            Left = left,
            Right = right,
            Bottom = bottom,
            Top = top,
            Diffusivity = SolveSpec.FormulaOf(Diffusivity),
            Reaction = SolveSpec.FormulaOf(Reaction),
            Exact = Optional(Exact),
            Source = Optional(Source),
            Initial = Optional(Initial),
            LeftValue = Optional(LeftValue),
            RightValue = Optional(RightValue),
            BottomValue = Optional(BottomValue),
            TopValue = Optional(TopValue),
            LeftSide = SideOf(LeftSide),
            RightSide = SideOf(RightSide),
            BottomSide = SideOf(BottomSide),
            TopSide = SideOf(TopSide),
            VelocityX = Optional(VelocityX),
            VelocityY = Optional(VelocityY),
            Nonlinear = Optional(Nonlinear),
            Derivatives = Derivatives?.ConvertAll(DerivativeOf),
        };

    private static string? UnlessZero(Formula? formula) =>
        formula is { Root.IsZero: false } ? formula.ToString() : null;

    private static SideText? TextOf(Side side) =>
        side.Kind == SideKind.Dirichlet ? null : new(side.Kind, side.Transfer?.ToString());

    private static DerivativeText TextOf(Derivative term) => new(term.Order.ToString(), term.Weight?.ToString());

    private static Formula? Optional(string? text) => text is null ? null : SolveSpec.FormulaOf(text);

    private static Side SideOf(SideText? side) =>
        side is null ? Side.Dirichlet : new(side.Kind, Optional(side.Transfer));

    private static Derivative DerivativeOf(DerivativeText term) =>
        new(SolveSpec.FormulaOf(term.Order), Optional(term.Weight));
}
