using System.Numerics;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Judging;

/// <summary>A change to a study that advice offers. Whatever is null stays as it is.</summary>
internal sealed record Proposal
{
    public double[]? Steps { get; init; }

    public double[]? Intervals { get; init; }

    public double? Gamma { get; init; }

    public Scheme? Scheme { get; init; }

    public MeshKind? Mesh { get; init; }

    public SpaceMethod? Space { get; init; }

    /// <summary>These values of the refined axis.</summary>
    public static Proposal Sizes(Evidence evidence, params double[] sizes) =>
        evidence.Series.RefinesSpace ? new() { Intervals = sizes } : new() { Steps = sizes };

    /// <summary>Three doublings of the refined axis.</summary>
    public static Proposal Doublings(Evidence evidence, double first) => Sizes(evidence, first, 2 * first, 4 * first);

    /// <summary>
    /// As overrides that can be pasted, with whatever else the sweep needs to take them.
    /// Null if they would change nothing, or pass a limit.
    /// </summary>
    public string? Overrides(Evidence evidence)
    {
        SolveSpec spec = evidence.Spec;
        string?[] changes =
        [
            Gamma is { } gamma && gamma != evidence.Finest.Point.Gamma ? Wording.Set("gamma", gamma) : null,
            Scheme is { } scheme && (scheme != spec.Scheme || spec.Definition is not null)
                ? $"`scheme={SchemeList.Of(scheme).Name}`"
                : null,
            Mesh is { } mesh && mesh != spec.Mesh ? $"`mesh={MeshList.Of(mesh).Name}`" : null,
            Space is { } space && space != spec.Space ? $"`space={SpaceList.Of(space).Name}`" : null,
            IsNew(Steps, sample => sample.Point.N) ? Wording.Set("N", Steps!) : null,
            IsNew(Intervals, sample => sample.Point.M) ? Wording.Set("M", Intervals!) : null,
        ];
        if (changes.All(change => change is null) || Applied(evidence, spec) is not { } changed)
        {
            return null;
        }

        // The sweep's other schemes and spaces may refuse what suits this one.
        Point[] refusing = [.. evidence.Kinds.Where(other => Applied(evidence, other.Spec) is null)];
        string?[] needed =
        [
            refusing.Any(other => other.Scheme.Name != evidence.Finest.Point.Scheme.Name) && changes[1] is null
                ? $"`scheme={evidence.Finest.Point.Scheme.Name}`"
                : null,
            refusing.Any(other => other.Spec.Space != spec.Space) && changes[3] is null
                ? $"`space={spec.SpaceFamily.Name}`"
                : null,
            (changed.FineSteps, changed.FineIntervals) == (spec.FineSteps, spec.FineIntervals)
                ? null
                : Reference(changed),
        ];
        return string.Join(" and ", changes.Concat(needed).OfType<string>());

        bool IsNew(double[]? sizes, Func<SolvedPoint, double> size) =>
            sizes is not null && !sizes.SequenceEqual(evidence.Samples.Select(size).Distinct());
    }

    /// <summary>The finest solve of the changed study; null if it passes a limit.</summary>
    public SolveSpec? Applied(Evidence evidence, SolveSpec spec)
    {
        double steps = Steps?.Max()
            ?? spec.Steps
                * Math.Pow(
                    (Intervals?.Max() ?? spec.Intervals) / spec.Intervals,
                    evidence.Series.RefinesSpace ? evidence.Prediction.Tie : 0
                );
        double intervals = Intervals?.Max()
            ?? spec.Intervals
                * Math.Pow(steps / spec.Steps, evidence.Series.RefinesSpace ? 0 : evidence.Prediction.Tie);
        if (!(steps <= Limits.MaxSteps && intervals <= Limits.MaxIntervals))
        {
            return null;
        }

        SolveSpec changed = spec with
        {
            Steps = (int)Math.Round(steps),
            Intervals = (int)Math.Round(intervals),
            Gamma = Gamma ?? spec.Gamma,
            Scheme = Scheme ?? spec.Scheme,
            Definition = Scheme is null ? spec.Definition : null,
            Mesh = Mesh ?? spec.Mesh,
            Space = Space ?? spec.Space,
        };
        changed = changed with
        {
            FineSteps = Holding(
                spec.FineSteps,
                Steps ?? [.. evidence.Samples.Select(sample => sample.Point.N), changed.Steps],
                changed.Steps > spec.Steps
            ),
            FineIntervals = Holding(
                spec.FineIntervals,
                Intervals ?? [.. evidence.Samples.Select(sample => sample.Point.M), changed.Intervals],
                changed.Intervals > spec.Intervals || changed.Space != spec.Space
            ),
        };
        return Limits.Fault(changed) is null ? changed : null;
    }

    /// <summary>A fine solve's size that holds these: its own if that does, and else four times their common multiple.</summary>
    private static int Holding(int fine, double[] sizes, bool mayPass)
    {
        if (fine == 0 || (sizes.All(size => fine % size == 0 && fine > size) && !(mayPass && fine < 4 * sizes.Max())))
        {
            return fine;
        }

        BigInteger multiple = sizes.Aggregate(BigInteger.One, (common, size) =>
            common * (long)size / BigInteger.GreatestCommonDivisor(common, (long)size)
        );
        return (int)BigInteger.Min(int.MaxValue, 4 * multiple);
    }

    private static string Reference(SolveSpec spec) =>
        spec switch
        {
            { FineIntervals: 0 } => $"`reference={{N: {spec.FineSteps}}}`",
            { FineSteps: 0 } => $"`reference={{M: {spec.FineIntervals}}}`",
            _ => $"`reference={{N: {spec.FineSteps}, M: {spec.FineIntervals}}}`",
        };
}
