using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;
using static System.FormattableString;

namespace Subdiffusion.Grains.Work;

/// <summary>What adaptive steps, observations and snapshots go with, and how large they may be.</summary>
internal static class SimulationLimits
{
    public const int MostObservables = 16,
        MostSnapshots = 1000,
        MostValuesInASweep = 8_000_000;

    public static SpecFault? Fault(SolveSpec spec) =>
        OfAdaptiveSteps(spec)
        ?? OfObservables(spec)
        ?? OfSnapshots(spec)
        ?? (
            spec.Projection != Projection.Nodal && spec.Problem.HasNoise
                ? new SpecFault("projection", "`noise()` has values at the nodes alone; use `projection: nodal`")
                : null
        );

    public static SpecFault? OfProgram(SolveSpec spec) =>
        spec.Mesh == MeshKind.Adaptive
            ? new("mesh", "`mesh: adaptive` is for the built-in solver; a program is given its levels beforehand")
        : spec.Reference == ErrorReference.None
            ? new("reference", "`reference: none` is for the built-in solver; a program reports only its error")
        : null;

    /// <summary>About how many numbers it records.</summary>
    public static double Values(SolveSpec spec) => ObservedValues(spec) + SnapshotValues(spec);

    private static double ObservedValues(SolveSpec spec) =>
        spec.Observables is null ? 0 : (spec.Observables.Length + 1.0) * spec.LikelySteps;

    /// <summary>On a triangulation, each corner of each triangle is a row of the results.</summary>
    private static double SnapshotValues(SolveSpec spec)
    {
        if (spec.SnapshotTimes is null)
        {
            return 0;
        }

        double gaps = (spec.Space == SpaceMethod.P2 ? 2.0 : 1) * spec.Intervals;
        return spec.SnapshotTimes.Length
            * (
                spec.Problem.Formulas.Polygon is { } polygon
                    ? 3 * gaps * gaps * polygon.Triangulation.Triangles.Length
                    : Math.Pow(gaps + 1, spec.Dimension)
            );
    }

    private static SpecFault? OfAdaptiveSteps(SolveSpec spec)
    {
        if (spec is { Mesh: not MeshKind.Adaptive, Tolerance: null })
        {
            return null;
        }

        if (spec is not { Mesh: MeshKind.Adaptive, Tolerance: not null, Steps: 1 })
        {
            return new("mesh", "`mesh: adaptive` needs a `tolerance`; add one, such as `tolerance: 1e-3`");
        }

        IReadOnlyList<Derivative> terms = spec.Problem.Formulas.Derivatives ?? [];
        string? obstacle = spec switch
        {
            { Definition: not null } => "a scheme of your own; use `l1` or `fraccn`",
            { Scheme: not (Scheme.L1 or Scheme.FracCN) } =>
                $"the scheme `{spec.TimeScheme.Name}`; use `l1` or `fraccn`",
            { History: HistoryMethod.Direct } => "`history: direct`",
            { Diagnostics: true } => "`diagnostics`",
            { FineSteps: > 0 } =>
                "an `N` in `reference`, whose levels would not hold the chosen ones; use `reference: two-mesh`",
            { Linearization: Linearization.Extrapolated or Linearization.Lagged } =>
                "an `extrapolated` or `lagged` term; use `linearization: none` or `newton`",
            { Problem.Formulas.Memory: not null } => "`memory`",
            _ when terms.Any(term => term.From is not null) => "a distributed order",
            _ when terms.Any(term => term.Order.Uses("t")) => "an order that varies in t",
            _ when spec.HighestOrder() > 1 => "an order over 1",
            _ => null,
        };
        return obstacle is null ? null : new("mesh", $"`mesh: adaptive` does not go with {obstacle}");
    }

    private static SpecFault? OfObservables(SolveSpec spec)
    {
        if (spec.Observables is not { } quantities)
        {
            return null;
        }

        string? cause =
            quantities.Length > MostObservables
                ? $"there are more than the limit of {MostObservables} quantities to `observe`"
            : spec.Steps > Simulation.MostLevels(quantities.Length)
                ? Invariant(
                    $"N = {spec.Steps} levels with their times make {ObservedValues(spec):N0} numbers to `observe`, past the limit of {Simulation.MostValues:N0} for one solve; lower N, or observe less"
                )
            : quantities
                .Select(one => one.Point is { } point ? OfPoint(spec, point) : OfFormula(spec, one.Formula))
                .FirstOrDefault(fault => fault is not null);
        return cause is null ? null : new("observe", cause);
    }

    private static string? OfFormula(SolveSpec spec, string formula) =>
        Observable
            .Variables(2)
            .Except(Observable.Variables(spec.Dimension))
            .FirstOrDefault(SolveSpec.FormulaOf(formula).Uses)
            is { } name
            ? $"the observed `{formula}` has `{name}`, but the domain is an interval"
            : null;

    private static string? OfPoint(SolveSpec spec, double[] point)
    {
        if (point.Length != spec.Dimension)
        {
            return spec.Dimension == 1
                ? "on an interval, `at` is one number, such as `[0.5]`"
                : "in the plane, `at` is two numbers, such as `[0.5, 0.5]`";
        }

        bool isInside =
            point[0] >= spec.Left
            && point[0] <= spec.Right
            && (point is not [_, var y] || (y >= spec.Bottom && y <= spec.Top));
        if (isInside && spec.Problem.Formulas.Polygon?.Triangulation is { } mesh)
        {
            // A point on the boundary has a near neighbour inside.
            double reach = 1e-9 * (spec.Right - spec.Left);
            isInside = Enumerable
                .Range(0, 64)
                .Any(k => mesh.Contains(new(point[0] + reach * Math.Cos(k), point[1] + reach * Math.Sin(k))));
        }

        return isInside
            ? null
            : $"the point `at: [{string.Join(", ", point.Select(x => Invariant($"{x:G6}")))}]` is outside the domain";
    }

    private static SpecFault? OfSnapshots(SolveSpec spec)
    {
        if (spec.SnapshotTimes is not { } times)
        {
            return null;
        }

        string? cause =
            times.Length > MostSnapshots ? $"there are more than the limit of {MostSnapshots} `snapshots`"
            : Array.FindIndex(times, t => !(t >= 0 && t <= spec.FinalTime)) is >= 0 and var bad
                ? Invariant($"a snapshot is at t = {times[bad]}, but must be from 0 to T = {spec.FinalTime}")
            : !times.SequenceEqual(times.Order()) ? "the `snapshots` are out of order"
            : SnapshotValues(spec) > Simulation.MostValues
                ? Invariant(
                    $"with M = {spec.Intervals} the `snapshots` have {SnapshotValues(spec):N0} values, past the limit of {Simulation.MostValues:N0} for one solve; take fewer, or lower M"
                )
            : null;
        return cause is null ? null : new("snapshots", cause);
    }
}
