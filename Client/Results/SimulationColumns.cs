using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Results;

/// <summary>What simulations add to results.parquet, and the columns of observations.parquet.</summary>
internal static class SimulationColumns
{
    public const string Value = "value_",
        Trend = "trend_",
        Criterion = "criterion";

    // A change under this share of a quantity's terms is rounding.
    private const double Rounding = 1e-12;

    public static void AddTo(FrameBuilder<Row> table, Analysis analysis)
    {
        SweepDefinition sweep = analysis.Plan.Definition;
        table.Text(Criterion, row => row.Outcome?.Simulation?.IsBound switch
            {
                true => "bound",
                false => "guide",
                null => null,
            });
        foreach ((int place, Quantity quantity) in sweep.Quantities.Index())
        {
            table.Add(Value + quantity.Name, row => row.Outcome?.Simulation?.Quantities[place].Values[^1]);
            table.Text(Trend + quantity.Name, row =>
                row.Outcome?.Simulation is { } recorded ? TrendOf(recorded.Quantities[place]) : null
            );
        }

        ErrorMeasure measure = sweep.Measure;
        foreach ((string name, int place) in measure.Quantities)
        {
            table.Add($"error_{name}", row => row.Outcome?.Simulation?.Quantities[place].Gap?.Worst);
            table.Add($"final_{name}", row => row.Outcome?.Simulation?.Quantities[place].Gap?.Final);
            if (measure.Relative)
            {
                table.Add($"relative_{name}", Shown);
            }

            table.Frame.Add($"order_{name}", analysis.OrdersOf(Shown));

            double? Shown(Row row) =>
                ErrorMeasure.InTermsOf(place, row.Outcome)?.Result is { } result
                    ? measure.Error(result, Norm.Max)
                    : null;
        }
    }

    /// <summary>Null if no point observes anything or chooses its steps. One that only chooses them has rows with no name.</summary>
    public static Frame? Observations(Analysis analysis)
    {
        Quantity[] quantities = analysis.Plan.Definition.Quantities;
        if (quantities is [] && analysis.Rows.All(row => row.Point.Spec.Tolerance is null))
        {
            return null;
        }

        (Row Row, int Place, int Level)[] all =
        [
            .. from row in analysis
                .Rows.Where(row => row.Outcome?.Simulation?.Times is not null)
                .DistinctBy(row => row.Point.Item.Id)
            from place in Enumerable.Range(0, Math.Max(1, quantities.Length))
            from level in Enumerable.Range(0, Times(row).Length)
            select (row, place, level),
        ];
        return new FrameBuilder<(Row Row, int Place, int Level)>(all)
            .Text("solve_id", one => one.Row.Point.Item.Id)
            .Add<int>("level", one => one.Level)
            .Add<double>("t", one => Times(one.Row)[one.Level])
            .Add<double>("tau", one =>
                one.Level == 0 ? null : Times(one.Row)[one.Level] - Times(one.Row)[one.Level - 1]
            )
            .Text("name", one => quantities.ElementAtOrDefault(one.Place)?.Name)
            .Add<double>("value", one =>
                quantities is [] ? null : one.Row.Outcome!.Simulation!.Quantities[one.Place].Values[one.Level]
            )
            .Frame;

        static double[] Times(Row row) => row.Outcome!.Simulation!.Times!;
    }

    /// <summary>A rise counts from the lowest value before it, so that small ones add up.</summary>
    public static string TrendOf(Observed quantity)
    {
        (double least, double greatest) = (quantity.Values[0], quantity.Values[0]);
        (bool rises, bool falls) = (false, false);
        foreach (double value in quantity.Values)
        {
            rises |= value - least > Rounding * quantity.Scale;
            falls |= greatest - value > Rounding * quantity.Scale;
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        return (rises, falls) switch
        {
            (true, true) => "varies",
            (true, false) => "rises",
            (false, true) => "falls",
            _ => "conserved",
        };
    }
}
