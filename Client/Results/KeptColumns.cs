using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Results;

/// <summary>The columns of errors.parquet, solutions.parquet and snapshots.parquet.</summary>
internal static class KeptColumns
{
    public static Frame Errors(Row[] rows, ErrorMeasure measure)
    {
        FrameBuilder<(Row Row, LevelError Item)> table = Kept(rows, outcome => outcome.Result!.Errors)
            .Add<int>("level", kept => kept.Item.Level)
            .Add<double>("t", kept => kept.Item.Time)
            .Add("error", kept => Shown(kept.Row.Outcome!.Result!, kept.Item.Error));
        foreach (Norm norm in Enum.GetValues<Norm>())
        {
            table.Add<double>($"error_{ErrorMeasure.NameOf(norm)}", kept => kept.Item.Error[norm]);
        }

        return table.Frame;

        double? Shown(SolveResult result, ErrorNorms error) =>
            measure.Quantity is null && measure.Scale(result, measure.Norm) is > 0 and var scale
                ? error[measure.Norm] / scale
                : null;
    }

    public static Frame Solutions(Row[] rows) => Fields(rows, outcome => outcome.Result!.Snapshots);

    public static Frame Snapshots(Row[] rows) => Fields(rows, outcome => outcome.Simulation?.Snapshots() ?? []);

    private static Frame Fields(Row[] rows, Func<Outcome, IEnumerable<Snapshot>> fields) =>
        Kept(rows, outcome => fields(outcome).SelectMany(Nodes))
            .Add<int>("level", kept => kept.Item.Snapshot.Level)
            .Add<double>("t", kept => kept.Item.Snapshot.Time)
            .Add<double>("x", kept => kept.Item.X)
            .Add("y", kept => kept.Item.Y)
            .Add<double>("u", kept => kept.Item.U)
            .Add("triangle", kept => kept.Item.Triangle)
            .Frame;

    private static IEnumerable<Node> Nodes(Snapshot snapshot) =>
        snapshot.Triangles?.Select((node, corner) => new Node(snapshot, node, corner / 3))
        ?? Enumerable.Range(0, snapshot.U.Count).Select(index => new Node(snapshot, index));

    // Each solve once, so that a join on solve_id does not double rows.
    private static FrameBuilder<(Row Row, T Item)> Kept<T>(Row[] rows, Func<Outcome, IEnumerable<T>> items)
    {
        IEnumerable<Row> solves = rows.Where(row => row.Outcome?.Result is not null).DistinctBy(r => r.Point.Item.Id);
        (Row Row, T Item)[] all = [.. solves.SelectMany(row => items(row.Outcome!), (row, item) => (row, item))];
        return new FrameBuilder<(Row Row, T Item)>(all)
            .Text("solve_id", kept => kept.Row.Point.Item.Id)
            .Add("N", kept => kept.Row.Steps)
            .Add<int>("M", kept => kept.Row.Point.M);
    }

    private readonly record struct Node(Snapshot Snapshot, int Index, int? Triangle = null)
    {
        public double X => Snapshot.X[Index % Snapshot.X.Count];

        public double? Y => Snapshot.Y?[Triangle is null ? Index / Snapshot.X.Count : Index];

        public double U => Snapshot.U[Index];
    }
}
