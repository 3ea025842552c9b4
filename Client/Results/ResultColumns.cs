using System.Text.Json;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;

namespace Subdiffusion.Client.Results;

/// <summary>The columns of results.parquet and series.parquet. Users' scripts depend on these names.</summary>
internal static class ResultColumns
{
    private static readonly Norm[] Norms = Enum.GetValues<Norm>();

    /// <param name="analysis">The points, their outcomes and what they show.</param>
    /// <param name="unsolved">The status of a point with no outcome.</param>
    /// <param name="submitted">An outcome stamped before this is cached.</param>
    public static ResultSet Of(Analysis analysis, string unsolved, long submitted)
    {
        SweepDefinition sweep = analysis.Plan.Definition;
        return new(
            Metadata(analysis.Plan),
            Results(analysis, unsolved, submitted),
            Series(analysis),
            sweep.KeepErrors ? KeptColumns.Errors(analysis.Rows, sweep.Measure) : null,
            sweep.KeepSolution ? KeptColumns.Solutions(analysis.Rows) : null
        )
        {
            Observations = SimulationColumns.Observations(analysis),
            Snapshots = sweep.Snapshots is [] ? null : KeptColumns.Snapshots(analysis.Rows),
        };
    }

    private static Dictionary<string, string> Metadata(SweepPlan plan)
    {
        SweepDefinition sweep = plan.Definition;
        IEnumerable<string> overrides = sweep.Source.Overrides.Select(text => $"\"{JsonEncodedText.Encode(text)}\"");
        return new()
        {
            [ResultSet.FormatKey] = $"{ResultSet.Format}",
            [ResultSet.VersionKey] = ResultSet.ProgramVersion,
            [ResultSet.NameKey] = sweep.Source.Name,
            [ResultSet.SweepKey] = sweep.Source.Text,
            [ResultSet.OverridesKey] = $"[{string.Join(", ", overrides)}]",
            [ResultSet.WarningsKey] = string.Join('\n', plan.Warnings),
            [ResultSet.MeshesKey] = MeshDrawing.Json(sweep),
            [ResultSet.NormKey] = sweep.Measure.Names[0],
            [ResultSet.NormsKey] = string.Join(',', sweep.Measure.Names),
            [ResultSet.MeasureKey] = sweep.Measure.AtFinalTime ? "final" : "max",
            [ResultSet.RelativeKey] = sweep.Measure.Relative ? "true" : "false",
            [ResultSet.FineKey] = FineSolve(sweep.Reference),
            [ResultSet.OrdersKey] = sweep.Table.OrdersOnFinerRow ? "finer" : "coarser",
            [ResultSet.SecondsKey] = sweep.Table.Seconds ? "true" : "false",
        };
    }

    private static string FineSolve(Reference reference) =>
        reference switch
        {
            { Steps: 0, Intervals: 0 } => "",
            { Intervals: 0 } => $"N = {reference.Steps}",
            { Steps: 0 } => $"M = {reference.Intervals}",
            _ => $"N = {reference.Steps}, M = {reference.Intervals}",
        };

    private static Frame Results(Analysis analysis, string unsolved, long submitted)
    {
        SweepDefinition sweep = analysis.Plan.Definition;
        FrameBuilder<Row> table = new FrameBuilder<Row>(analysis.Rows)
            .Text("sweep", _ => sweep.Source.Name)
            .Text("label", row => row.Point.Label)
            .Text("solve_id", row => row.Point.Item.Id)
            .Add<int>("series", row => row.Series)
            .AddAxes(sweep, row => row.Point, (row, axis) => axis == Axes.N ? row.Steps : row.Point.On(axis))
            .Text("status", row => Status(row.Outcome, unsolved))
            .Text("message", row => Message(row.Outcome, unsolved, sweep.Measure));
        AddErrors(table, analysis, sweep.Measure);
        table
            .Text("error_kind", row => row.Point.Spec.Program is null ? ErrorKind(row.Point.Spec.Reference) : "program")
            .Add("gap_to_built_in", row => row.GapToBuiltIn)
            .Add("spatial_error", row => row.SpatialError)
            .Add("time_error", row => row.TimeError)
            .Add("space_limited", row => row.SpaceLimited)
            .Add<double>("tau_max", row => row.Outcome?.Result is null ? null : row.Outcome.MaxStep)
            .Add("rho_max", row => row.Outcome?.MaxStepRatio)
            .Add("basis_size", row => row.Outcome?.Result?.BasisSize)
            .Add("iterations", row => row.Outcome?.Result?.Iterations)
            .Add("seconds", row => row.Outcome?.Result?.MethodSeconds ?? row.Outcome?.Seconds)
            .Add("basis_seconds", row => row.Outcome?.Result?.BasisSeconds)
            .Text("silo", row => row.Outcome?.Silo)
            .Add<bool>("cached", row => row.Outcome is null ? null : row.Outcome.Stamp < submitted);
        SimulationColumns.AddTo(table, analysis);
        if (sweep.Diagnostics)
        {
            AddDiagnostics(table, analysis);
        }

        return table.Frame;
    }

    private static string Status(Outcome? outcome, string unsolved) =>
        outcome switch
        {
            null => unsolved,
            { Result: null } => "failed",
            _ => "ok",
        };

    private static string? Message(Outcome? outcome, string unsolved, ErrorMeasure measure)
    {
        if (outcome is null)
        {
            return unsolved switch
            {
                "cancelled" => "The sweep was cancelled first.",
                "missing" => "The solve is missing from the store: it was evicted, lost or deleted.",
                _ => "Not solved yet.",
            };
        }

        if (outcome.Result is not { } result)
        {
            return outcome.Failure;
        }

        IReadOnlyList<string> warnings =
        [
            .. result.Warnings.Where(warning =>
                !(measure.AtFinalTime && warning.EndsWith(DataCheck.OfTheStart, StringComparison.Ordinal))
            ),
        ];
        if (
            measure.Relative
            && result.ReferenceWorst is not null
            && measure.Error(ErrorMeasure.InTermsOf(measure.Quantity, outcome)!.Result!, measure.Norm) is null
        )
        {
            warnings =
            [
                .. warnings,
                "The solution's norm is 0, to rounding, so there is no relative error; use `relative: false`.",
            ];
        }

        return warnings.Count > 0 ? string.Join(' ', warnings) : null;
    }

    private static string ErrorKind(ErrorReference reference) =>
        reference switch
        {
            ErrorReference.Exact => "exact",
            ErrorReference.Fine => "reference",
            ErrorReference.None => "none",
            _ => "two-mesh",
        };

    private static void AddErrors(FrameBuilder<Row> table, Analysis analysis, ErrorMeasure measure)
    {
        double? Shown(Row row, Norm norm) => row.Outcome?.Result is { } result ? measure.Error(result, norm) : null;
        Dictionary<Norm, double?[]> orders = Norms.ToDictionary(n => n, n => analysis.OrdersOf(row => Shown(row, n)));

        table.Add("error", row => analysis.Error(row.Outcome));
        table.Frame.Add(
            "observed_order",
            measure.Quantity is null ? orders[measure.Norm] : analysis.OrdersOf(row => analysis.Error(row.Outcome))
        );
        table.Add("predicted_order", row => row.Predicted);
        ForEachNorm("error", (result, norm) => result.Worst[norm]);
        ForEachNorm("final", (result, norm) => result.Final[norm]);
        if (measure.Relative)
        {
            ForEachNorm("relative", measure.Error);
        }

        foreach (Norm norm in Norms)
        {
            table.Frame.Add($"order_{ErrorMeasure.NameOf(norm)}", orders[norm]);
        }

        void ForEachNorm(string prefix, Func<SolveResult, Norm, double?> value)
        {
            foreach (Norm norm in Norms)
            {
                string column = $"{prefix}_{ErrorMeasure.NameOf(norm)}";
                table.Add(column, row =>
                    row.Outcome?.Result is { } result && value(result, norm) is { } found && !double.IsNaN(found)
                        ? found
                        : (double?)null
                );
            }
        }
    }

    private static void AddDiagnostics(FrameBuilder<Row> table, Analysis analysis)
    {
        table
            .Add("a1_holds", row => row.Outcome?.Diagnostics?.A1Holds)
            .Add("pi_a", row => row.Outcome?.Diagnostics?.PiA)
            .Add("rho", row => row.Outcome?.Diagnostics?.Rho);
        Consistency("consistency", row => row.Outcome?.Diagnostics?.Consistency, shareOfAlphaLost: 0);

        // Squaring costs α/2 of the regularity.
        Consistency("consistency_classical", row => row.Outcome?.Diagnostics?.ClassicalConsistency, 0.5);

        void Consistency(string name, Func<Row, double?> value, double shareOfAlphaLost)
        {
            table.Add(name, value).Frame.Add($"order_{name}", analysis.OrdersOf(value));
            table.Add($"predicted_{name}", row => PredictedConsistency(row.Point, shareOfAlphaLost));
        }
    }

    private static double? PredictedConsistency(Point point, double shareOfAlphaLost)
    {
        double alpha = point.Spec.Alpha;
        double? regularity = point.Sigma - shareOfAlphaLost * alpha;
        return point.IsPredictable && regularity > 0 && point.Scheme.ConsistencyOrder(alpha) is { } best
            ? Math.Min(point.Gamma * regularity.Value, best)
            : null;
    }

    private static Frame Series(Analysis analysis)
    {
        SweepDefinition sweep = analysis.Plan.Definition;
        return new FrameBuilder<Finding>(analysis.Findings)
            .Text("sweep", _ => sweep.Source.Name)
            .Text("label", finding => finding.Rows[0].Point.Label)
            .Add<int>("series", finding => finding.Rows[0].Series)
            .AddAxes(sweep, finding => finding.Rows[0].Point, FixedValue)
            .Text("refine", finding => finding.Series.RefinesSpace ? Axes.M.Title
                : finding.Rows[0].Point.Spec.Tolerance is null ? Axes.N.Title
                : Axes.Tolerance.Title)
            .Add<int>("points", finding => finding.Rows.Length)
            .Add("observed_order", finding => finding.Observed)
            .Add("fitted_order", finding => finding.Fitted)
            .Add("predicted_order", finding => finding.Rows[^1].Predicted)
            .Add("spatial_error", finding => finding.Rows[^1].SpatialError)
            .Add("time_error", finding => finding.Rows[^1].TimeError)
            .Add("advised_M", finding => finding.AdvisedM)
            .Text("verdict", finding => finding.Verdict)
            .Text("cause", finding => finding.Cause)
            .Text("advice", finding => finding.Advice)
            .Frame;
    }

    /// <summary>Null where the axis varies along the series.</summary>
    private static double? FixedValue(Finding finding, NumberAxis axis)
    {
        double? first = finding.Rows[0].Point.On(axis);
        return finding.Rows.All(row => row.Point.On(axis) == first) ? first : null;
    }
}
