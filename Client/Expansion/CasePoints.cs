using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Expansion;

/// <summary>Makes of a cursor's point the solve that it asks for, and checks it.</summary>
internal sealed class CasePoints(SweepDefinition sweep, Cursor cursor, Refinement refinement, int numerics)
{
    private readonly Func<Case, bool> _matches = cursor.Matches;
    private NamesInUse? _inUse;
    private Dictionary<string, double>? _values;

    public Refinement Refinement => refinement;

    /// <summary>Visits the points that no exclusion drops, until <paramref name="visit"/> returns false.</summary>
    public bool Walk(Func<bool> visit) => cursor.Walk(() => IsExcluded() || visit());

    /// <summary>Moves to the point where every axis has its last value. False if that is dropped.</summary>
    public bool MoveToLast()
    {
        cursor.MoveToLast();
        return !IsExcluded();
    }

    public void Check(Faults faults, ReferenceCheck reference)
    {
        bool sound = true;
        for (int i = 0; i < cursor.Ordered.Length; i++)
        {
            Position position = cursor.Current[i];
            if (
                cursor.Ordered[i] is { Given: true, Kind: NumberAxis axis }
                && !(axis == Axes.Alpha && cursor.Digest is not null)
                && axis.Fault(position.Value) is { } cause
            )
            {
                faults.Add(position.Choice.Place, cause, kind: "value");
                sound = false;
            }
        }

        if (
            sound
            && sweep.Order is { } order
            && Bounds.Positive.Fault(Settings.Order.Title, cursor.Evaluate(order)) is { } wrong
        )
        {
            faults.Add(order.Place, wrong, kind: "value");
        }

        if (cursor.Digest is not null && sweep.Measure.Quantity is { } quantity)
        {
            faults.Add(
                sweep.Quantities[quantity].Formulas[0].Place,
                "a program reports no observed quantity, so the first `norm` cannot be one"
            );
        }

        if (
            sound
            && Spec() is var spec
            && (spec.Program is not null || reference.Admits(spec, refinement))
            && Limits.Fault(spec) is { } fault
        )
        {
            faults.Add(PlaceOf(fault.Key), fault.Cause, kind: fault.Key);
        }
    }

    public SolveSpec Spec()
    {
        ProblemChoice problem = cursor.Problem;
        Setup setup = cursor.Setup;
        NamesInUse used = InUse(problem, cursor.Map, cursor.OwnScheme);
        Extent? height = problem.Domain is [_, var inY] ? inY : null;

        // A user's scheme has no modes.
        HistoryMethod history = cursor.OwnScheme is null ? sweep.History : HistoryMethod.Direct;
        bool reducible = history == HistoryMethod.Fast && problem.Text.IsLinear;
        double Value(AxisKind axis) => ValueOf(axis, setup) ?? 0;

        return new SolveSpec
        {
            Numerics = numerics,
            Problem = problem.Text,
            Left = End(problem.Domain[0].Low),
            Right = End(problem.Domain[0].High),
            Bottom = height is null ? null : End(height.Low),
            Top = height is null ? null : End(height.High),
            FinalTime = cursor[AxisOrder.FinalTime],
            Values = ValuesOf(used.Names),
            Scheme = cursor.OwnScheme is null ? (Scheme)Value(Axes.Scheme) : default,
            Definition = cursor.OwnScheme?.Definition,
            Program = cursor.Digest is { } digest
                ? new(digest, Numbers(), sweep.Measure.Norm, sweep.Measure.AtFinalTime)
                : null,
            Linearization = (Linearization)Value(Axes.Linearization),
            Projection = (Projection)Value(Axes.Projection),
            Space = (SpaceMethod)Value(Axes.Space),
            Alpha = used.Alpha ? Value(Axes.Alpha) : 0,
            Mesh = (MeshKind)Value(Axes.Mesh),
            Map = cursor.Map?.Formula.ToString(),
            Gamma = setup.Mesh.UsesGamma ? Value(Axes.Gamma) : 0,
            GradedUntil = Value(Axes.GradedUntil),
            Seed = (long)Value(Axes.Seed),
            Steps = (int)(ValueOf(Axes.N, setup) ?? 1),
            Intervals = (int)Value(Axes.M),
            History = history,
            Reduction = reducible ? sweep.Reduction : default,
            Reference = ReferenceFor(problem),
            FineSteps = sweep.Reference.Steps,
            FineIntervals = sweep.Reference.Intervals,
            MeasureReference = sweep.Measure.Relative,
            Diagnostics = sweep.Diagnostics,
            DiagnosticSigma = sweep.Diagnostics ? ValueOf(Axes.Sigma, setup) : null,
            KeepErrors = sweep.KeepErrors,
            KeepSolution = sweep.KeepSolution,
            Tolerance = ValueOf(Axes.Tolerance, setup),
            Observables =
                sweep.Quantities is [] || cursor.Digest is not null
                    ? null
                    : Array.ConvertAll(sweep.Quantities, ObservableOf),
            SnapshotTimes =
                sweep.Snapshots is [] || cursor.Digest is not null
                    ? null
                    : [.. sweep.Snapshots.Select(End).Distinct().Order()],
        };
    }

    public Point Point(SolveSpec spec, WorkItem item)
    {
        Setup setup = cursor.Setup;
        var values = new double?[sweep.Columns.Length];
        for (int i = 0; i < values.Length; i++)
        {
            AxisKind axis = sweep.Columns[i];
            bool isIdle = axis is NumberAxis { ShownOnlyIfGiven: true }
                ? !IsGiven(axis)
                : axis == Axes.Gamma && spec.Tolerance is not null;
            values[i] = isIdle ? null : ValueOf(axis, setup);
        }

        return new(sweep, values)
        {
            Scheme = cursor.Scheme,
            ExpectedOrder = sweep.Order is { } order ? cursor.Evaluate(order) : null,
            Label = cursor.Case.Label,
            Problem = cursor.Problem.Name is "" ? null : cursor.Problem.Name,
            IsPredictable = cursor.IndexOf(Axes.Sigma) >= 0 && (setup.Mesh.UsesGamma || IsGiven(Axes.Gamma)),
            Spec = spec,
            Item = item,
        };
    }

    private bool IsExcluded()
    {
        refinement.Update();
        return sweep.Exclusions.Any(_matches);
    }

    private Observable ObservableOf(Quantity quantity)
    {
        bool isNorm = sweep.Measure.Quantities.ContainsKey(quantity.Name);
        return quantity.Kind == ObservableKind.At
            ? new(quantity.Kind, Expr.U.Text, Array.ConvertAll(quantity.Formulas, End), isNorm)
            : new(quantity.Kind, quantity.Formulas[0].Formula.ToString(), IsNorm: isNorm);
    }

    private bool IsGiven(AxisKind axis) => cursor.AxisOf(axis).Given;

    private Dictionary<string, double> Numbers() =>
        sweep
            .Columns.OfType<NumberAxis>()
            .Where(axis => cursor.IndexOf(axis) >= 0)
            .OrderBy(axis => axis.Title, StringComparer.Ordinal)
            .ToDictionary(axis => axis.Title, axis => cursor.At(axis).Value);

    /// <summary>Null where the case has no such axis, or it does not apply.</summary>
    private double? ValueOf(AxisKind axis, Setup setup) =>
        cursor.IndexOf(axis) is >= 0 and var i && axis.Applies?.Invoke(setup) != false ? cursor.Current[i].Value : null;

    /// <summary>Null for no names. Neighbouring points mostly have the same values, and then share them.</summary>
    private Dictionary<string, double>? ValuesOf(string[] names)
    {
        bool same = _values?.Count == names.Length;
        for (int i = 0; same && i < names.Length; i++)
        {
            same = _values!.TryGetValue(names[i], out double value) && value == cursor[names[i]];
        }

        _values = same ? _values : names.ToDictionary(name => name, name => cursor[name]);
        return names is [] ? null : _values;
    }

    // Adding 0 turns −0 into 0, which has another id.
    private double End(Placed end) => cursor.Evaluate(end) + 0.0;

    private ErrorReference ReferenceFor(ProblemChoice problem) =>
        sweep.Reference.Kind switch
        {
            ReferenceKind.Fine => ErrorReference.Fine,
            ReferenceKind.None => ErrorReference.None,
            not ReferenceKind.TwoMesh when problem.Text.Formulas.Exact is not null => ErrorReference.Exact,
            _ when refinement.InBoth => ErrorReference.FinerInBoth,
            _ when refinement.InSpace => ErrorReference.FinerInSpace,
            _ => ErrorReference.FinerInTime,
        };

    private Place PlaceOf(string key) =>
        key switch
        {
            "domain" => cursor.Problem.Domain[0].Low.Place,
            "T" => cursor.Problem.FinalTime.Place,
            "derivatives" => cursor.Problem.Orders[0].Place,
            "memory" => cursor.Problem.Places[key],
            "reference" => sweep.Reference.Place,
            "observe" => sweep.Quantities[0].Formulas[0].Place,
            "snapshots" => sweep.Snapshots[0].Place,
            "space" when !IsGiven(Axes.Space) => cursor.Problem.Place,
            "M" when !IsGiven(Axes.M) => cursor.At(Axes.N).Choice.Place,
            _ => cursor.At(Axes.All.First(axis => axis.Title == key)).Choice.Place,
        };

    // Only what the formulas name goes into a solve's id: a σ that is merely declared changes no result.
    private NamesInUse InUse(ProblemChoice problem, Placed? map, OwnScheme? scheme)
    {
        if (
            !ReferenceEquals(_inUse?.Problem, problem)
            || !ReferenceEquals(_inUse.Map, map)
            || !ReferenceEquals(_inUse.Scheme, scheme)
        )
        {
            IEnumerable<Need> needs = problem
                .Data.Concat(scheme?.Formulas ?? [])
                .SelectMany(data => data.Needs)
                .Concat(map?.Needs ?? [])
                .Concat(
                    sweep
                        .Quantities.Where(one => one.Kind != ObservableKind.At)
                        .SelectMany(one => one.Formulas[0].Needs)
                );
            var names = new SortedSet<string>(needs.Select(need => need.Name), StringComparer.Ordinal);
            bool namesAlpha = names.Remove(Axes.Alpha.Name);
            names.Remove(AxisOrder.FinalTime);
            _inUse = new(problem, map, scheme, [.. names], Alpha: namesAlpha || problem.Orders is []);
        }

        return _inUse;
    }

    /// <summary>α and T have places of their own in a spec, and are not among <paramref name="Names"/>.</summary>
    private sealed record NamesInUse(ProblemChoice Problem, Placed? Map, OwnScheme? Scheme, string[] Names, bool Alpha);
}
