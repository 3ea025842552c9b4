using System.Text.Json;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Results;

/// <summary>The columns of the four Parquet files. Users' scripts depend on these names.</summary>
internal static class ResultColumns
{
    /// <summary><paramref name="unsolved"/> is the status of a point with no outcome. One stamped before <paramref name="submitted"/> is cached.</summary>
    public static ResultSet Of(Analysis analysis, string unsolved, long submitted)
    {
        SweepDefinition sweep = analysis.Plan.Definition;
        var metadata = new Dictionary<string, string>
        {
            [ResultSet.FormatKey] = $"{ResultSet.Format}",
            [ResultSet.VersionKey] = ResultSet.ProgramVersion,
            [ResultSet.NameKey] = sweep.Source.Name,
            [ResultSet.SweepKey] = sweep.Source.Text,
            [ResultSet.OverridesKey] =
                $"[{string.Join(", ", sweep.Source.Overrides.Select(text => $"\"{JsonEncodedText.Encode(text)}\""))}]",
            [ResultSet.NormKey] = NameOf(sweep.Norm),
            [ResultSet.MeasureKey] = sweep.AtFinalTime ? "final" : "max",
        };
        Row[] solved = [.. analysis.Rows.Where(row => row.Outcome?.Result is not null)];
        return new(
            metadata,
            Results(analysis, unsolved, submitted),
            Series(analysis),
            sweep.KeepErrors ? Errors(solved, sweep.Norm) : null,
            sweep.KeepSolution ? Solutions(solved) : null
        );
    }

    private static string NameOf(Norm norm) => norm.ToString().ToLowerInvariant();

    private static Frame Results(Analysis analysis, string unsolved, long submitted)
    {
        SweepDefinition sweep = analysis.Plan.Definition;
        var table = new Builder<Row>(analysis.Rows);
        table
            .Text("sweep", _ => sweep.Source.Name)
            .Text("label", r => r.Point.Label)
            .Text("solve_id", r => r.Point.Item.Id)
            .Add<int>("series", r => r.Series);
        AddAxes(table, sweep, r => r.Point, (r, axis) => axis(r.Point));
        table
            .Text("status", r => r.Outcome is null ? unsolved
                : r.Outcome.Result is null ? "failed"
                : "ok")
            .Text("message", r => r.Outcome is null
                    ? (unsolved == "cancelled" ? "The sweep was cancelled first." : "Not solved yet.")
                : r.Outcome.Result is { Warnings: { Count: > 0 } warnings } ? string.Join(' ', warnings)
                : r.Outcome.Failure)
            .Add("error", r => analysis.Error(r.Outcome));
        table.Frame.Add("observed_order", analysis.OrdersOf(r => analysis.Error(r.Outcome)));
        table.Add("predicted_order", r => r.Predicted);
        Norm[] norms = Enum.GetValues<Norm>();
        Array.ForEach(norms, norm =>
            table.Add<double>($"error_{NameOf(norm)}", r =>
                r.Outcome?.Result is { } result ? Analysis.Of(result.Worst, norm) : null
            )
        );
        Array.ForEach(norms, norm =>
            table.Add<double>($"final_{NameOf(norm)}", r =>
                r.Outcome?.Result is { } result ? Analysis.Of(result.Final, norm) : null
            )
        );
        Array.ForEach(norms, norm =>
            table.Frame.Add($"order_{NameOf(norm)}", analysis.OrdersOf(r => analysis.Error(r.Outcome, norm)))
        );
        table
            .Text("error_kind", r => r.Point.HasExactSolution ? "exact" : "two-mesh")
            .Add("spatial_error", r => r.SpatialError)
            .Add("space_limited", r => r.SpaceLimited)
            .Add<double>("tau_max", r => r.Outcome?.Result is null ? null : r.Outcome.MaxStep)
            .Add("rho_max", r => r.Outcome?.MaxStepRatio)
            .Add("seconds", r => r.Outcome?.Seconds)
            .Text("silo", r => r.Outcome?.Silo)
            .Add<bool>("cached", r => r.Outcome is null ? null : r.Outcome.Stamp < submitted);
        if (sweep.Diagnostics)
        {
            table
                .Add("a1_holds", r => r.Outcome?.Diagnostics?.A1Holds)
                .Add("pi_a", r => r.Outcome?.Diagnostics?.PiA)
                .Add("rho", r => r.Outcome?.Diagnostics?.Rho);
            Consistency("consistency", d => d.Consistency, _ => 0);
            Consistency("consistency_classical", d => d.ClassicalConsistency, alpha => alpha / 2);
        }

        return table.Frame;

        // The formulas alone have order 2 − α (L1) and 3 − α (Alikhanov); squaring costs α/2 of the regularity.
        void Consistency(string name, Func<Diagnostics, double?> value, Func<double, double> loss)
        {
            double? Of(Row row) => row.Outcome?.Diagnostics is { } diagnostics ? value(diagnostics) : null;
            table.Add(name, Of).Frame.Add($"order_{name}", analysis.OrdersOf(Of));
            table.Add<double>($"predicted_{name}", r =>
                r.Point is { IsPredictable: true, Sigma: { } sigma } p && sigma > loss(p.Alpha)
                    ? Math.Min(p.Gamma * (sigma - loss(p.Alpha)), (p.Scheme == Scheme.L1 ? 2 : 3) - p.Alpha)
                    : null
            );
        }
    }

    private static Frame Series(Analysis analysis)
    {
        SweepDefinition sweep = analysis.Plan.Definition;
        var table = new Builder<Finding>(analysis.Findings);
        table
            .Text("sweep", _ => sweep.Source.Name)
            .Text("label", f => f.Rows[0].Point.Label)
            .Add<int>("series", f => f.Rows[0].Series);
        AddAxes(
            table,
            sweep,
            f => f.Rows[0].Point,
            (f, axis) =>
                axis(f.Rows[0].Point) is var first && Array.TrueForAll(f.Rows, row => axis(row.Point) == first)
                    ? first
                    : null
        );
        return table
            .Text("refine", f => f.Series.RefinesSpace ? "M" : "N")
            .Add<int>("points", f => f.Rows.Length)
            .Add("observed_order", f => f.Observed)
            .Add("fitted_order", f => f.Fitted)
            .Add("predicted_order", f => f.Rows[^1].Predicted)
            .Add("spatial_error", f => f.Rows[^1].SpatialError)
            .Add("advised_M", f => f.AdvisedM)
            .Text("verdict", f => f.Verdict)
            .Frame;
    }

    /// <summary><paramref name="value"/> reads a numeric axis: a row's own value, or a series' where that is fixed.</summary>
    private static void AddAxes<T>(
        Builder<T> table,
        SweepDefinition sweep,
        Func<T, Point> point,
        Func<T, Func<Point, double?>, double?> value
    )
    {
        table
            .Text("problem", r => point(r).Problem)
            .Text("scheme", r => point(r).SchemeName)
            .Text("mesh", r => point(r).MeshName)
            .Text("mesh_map", r => point(r).Mesh.Map?.Formula.ToString())
            .Add("alpha", r => value(r, p => p.Alpha))
            .Add("sigma", r => value(r, p => p.Sigma))
            .Add("gamma", r => value(r, p => p.Gamma));
        foreach ((int i, TextNode key) in sweep.Parameters.Index())
        {
            table.Add($"param_{key.Text}", r => value(r, p => p.Parameters[i]));
        }

        table
            .Add("T0", r => value(r, p => p.GradedUntil))
            .Add("seed", r => (long?)value(r, p => p.Seed))
            .Add("N", r => (int?)value(r, p => p.N))
            .Add("M", r => (int?)value(r, p => p.M));
    }

    private static Frame Errors(Row[] solved, Norm chosen)
    {
        Builder<(Row Row, LevelError Item)> table = Kept(solved, result => result.Errors)
            .Add<int>("level", r => r.Item.Level)
            .Add<double>("t", r => r.Item.Time)
            .Add<double>("error", r => Analysis.Of(r.Item.Error, chosen));
        Array.ForEach(Enum.GetValues<Norm>(), norm =>
            table.Add<double>($"error_{NameOf(norm)}", r => Analysis.Of(r.Item.Error, norm))
        );
        return table.Frame;
    }

    private static Frame Solutions(Row[] solved) =>
        Kept(solved, result =>
                result.Snapshots.SelectMany(s => s.X.Select((x, i) => (s.Level, s.Time, X: x, U: s.U[i])))
            )
            .Add<int>("level", r => r.Item.Level)
            .Add<double>("t", r => r.Item.Time)
            .Add<double>("x", r => r.Item.X)
            .Add<double>("u", r => r.Item.U)
            .Frame;

    // Each solve once, so that a join on solve_id does not double rows.
    private static Builder<(Row Row, T Item)> Kept<T>(Row[] solved, Func<SolveResult, IEnumerable<T>> items) =>
        new Builder<(Row Row, T Item)>([
            .. solved
                .DistinctBy(row => row.Point.Item.Id)
                .SelectMany(row => items(row.Outcome!.Result!).Select(item => (row, item))),
        ])
            .Text("solve_id", r => r.Row.Point.Item.Id)
            .Add<int>("N", r => r.Row.Point.N)
            .Add<int>("M", r => r.Row.Point.M);

    private sealed class Builder<TRow>(TRow[] rows)
    {
        public Frame Frame { get; } = new(rows.Length);

        public Builder<TRow> Text(string name, Converter<TRow, string?> value)
        {
            Frame.Add(name, Array.ConvertAll(rows, value));
            return this;
        }

        public Builder<TRow> Add<T>(string name, Converter<TRow, T?> value)
            where T : struct
        {
            Frame.Add(name, Array.ConvertAll(rows, value));
            return this;
        }
    }
}
