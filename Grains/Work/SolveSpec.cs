using System.Text.Json.Serialization;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Grains.Work;

/// <summary>
/// All that affects the result of a solve, and nothing else: what a mesh or a formula does not use is left out.
/// Its JSON is hashed into the solve's id, so a member added later must default to being absent.
/// </summary>
internal sealed record SolveSpec
{
    /// <summary>
    /// Raised whenever a change to the solver moves results by more than rounding, so that stored solves are not
    /// mistaken for new ones.
    /// </summary>
    public const int CurrentNumerics = 1;

    private const JsonIgnoreCondition AbsentByDefault = JsonIgnoreCondition.WhenWritingDefault;

    // The points of a sweep share a few formulas, and parsing them would take longer than a tiny solve.
    private static readonly Memo<string, Formula> Parsed = new();

    public int Numerics { get; init; }

    public required ProblemText Problem { get; init; }

    public double Left { get; init; }

    public double Right { get; init; }

    /// <summary>Null on an interval.</summary>
    public double? Bottom { get; init; }

    public double? Top { get; init; }

    public double FinalTime { get; init; }

    /// <summary>The axes and parameters that the formulas name, in ordinal order.</summary>
    public Dictionary<string, double>? Values { get; init; }

    public Scheme Scheme { get; init; }

    /// <summary>0 where the problem lists its derivatives, and no formula names it.</summary>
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

    [JsonIgnore(Condition = AbsentByDefault)]
    public Linearization Linearization { get; init; }

    [JsonIgnore(Condition = AbsentByDefault)]
    public SpaceMethod Space { get; init; }

    [JsonIgnore(Condition = AbsentByDefault)]
    public Reduction Reduction { get; init; }

    /// <summary>N of the solve of <see cref="ErrorReference.Fine"/>; 0 for this solve's own.</summary>
    [JsonIgnore(Condition = AbsentByDefault)]
    public int FineSteps { get; init; }

    /// <summary>M of that solve; 0 for this solve's own.</summary>
    [JsonIgnore(Condition = AbsentByDefault)]
    public int FineIntervals { get; init; }

    [JsonIgnore(Condition = AbsentByDefault)]
    public bool MeasureReference { get; init; }

    /// <summary>See <see cref="Revisions"/>.</summary>
    [JsonIgnore(Condition = AbsentByDefault)]
    public int Revision { get; init; }

    /// <summary>A user's own scheme, in the place of <see cref="Scheme"/>.</summary>
    public SchemeDefinition? Definition { get; init; }

    /// <summary>A user's program, in the place of our solver.</summary>
    public ProgramCall? Program { get; init; }

    [JsonIgnore(Condition = AbsentByDefault)]
    public Projection Projection { get; init; }

    /// <summary>For adaptive steps. <see cref="Steps"/> is then 1.</summary>
    public double? Tolerance { get; init; }

    public Observable[]? Observables { get; init; }

    /// <summary>In increasing order.</summary>
    public double[]? SnapshotTimes { get; init; }

    /// <summary>See <see cref="WorkItem.Sharers"/>. It is no part of the id.</summary>
    [JsonIgnore]
    public int Sharers { get; init; }

    [JsonIgnore]
    public int Dimension => Bottom is null ? 1 : 2;

    /// <summary>The least M. A triangulation can be used undivided.</summary>
    [JsonIgnore]
    public int LeastIntervals => Problem.Formulas.Polygon is null ? 2 : 1;

    /// <summary>N; for adaptive steps a guess, for a solution of size 1.</summary>
    [JsonIgnore]
    public int LikelySteps =>
        Tolerance is { } tolerance
            ? (int)
                Math.Clamp(
                    2
                        * Math.Pow(
                            tolerance / Math.Max(1, FinalTime * (Right - Left)),
                            -1 / (TimeScheme.BestOrder(HighestOrder()) ?? 1)
                        ),
                    4,
                    1e5
                )
            : Steps;

    [JsonIgnore]
    public MeshFamily MeshFamily => MeshList.Of(Mesh);

    [JsonIgnore]
    public TimeScheme TimeScheme =>
        Definition is null ? SchemeList.Of(Scheme) : TimeScheme.Own(Definition, Values ?? []);

    [JsonIgnore]
    public SpaceFamily SpaceFamily => SpaceList.Of(Space);

    [JsonIgnore]
    public MeshSettings MeshSettings =>
        new(Steps, FinalTime)
        {
            Gamma = Gamma,
            GradedUntil = GradedUntil,
            Seed = Seed,
            Map = Map is null ? null : FormulaOf(Map),
            Parameters = Map is null ? null : Parameters(),
        };

    public static Formula FormulaOf(string text) => Parsed.Of(text, () => Formula.ParseStandard(text));

    /// <summary>The values of an order or a weight across (0, T].</summary>
    public IEnumerable<double> OverTime(Formula formula) => TimeSamples.Of(formula, FinalTime, ValueOf);

    /// <summary>The highest order of any derivative at any time: the α of the predicted orders.</summary>
    public double HighestOrder() => Orders().Max();

    /// <summary>The highest order of each derivative.</summary>
    public IEnumerable<double> Orders() =>
        Problem.Formulas.Derivatives?.Select(term => OverTime(term.Order).Max()) ?? [Alpha];

    public Problem ToProblem() => Problem.Formulas with { Left = Left, Right = Right, Bottom = Bottom, Top = Top };

    /// <exception cref="SolveException">A formula cannot be bound.</exception>
    public Equation ToEquation() => new(ToProblem(), Alpha, FinalTime, Values ?? []);

    public SolveRequest ToRequest()
    {
        TimeMesh mesh = MeshFamily.Build(MeshSettings);
        return new(ToProblem(), Alpha, mesh, Intervals)
        {
            Scheme = Scheme,
            OwnScheme = Definition is null ? null : TimeScheme,
            Parameters = Parameters(),
            History = History,
            Reference = Reference,
            FineMesh = FineSteps > Steps ? mesh.Refined(FineSteps / Steps) : null,
            FineIntervals = FineIntervals > 0 ? FineIntervals : null,
            MeasureReference = MeasureReference,
            Linearization = Linearization,
            Space = Space,
            Reduction = Reduction,
            Projection = Projection,
            Sharers = Sharers,
            Tolerance = Tolerance,
            Observables = Observables ?? [],
            SnapshotTimes = SnapshotTimes ?? [],
            KeepErrors = KeepErrors,
            KeepSolution = KeepSolution,
        };
    }

    private Dictionary<string, double> Parameters() => new(Values ?? []) { ["alpha"] = Alpha };

    private double ValueOf(string name) =>
        name switch
        {
            "alpha" => Alpha,
            "T" => FinalTime,
            _ => Values?.GetValueOrDefault(name, double.NaN) ?? double.NaN,
        };
}
