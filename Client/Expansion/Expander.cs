using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Expansion;

/// <summary>From a sweep file to its points, series and work items. Nothing is built until the whole sweep is counted and checked.</summary>
internal static class Expander
{
    // Once a fault is known, this many more points are looked at for others.
    private const int PointsAfterFault = 20_000;

    /// <summary>Reads a sweep from its path, or from standard input for `-`.</summary>
    public static SweepPlan Load(string path, string[] overrides, Action<string> warn) =>
        Expand(
            new(path == "-" ? "sweep" : Path.GetFileNameWithoutExtension(path), SweepText.Read(path, warn), overrides),
            path == "-" ? "standard input" : path
        );

    public static SweepPlan Expand(SweepSource source, string file, int numerics = SolveSpec.CurrentNumerics)
    {
        var faults = new Faults();
        SweepDefinition sweep = SweepReader.Read(source, file, faults);
        List<CasePoints> cases = Prepare(sweep, numerics, faults);

        // The last point of each case first, since sizes mostly grow along an axis: an outsized solve is then found at once.
        cases.ForEach(one => one.AtLast(() => one.Check(faults)));
        int points = 0,
            budget = PointsAfterFault;
        _ = cases.TrueForAll(one =>
            one.Walk(() =>
            {
                one.Check(faults);
                points++;
                return faults.Count == 0 || --budget > 0;
            })
        );
        faults.ThrowIfAny();
        return points > 0
            ? Build(sweep, cases)
            : throw faults.Fatal(
                sweep.Exclusions[0].Place,
                "`exclude` drops every point, which leaves the sweep empty; exclude less"
            );
    }

    private static List<CasePoints> Prepare(SweepDefinition sweep, int numerics, Faults faults)
    {
        bool read = faults.Count == 0;
        Dictionary<string, Axis> defaults = SweepDefinition
            .AxisTitles.Except(["sigma"])
            .Select(title => AxisReader.Default(title, sweep.Place))
            .ToDictionary(axis => axis.Name);
        (string Name, Place Place)[] excluding =
        [
            .. sweep
                .Exclusions.SelectMany(e => e.Axes.Values)
                .SelectMany(axis => axis.Name is "problem" or "mesh" ? [] : axis.Needs)
                .DistinctBy(need => need.Name),
        ];
        HashSet<string> used = [];
        var cursors = new List<Cursor>();
        double count = 0;
        foreach (Case source in sweep.Cases)
        {
            var order = new AxisOrder(sweep, source, defaults, faults);
            IEnumerable<Axis> standard = order.Ordered.Where(axis => SweepDefinition.AxisTitles.Contains(axis.Title));
            used.UnionWith(
                order.Closure(standard.SelectMany(axis => axis.Needs).Concat(excluding).Select(need => need.Name))
            );
            if (Array.FindAll(excluding, need => !order.Check(need.Name, need.Place)).Length == 0 && order.IsSound)
            {
                cursors.Add(new Cursor(source, order, faults));
                if ((count += cursors[^1].Count()) > Limits.MaxPoints)
                {
                    throw faults.Fatal(
                        source.Place,
                        $"the sweep has more than the limit of {Limits.MaxPoints:N0} points; take longer steps, or split it"
                    );
                }
            }
        }

        // A formula that could not be read may be the one that uses it.
        foreach (
            TextNode key in sweep.Parameters.Where(key =>
                !used.Contains(Spelling.Fold(key.Text)) && (read || !IsMentionedTwice(sweep, key))
            )
        )
        {
            faults.Add(key.Place, $"no formula uses the parameter `{key.Text}`; use it, or remove it");
        }

        Dictionary<string, bool> inSpace = cursors
            .GroupBy(c => c.Case.Label ?? "")
            .ToDictionary(
                group => group.Key,
                group => sweep.Refine is null ? Refinement.OnlySpaceVaries([.. group]) : sweep.Refine == "m"
            );
        return cursors.ConvertAll(c => new CasePoints(
            sweep,
            c,
            new Refinement(c, inSpace[c.Case.Label ?? ""]),
            sweep.Exclusions,
            numerics
        ));
    }

    private static bool IsMentionedTwice(SweepDefinition sweep, TextNode key) =>
        System.Text.RegularExpressions.Regex.Count(sweep.Source.Text, $@"(?i)(?<![\p{{L}}_]){key.Text}\b") > 1;

    private static SweepPlan Build(SweepDefinition sweep, List<CasePoints> cases)
    {
        var plan = new SweepPlan(sweep, [], [], []);
        Dictionary<string, WorkItem> work = [];
        Dictionary<string, Series> series = [];
        HashSet<(string Id, string? Label, string Problem, double? Sigma, double Gamma, string Parameters)> seen = [];
        cases.ForEach(one =>
            one.Walk(() =>
            {
                WorkItem item = WorkItem.Of(one.Spec());
                Point point = one.Point(work.TryAdd(item.Id, item) ? item : work[item.Id]);
                if (
                    seen.Add(
                        (
                            point.Item.Id,
                            point.Label,
                            point.Problem,
                            point.Sigma,
                            point.Gamma,
                            string.Join(' ', point.Parameters)
                        )
                    )
                )
                {
                    string key = one.Refinement.SeriesKey();
                    if (!series.TryGetValue(key, out Series? owner))
                    {
                        plan.Series.Add(series[key] = owner = new(one.Refinement.InSpace, one.Refinement.InBoth));
                    }

                    owner.Rows.Add(plan.Points.Count);
                    plan.Points.Add(point);
                }

                return true;
            })
        );

        foreach (Series one in plan.Series)
        {
            one.Rows.Sort((a, b) => (one.SizeOf(plan.Points[a]), a).CompareTo((one.SizeOf(plan.Points[b]), b)));
        }

        plan.Work.AddRange(work.Values);
        Probes.AddTo(plan);
        return plan;
    }
}
