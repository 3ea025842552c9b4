using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;
using static System.FormattableString;

namespace Subdiffusion.Grains.Work;

/// <summary>What is wrong with a solve, and the key of the sweep file that it goes back to.</summary>
internal sealed record SpecFault(string Key, string Cause);

/// <summary>What a solve may ask for. The client checks a sweep file against this, and each silo its work.</summary>
internal static class Limits
{
    public const int MaxSteps = 100_000_000,
        MaxIntervals = 10_000_000,
        MaxDerivatives = 16,
        MaxPoints = 1_000_000;
    public const long MaxBytes = 8_000_000_000;

    private static readonly Memo<(ProblemKey, SpaceMethod, Projection), string?> SpaceRefusals = new();
    private static readonly Bounds FinalTime = new(1e-100, 1e100, "must be positive, from 1e-100 to 1e100");

    /// <summary>The first thing wrong with a solve. Each check may assume that those before it have passed.</summary>
    public static SpecFault? Fault(SolveSpec spec) =>
        spec.Program is not null
            ? OfAxes(spec) ?? SimulationLimits.OfProgram(spec) ?? OfMesh(spec)
            : OfAxes(spec)
                ?? OfDomain(spec)
                ?? TermLimits.Fault(spec)
                ?? SimulationLimits.Fault(spec)
                ?? OfFineSolve(spec)
                ?? OfMesh(spec)
                ?? OfScheme(spec)
                ?? OfSpace(spec)
                ?? OfSize(spec);

    /// <summary>Whether a fine solve, if there is one, holds every time level of this one.</summary>
    public static bool NestsInTime(SolveSpec spec) => spec.FineSteps % spec.Steps == 0;

    /// <summary>The same for the nodes.</summary>
    public static bool NestsInSpace(SolveSpec spec) =>
        spec.FineIntervals == 0 || spec.SpaceFamily.Nests(spec.Intervals, spec.FineIntervals);

    private static SpecFault? OfAxes(SolveSpec spec)
    {
        foreach (AxisKind axis in Axes.All)
        {
            if (axis.InSpec?.Invoke(spec) is { } value && axis.Fault(value) is { } cause)
            {
                return new(axis.Title, cause);
            }
        }

        if (spec.Intervals < spec.LeastIntervals)
        {
            return new("M", Bounds.Count(spec.LeastIntervals, MaxIntervals).Fault("M", spec.Intervals)!);
        }

        return FinalTime.Fault("T", spec.FinalTime) is { } fault ? new("T", fault) : null;
    }

    private static SpecFault? OfDomain(SolveSpec spec)
    {
        if (!IsInterval(spec.Left, spec.Right))
        {
            string ends = Invariant($"[{spec.Left}, {spec.Right}]");
            return new("domain", $"the domain is {ends}, but must be finite, with its left end first");
        }

        if ((spec.Bottom ?? spec.Top) is not null && !IsInterval(spec.Bottom, spec.Top))
        {
            string ends = Invariant($"[{spec.Bottom}, {spec.Top}]");
            return new("domain", $"the domain in y is {ends}, but must be finite, with its lower end first");
        }

        return null;

        static bool IsInterval(double? low, double? high) => high - low is > 0 and < double.PositiveInfinity;
    }

    private static SpecFault? OfFineSolve(SolveSpec spec)
    {
        bool fits = spec.FineSteps is >= 0 and <= MaxSteps && spec.FineIntervals is >= 0 and <= MaxIntervals;
        return fits && NestsInTime(spec) && NestsInSpace(spec)
            ? null
            : new("reference", "the fine solve must be within the limits, and contain this one's levels and nodes");
    }

    private static SpecFault? OfMesh(SolveSpec spec)
    {
        if (spec.MeshFamily.UsesGradedUntil && !(spec.GradedUntil >= 0 && spec.GradedUntil <= spec.FinalTime))
        {
            return new("T0", Invariant($"T0 is {spec.GradedUntil}, but must be at most T = {spec.FinalTime}"));
        }

        // The solve that this one is measured against has the shorter first step.
        bool halved = spec.Reference is ErrorReference.FinerInTime or ErrorReference.FinerInBoth;
        double refinement = halved ? 2 : Math.Max(1, spec.FineSteps / spec.Steps);
        if (
            spec.MeshFamily.UsesGamma
            && !(
                spec.MeshFamily.FirstStep(spec.MeshSettings) * Math.Pow(refinement, -spec.Gamma)
                >= TimeMesh.ShortestStep
            )
        )
        {
            return new(
                "gamma",
                Invariant($"with gamma = {spec.Gamma} and N = {spec.Steps} the first step t₁ underflows ")
                    + Invariant($"(the limit is {TimeMesh.ShortestStep:0e0}); lower gamma or N")
            );
        }

        return null;
    }

    private static SpecFault? OfScheme(SolveSpec spec)
    {
        if (spec.Definition?.Fault() is { } fault)
        {
            return new("scheme", fault);
        }

        TimeScheme scheme = spec.TimeScheme;

        // A distributed order counts as several.
        IReadOnlyList<Derivative> terms = spec.Problem.Formulas.Derivatives ?? [];
        bool orderVaries = terms.Any(term => term.Order.Uses("t") || term.From?.Uses("t") == true);
        if (
            scheme.RefuseDerivatives(
                terms.Sum(term => term.From is null ? 1 : 2),
                orderVaries,
                spec.HighestOrder() > 1
            ) is
            { } refusal
        )
        {
            return new("scheme", refusal);
        }

        if (scheme.IsOwn && OfOwnFormulas(spec) is { } wrong)
        {
            return new("scheme", wrong);
        }

        return scheme.RefuseUnequalSteps() is { } why && !spec.MeshFamily.HasEqualSteps(spec.MeshSettings)
            ? new("scheme", $"{why}. Beside other schemes, `gamma: gamma_opt` grades only theirs")
            : null;
    }

    private static string? OfOwnFormulas(SolveSpec spec)
    {
        TimeScheme scheme = spec.TimeScheme.Until(spec.FinalTime);
        IEnumerable<double?> orders = spec.Problem.Formulas.Derivatives?.Select(term =>
            term.Order.Uses("t")
                ? (double?)null
                : SampledDerivative.InRange(TimeScheme.Halved(spec.OverTime(term.Order).First()))
        )
            ?? [TimeScheme.Halved(spec.Alpha)];
        return orders.Select(scheme.FormulaFault).FirstOrDefault(fault => fault is not null);
    }

    private static SpecFault? OfSpace(SolveSpec spec)
    {
        // The grids take any other problem, and binding a million of those would take long.
        if (
            spec is
            {
                Space: SpaceMethod.Differences or SpaceMethod.Spectral,
                Problem.Formulas: { Polygon: null, DiffusivityXY: null }
            }
        )
        {
            return null;
        }

        string? refusal = SpaceRefusals.Of((new(spec), spec.Space, spec.Projection), () => SpaceRefusal(spec));
        return refusal is null ? null : new("space", refusal);
    }

    private static string? SpaceRefusal(SolveSpec spec)
    {
        try
        {
            Equation equation = spec.ToEquation();
            if (spec.SpaceFamily.Refusal(equation) is { } why)
            {
                return $"`space: {spec.SpaceFamily.Name}` {why}";
            }

            BoundDatum[] projected =
                spec.Projection == Projection.Ritz ? [equation[Data.Initial], equation[Data.InitialRate]] : [];
            return
                new DataFeatures(projected, equation.Region).Breaks.Find(rough =>
                    rough.Break is { IsJump: true, AtEnd: false }
                )
                    is { } jump
                ? $"`projection: ritz` needs a gradient, but {jump.Description}; take `l2`"
                : null;
        }
        catch (SolveException)
        { // The solve fails at once, and says why.
            return null;
        }
    }

    private static SpecFault? OfSize(SolveSpec spec)
    {
        int intervals = Math.Max(spec.Intervals, spec.FineIntervals);
        SpaceFamily space = spec.SpaceFamily;
        if (intervals > space.LargestSize)
        {
            return new(
                spec.Intervals > space.LargestSize ? "M" : "reference",
                $"M is {intervals}, past the limit of {space.LargestSize} for `space: {space.Name}`; "
                    + $"near {space.DefaultSize(spec.Dimension)} mostly does"
            );
        }

        long bytes = SolveCost.Of(spec).Bytes;
        if (bytes <= MaxBytes)
        {
            return null;
        }

        string grid = spec is { Dimension: 2, Problem.Formulas.Polygon: null } ? " in each direction" : "";
        string fine = spec.Reference == ErrorReference.Fine ? " with their fine solve" : "";
        string history =
            spec.Definition is not null ? " or N, since a scheme of your own keeps every level"
            : spec.History == HistoryMethod.Direct ? ", or use `history: fast`"
            : "";
        return new(
            spec.FineIntervals > spec.Intervals ? "reference" : "M",
            Invariant($"N = {spec.Steps} and M = {spec.Intervals}{grid} need {bytes / 1e9:F1} GB{fine}, ")
                + Invariant($"past the limit of {MaxBytes / 1e9} GB for one solve; lower M{history}")
        );
    }
}
