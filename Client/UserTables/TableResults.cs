using System.Globalization;
using MathNet.Numerics;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.UserTables;

/// <summary>A user's table as the results of a run. It has only the columns that the table can fill.</summary>
internal static class TableResults
{
    private const int MostWarnings = 20;

    public static ResultSet Of(string name, ErrorTable table, Request request, List<string> warnings)
    {
        string[] norms = Norms(table.Errors);
        Judged[] series =
        [
            .. table.Series.Select(
                (one, number) => new Judged(one, number, Expected(table, one, request.Order), table.Size)
            ),
        ];
        string[] more = warnings.Count > MostWarnings ? [$"… and {warnings.Count - MostWarnings} more"] : [];
        var metadata = new Dictionary<string, string>
        {
            [ResultSet.FormatKey] = $"{ResultSet.Format}",
            [ResultSet.VersionKey] = ResultSet.ProgramVersion,
            [ResultSet.NameKey] = name,
            [ResultSet.WarningsKey] = string.Join('\n', warnings.Take(MostWarnings).Concat(more).Select(Escape.Line)),
            [ResultSet.NormKey] = norms[0],
            [ResultSet.NormsKey] = string.Join(',', norms),
            [ResultSet.OrdersKey] = "coarser",
            [GivenTable.HeadsKey] = string.Join('\n', table.Errors.Select(heading => Escape.Line(heading.Name))),
            [GivenTable.QuantitiesKey] = string.Join(
                '\n',
                table.Errors.Select(heading => Escape.Line(Quantity(heading.Name)))
            ),
            [GivenTable.OrderKey] = $"{request.Order}",
        };
        return new(metadata, Results(name, table, series, norms), Series(name, table, series), null, null);
    }

    private static string Quantity(string head) =>
        Heading.IsNorm(head) ? $"{head} error"
        : Heading.KeyOf(head) is "err" or "error" or "errors" ? "Error"
        : head;

    /// <summary>
    /// What follows `error_` and `order_` in the names of columns: the head's other letters, or else its number.
    /// </summary>
    private static string[] Norms(Heading[] errors)
    {
        string[] keys =
        [
            .. errors.Select(heading => Heading.KeyOf(heading.Name).Replace("error", "").Replace("err", "")),
        ];
        return [.. keys.Select((key, i) => key.Any(char.IsLetter) && keys.Count(key.Equals) == 1 ? key : $"{i + 1}")];
    }

    private static double? Expected(ErrorTable table, TableSeries series, Formula? order)
    {
        TablePoint first = series.Points[0];
        var values = new Dictionary<string, double>();
        foreach (Name name in order?.Names ?? [])
        {
            Column column = table.Settings.FirstOrDefault(one => Spelling.OfVariable(one.Name) == name.Text)
                ?? throw NoColumn(table, name);
            values[column.Name] = column.Numbers[first.Index]
                ?? throw first.Row.Line.Fault(
                    $"--order needs a number under {Faults.Quote(column.Name)}, "
                        + $"and not {Faults.Quote(first.Row[column.Name])}"
                );
        }

        double? expected = order?.Evaluate(values);
        return expected is null or (> 0 and <= 100)
            ? expected
            : throw first.Row.Line.Fault(
                FormattableString.Invariant($"--order is {expected:G6} here, and must be over 0 and at most 100")
            );
    }

    private static UsageException NoColumn(ErrorTable table, Name name)
    {
        string[] known = [.. table.Settings.Where(column => column.IsNumeric).Select(column => column.Name)];
        string mend = known is [] ? "add it to the table, or write its value" : Spelling.Suggest(name.Text, known);
        return new($"--order: {Faults.Quote(name.Typed)} is not a column that is fixed in each series: {mend}");
    }

    private static Frame Results(string name, ErrorTable table, Judged[] series, string[] norms)
    {
        (Judged Series, TablePoint Point)[] rows =
        [
            .. series.SelectMany(one => one.Points, (one, point) => (one, point)),
        ];
        bool fractions =
            table.Size.IsStep
            && rows.All(row => Math.Abs(Math.Round(row.Point.Fineness) / row.Point.Fineness - 1) < 1e-12);
        var frame = new FrameBuilder<(Judged Series, TablePoint Point)>(rows)
            .Text("sweep", _ => name)
            .Text("label", row => row.Series.Label)
            .Add<int>("series", row => row.Series.Number);
        AddColumns(frame, [.. table.Settings, table.Size], row => row.Point.Index);
        frame
            .Text(GivenTable.SizeColumn, row => SizeText(row.Point, fractions))
            .Add<double>(GivenTable.FinenessColumn, row => row.Point.Fineness)
            .Text("status", row => row.Point.Errors[0] is null ? "failed" : "ok")
            .Text("message", row => Message(row.Point, table.Errors[0]))
            .Add("error", row => row.Point.Errors[0]);
        frame.Frame.Add("observed_order", OrdersOf(0));
        frame.Add("predicted_order", row => row.Series.Expected);
        foreach ((int i, string norm) in norms.Index())
        {
            frame.Add($"error_{norm}", row => row.Point.Errors[i]).Frame.Add($"order_{norm}", OrdersOf(i));
        }

        return frame.Frame;

        double?[] OrdersOf(int error) => [.. series.SelectMany(one => one.Orders(error))];
    }

    private static string SizeText(TablePoint point, bool asFraction) =>
        asFraction && point.Size < 1
            ? $"1/{Math.Round(point.Fineness)}"
            : point.Size.ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e');

    private static string? Message(TablePoint point, Heading error) =>
        point.Errors[0] switch
        {
            null => $"The table has {Faults.Quote(point.Row[error.Name])} for its error.",
            0 => "An error of 0 gives no order, and is not judged. If it was rounded to 0, print more digits.",
            _ => null,
        };

    private static Frame Series(string name, ErrorTable table, Judged[] series)
    {
        FrameBuilder<Judged> frame = new FrameBuilder<Judged>(series)
            .Text("sweep", _ => name)
            .Text("label", one => one.Label)
            .Add<int>("series", one => one.Number);
        AddColumns(frame, table.Settings, one => one.Points[0].Index);
        return frame
            .Text("refine", _ => table.Size.Name)
            .Add<int>("points", one => one.Points.Length)
            .Add("observed_order", one => one.Orders(0).LastOrDefault(order => order is not null))
            .Add("fitted_order", one => one.Fitted)
            .Add("predicted_order", one => one.Expected)
            .Text("verdict", one => one.Judgement.Verdict)
            .Text("cause", one => one.Judgement.Cause)
            .Text("advice", one => one.Judgement.Advice)
            .Frame;
    }

    /// <summary>
    /// A column keeps its name if it is an axis of sweeps with values of that kind, and is otherwise a parameter.
    /// </summary>
    private static void AddColumns<T>(FrameBuilder<T> frame, Column[] columns, Func<T, int> index)
    {
        foreach (Column column in columns)
        {
            string parameter = Axes.Parameter(column.Name).Column;
            _ = column switch
            {
                { Name: "N" or "M", IsCounts: true } => frame.Add(column.Name, row => (int?)column.Numbers[index(row)]),
                { IsNumeric: true } => frame.Add(
                    column.Name is "alpha" or "sigma" or "gamma" ? column.Name : parameter,
                    row => column.Numbers[index(row)]
                ),
                _ => frame.Text(column.Name is "scheme" or "mesh" ? column.Name : parameter, row =>
                    (string?)column.Values[index(row)]
                ),
            };
        }
    }

    private sealed class Judged
    {
        public Judged(TableSeries series, int number, double? expected, Column size)
        {
            (Label, Points) = series;
            Number = number;
            Expected = expected;
            Sample[] samples = [.. Points.Where(point => point.Errors[0] > 0).Select(point => SampleOf(point, 0))];
            Judgement = TableVerdict.Of(samples, expected, size);
            Fitted =
                samples.Length < 2
                    ? null
                    : Finite(
                        -Fit.Line(
                            [.. samples.Select(one => Math.Log(one.Size))],
                            [.. samples.Select(one => Math.Log(one.Error))]
                        ).B
                    );
        }

        public string? Label { get; }

        public TablePoint[] Points { get; }

        public int Number { get; }

        public double? Expected { get; }

        public Judgement Judgement { get; }

        public double? Fitted { get; }

        /// <summary>As in a run: each stands on the coarser of two rows with positive errors.</summary>
        public double?[] Orders(int error)
        {
            var orders = new double?[Points.Length];
            int[] rows = [.. Enumerable.Range(0, Points.Length).Where(row => Points[row].Errors[error] > 0)];
            foreach ((int coarse, int fine) in rows.Zip(rows.Skip(1)))
            {
                orders[coarse] = Finite(
                    new ErrorSeries([SampleOf(Points[coarse], error), SampleOf(Points[fine], error)], null).Order
                );
            }

            return orders;
        }

        private static Sample SampleOf(TablePoint point, int error) => new(point.Fineness, point.Errors[error]!.Value);

        private static double? Finite(double value) => double.IsFinite(value) ? value + 0.0 : null;
    }
}
