using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Tests.Grains;

public class EmbeddedSiloTests
{
    private const string Tiny = "{problem: example1, alpha: 0.5, sigma: 0.5, N: 4, M: 8}";

    [Fact]
    public async Task A_silo_checks_its_work_itself_and_counts_what_it_solves()
    {
        var sweeps = new SweepTable(new MemoryStore());
        using IHost host = SiloHost.Embedded(
            new MemoryStore(),
            sweeps,
            new SiloSettings(1, Embedded: true) { Memory = 50_000_000 },
            _ => { }
        );
        var counted = new ConcurrentQueue<string>();
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument),
        };
        listener.SetMeasurementEventCallback<long>(
            (instrument, value, tags, _) =>
                counted.Enqueue(
                    instrument.Meter.Name == SolveRunner.MeterName ? $"{instrument.Name} {tags[0].Value} {value}" : ""
                )
        );
        listener.Start();
        await host.StartAsync();
        WorkItem good = Samples.Plan(Tiny).Work.Single();
        WorkItem Lying(SolveSpec spec) => WorkItem.Of(spec) with { Bytes = 1, Seconds = 1 };
        byte[] newer = [.. good.Spec[..^1], .. ",\"Curvature\":1}"u8];
        (WorkItem Item, string Reason)[] bad =
        [
            (Lying(good.Spec() with { Numerics = 99 }), "numerics version 99"),
            (Lying(good.Spec() with { Intervals = int.MaxValue }), "limit of 10,000,000"),
            (Lying(good.Spec() with { Alpha = 3 }), "at most 2"),
            (Lying(good.Spec() with { Intervals = 1_000_000 }), "more memory than the silo has"),
            (WorkItem.Of(good.Spec() with { Intervals = 2_000_000 }), "No silo has the"),
            (good with { Id = "0123" }, "not the hash"),
            (new(WorkItem.IdOf("{"u8), "{"u8.ToArray(), 1, 1, true), "cannot be read"),
            (new(WorkItem.IdOf(newer), newer, 1, 1, true), "may be from a newer Subdiffusion"),
        ];

        ISweepGrain grain = host.Services.GetRequiredService<IGrainFactory>().Sweeps();
        await sweeps.Pages.WriteAsync("s", [good, .. bad.Select(one => one.Item)]);
        await grain.Submit(new("s", new("s", "", []), SolveSpec.CurrentNumerics, 1, 1 + bad.Length, false));
        SweepStatus status = (await grain.Status("s", TimeSpan.FromSeconds(25))).Sweeps.Single();

        Assert.Equal((SweepState.Finished, 1, bad.Length), (status.State, status.Ok, status.Failed));
        Assert.All(bad, one =>
            Assert.Contains(one.Reason, status.Failures.Single(failure => failure.SolveId == one.Item.Id).Reason)
        );
        Assert.Equal(status.Failures.ToHashSet(), (await sweeps.Pages.SetbacksAsync("s")).ToHashSet());

        // The solve that fits no silo is never handed to one.
        Assert.Equal(
            [.. Enumerable.Repeat("subdiffusion.solves failed 1", bad.Length - 1), "subdiffusion.solves ok 1"],
            counted.Where(line => line.Length > 0).Order()
        );
        await host.StopAsync();
    }

    [Fact]
    public async Task A_damaged_outcome_is_solved_again_and_a_damaged_sweep_is_given_up()
    {
        using var box = new Sandbox();
        await using SqliteStore store = SqliteStore.Open(box.Folder);
        WorkItem item = Samples.Plan(Tiny).Work.Single();
        await store.WriteAsync("solves", item.Id, [1]);
        var memory = new MemoryStore();
        var sweeps = new SweepTable(memory);
        using IHost host = SiloHost.Embedded(store, sweeps, new SiloSettings(1, Embedded: true), _ => { });
        await host.StartAsync();
        ISweepGrain grain = host.Services.GetRequiredService<IGrainFactory>().Sweeps();

        await sweeps.Pages.WriteAsync("whole", [item]);
        await sweeps.Pages.WriteAsync("older", [item]);
        await memory.WriteAsync("pages", "torn/0", [1, 2, 3]);
        Assert.Null(await grain.Submit(new("no pages", new("no pages", "", []), 1, 1, 1, false)));
        foreach (
            (string id, int numerics, SweepState state) in new[]
            {
                ("whole", 1, SweepState.Finished),
                ("torn", 1, SweepState.Cancelled),
                ("older", 0, SweepState.Running),
            }
        )
        {
            await grain.Submit(new(id, new(id, "", []), numerics, 1, 1, false));
            Assert.Equal(state, (await grain.Status(id, TimeSpan.FromSeconds(25))).Sweeps.Single().State);
        }

        Assert.Equal(SweepState.Cancelled, (await grain.Cancel("older"))!.State);
        Assert.StartsWith(
            "{\"Result\"",
            System.Text.Encoding.UTF8.GetString((await store.ReadAsync("solves", [item.Id]))[0]!)
        );
        await host.StopAsync();
    }

    // If this fails, stored solves would be reused wrongly or not at all.
    // Raise SolveSpec.CurrentNumerics if results have moved.
    [Fact]
    public void The_numerics_version_stands_for_these_ids_and_results()
    {
        Subdiffusion.Client.Results.Frame rows = Samples
            .Solved(
                "{problem: example2, scheme: [l1, fraccn], mesh: [initially-graded, random], "
                    + "alpha: 0.4, sigma: 0.8, gamma: 2.5, N: 40, M: 50}"
            )
            .Results;
        (string Id, double Error)[] pinned =
        [
            ("46a42331f1c868f52f791131f4da6904", 0.001790387577069036),
            ("a4dfb3e11d644844ac4e970b689448be", 0.0017682321154836624),
            ("0d61c82016a68cba00114d5914497397", 0.0036882124640676287),
            ("586f25b2a4f3932947aae038a282afab", 0.00368233714091422),
        ];
        Assert.Equal(1, SolveSpec.CurrentNumerics);
        Assert.Equal(pinned.Select(pin => pin.Id), rows.Get<string?>("solve_id"));
        Assert.All(pinned.Zip(rows.Get<double?>("error")), pair =>
            Near.Equal(pair.First.Error, pair.Second!.Value, 0, 1e-12)
        );
    }
}
