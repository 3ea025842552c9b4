using System.Text.RegularExpressions;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Expansion;

/// <summary>
/// From a sweep file to its points, series and work items. Nothing is built until the whole sweep is counted and
/// checked.
/// </summary>
internal static class Expander
{
    // Once a fault is known, this many more points are looked at for others.
    private const int PointsAfterFault = 20_000;

    public static SweepPlan Expand(
        SweepSource source,
        string file,
        int numerics = SolveSpec.CurrentNumerics,
        int protocol = Submission.CurrentProtocol
    )
    {
        var faults = new Faults();
        SweepDefinition sweep = SweepReader.Read(source, file, faults) with
        {
            IsRevised = protocol >= Revisions.FirstProtocol,
        };
        List<Cursor> cursors = Cursors(sweep, faults);
        Dictionary<string, bool> inSpace = cursors
            .GroupBy(cursor => cursor.Case.Label ?? "")
            .ToDictionary(
                group => group.Key,
                group => sweep.Refine is null ? Refinement.OnlySpaceVaries([.. group]) : sweep.Refine == Axes.M
            );
        List<CasePoints> cases = cursors.ConvertAll(cursor => new CasePoints(
            sweep,
            cursor,
            new(sweep, cursor, inSpace[cursor.Case.Label ?? ""]),
            numerics
        ));

        Check(sweep, cases, faults);
        SweepPlan plan = Build(sweep, cases) with { Warnings = faults.Warnings };
        if (plan.Points.Count == 0)
        {
            throw faults.Fatal(
                sweep.Exclusions[0].Place,
                "`exclude` drops every point, which leaves the sweep empty; exclude less"
            );
        }

        Probes.AddTo(plan);
BasisSharing.Count(plan);
        CheckSimulation(plan, faults);
        return plan;
    }

    /// <summary>The client holds all that a sweep records at once.</summary>
    private static void CheckSimulation(SweepPlan plan, Faults faults)
    {
        if (plan.Definition.SimulationFormulas.LastOrDefault() is not { } last)
        {
            return;
        }

        double values = plan
            .Points.DistinctBy(point => point.Item.Id)
            .Sum(point => SimulationLimits.Values(point.Spec));
        if (values > SimulationLimits.MostValuesInASweep)
        {
            throw faults.Fatal(
                last.Place,
                FormattableString.Invariant(
                    $"`observe` and `snapshots` make {values:N0} numbers, past the limit of {SimulationLimits.MostValuesInASweep:N0} for one sweep; record less, or split the sweep"
                )
            );
        }
    }

    /// <summary>One for each case whose formulas can be evaluated.</summary>
    private static List<Cursor> Cursors(SweepDefinition sweep, Faults faults)
    {
        bool readWhole = faults.Count == 0;
        Axis[] defaults =
        [
            .. Axes
                .All.Where(kind => kind is not NumberAxis { Default: null, Example: null })
                .Select(kind => AxisReader.Default(kind, sweep.Place)),
        ];
        Need[] ofSettings =
        [
            .. sweep
                .Exclusions.SelectMany(exclusion => exclusion.Axes.Values)
                .Where(axis => axis.Kind is NumberAxis)
                .SelectMany(axis => axis.Needs)
                .Concat(sweep.Order?.Needs ?? [])
                .Concat(sweep.SimulationFormulas.SelectMany(formula => formula.Needs))
                .DistinctBy(need => need.Name),
        ];
        HashSet<string> used = [];
        var cursors = new List<Cursor>();
        double points = 0;
        foreach (Case source in sweep.Cases)
        {
            var order = new AxisOrder(sweep, source, defaults, faults);
            IEnumerable<Need> needs = order
                .Ordered.Where(axis => Axes.All.Contains(axis.Kind))
                .SelectMany(a => a.Needs);
            used.UnionWith(order.Closure(needs.Concat(ofSettings).Select(need => need.Name)));
            int unknown = ofSettings.Count(need => !order.Check(need));
            if (unknown > 0 || !order.IsSound)
            {
                continue;
            }

            cursors.Add(new Cursor(source, order, faults));
            points += cursors[^1].Count();
            if (points > Limits.MaxPoints)
            {
                throw faults.Fatal(
                    source.Place,
                    $"the sweep has more than the limit of {Limits.MaxPoints:N0} points; take longer steps, or split it"
                );
            }
        }

        foreach ((NumberAxis axis, Place place) in sweep.Parameters.Where(one => !used.Contains(one.Axis.Name)))
        {
            // A formula that could not be read may be the one that uses it.
            // So may one that an override has replaced, and a program sees every parameter.
            bool namedOnce = Regex.Count(sweep.Source.Text, $@"(?i)(?<![\p{{L}}_]){axis.Title}\b") < 2;
            if (!sweep.RunsPrograms && (namedOnce || (readWhole && sweep.Source.Overrides is [])))
            {
                faults.Add(place, $"no formula uses the parameter `{axis.Title}`; use it, or remove it");
            }
        }

        if (
            sweep.Cases.FirstOrDefault(source => source.Axes.ContainsKey(Axes.Tolerance)) is { } tolerant
            && !cursors.Any(cursor =>
                cursor.AxisOf(Axes.Mesh).Choices.Any(one => one is WordChoice { Word.Value: (int)MeshKind.Adaptive })
            )
        )
        {
            faults.Warn(tolerant.Axes[Axes.Tolerance].Place, "`tolerance` has no effect without `mesh: adaptive`");
        }

        if (readWhole && !sweep.RunsPrograms && !used.Contains(Axes.Alpha.Name))
        {
            WarnOfIdleAlpha(sweep, faults);
        }

        return cursors;
    }

    // Its writer may think that `derivatives` are added to one of order α, and the captions would seem to agree.
    private static void WarnOfIdleAlpha(SweepDefinition sweep, Faults faults)
    {
        Case[] withAlpha = [.. sweep.Cases.Where(source => source.Axes.ContainsKey(Axes.Alpha))];
        if (withAlpha is [var first, ..] && withAlpha.All(source => source.ListsDerivatives))
        {
            faults.Warn(
                first.Axes[Axes.Alpha].Place,
                "`alpha` has no effect, since `derivatives` lists every term and no formula uses it. "
                    + "Add the term `{order: alpha}`, or remove `alpha`"
            );
        }
    }

    private static void Check(SweepDefinition sweep, List<CasePoints> cases, Faults faults)
    {
        // Sizes mostly grow along an axis, so the last point of each case shows an outsized solve at once.
        var reference = new ReferenceCheck(sweep.Reference, faults);
        foreach (CasePoints one in cases.Where(one => one.MoveToLast()))
        {
            one.Check(faults, reference);
        }

        int budget = PointsAfterFault;
        foreach (CasePoints one in cases.TakeWhile(_ => budget > 0))
        {
            one.Walk(() =>
            {
                one.Check(faults, reference);
                return faults.Count == 0 || --budget > 0;
            });
        }

        reference.Report();
        faults.ThrowIfAny();
    }

    private static SweepPlan Build(SweepDefinition sweep, List<CasePoints> cases)
    {
        var plan = new SweepPlan(sweep, [], [], []);
        Dictionary<string, WorkItem> work = [];
        Dictionary<string, Series> series = [];
        Dictionary<Series, string> pairings = [];
        HashSet<Point> seen = new(Point.SameRow);
        foreach (CasePoints one in cases)
        {
            one.Walk(() =>
            {
                SolveSpec spec = sweep.Revised(one.Spec());
                var item = WorkItem.Of(spec);
                Point point = one.Point(spec, work.TryAdd(item.Id, item) ? item : work[item.Id]);
                if (seen.Add(point))
                {
                    SeriesOf(one.Refinement).Rows.Add(plan.Points.Count);
                    plan.Points.Add(point);
                }

                return true;
            });
        }

        if (sweep is { Refine: not null, Cases.Length: > 1 })
        {
            JoinPairedSizes(plan, pairings);
        }

        foreach (Series one in plan.Series)
        {
            one.Rows.Sort((a, b) => Rank(a).CompareTo(Rank(b)));

            (int, double, int) Rank(int row) =>
                (one.SizeOf(plan.Points[row]), -plan.Points[row].Spec.Tolerance ?? 0, row);
        }

        plan.Work.AddRange(work.Values);
        return plan;

        Series SeriesOf(Refinement refinement)
        {
            string key = refinement.SeriesKey();
            if (!series.TryGetValue(key, out Series? found))
            {
                found = new(refinement.InSpace, refinement.InBoth);
                series[key] = found;
                plan.Series.Add(found);
                pairings[found] = sweep.Refine is null ? key : refinement.SeriesKey(pairsSizes: true);
            }

            return found;
        }
    }

    /// <summary>Makes one series of those that differ only in the other size, unless two have a refined size in common.</summary>
    private static void JoinPairedSizes(SweepPlan plan, Dictionary<Series, string> pairings)
    {
        Series[] joined = [.. plan.Series.GroupBy(series => pairings[series]).SelectMany(group => Joined([.. group]))];
        plan.Series.Clear();
        plan.Series.AddRange(joined.OrderBy(series => series.Rows[0]));

        Series[] Joined(Series[] parts)
        {
            var whole = new Series(parts[0].RefinesSpace, refinesBoth: true);
            whole.Rows.AddRange(parts.SelectMany(part => part.Rows));
            return
                parts.Length > 1
                && whole.Rows.DistinctBy(row => whole.SizeOf(plan.Points[row])).Count() == whole.Rows.Count
                ? [whole]
                : parts;
        }
    }
}
