using Subdiffusion.Grains.Scheduling;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Grains;

/// <summary>The exchange between silos and the sweep grain, with calls that are lost, late or repeated.</summary>
public class DispatcherTests
{
    private readonly Scheduler _scheduler = new();
    private readonly Clock _clock = new();
    private readonly List<string> _ended = [];
    private readonly SiloRoster _silos;
    private readonly Dispatcher _dispatcher;

    public DispatcherTests()
    {
        _silos = new SiloRoster(_scheduler, _clock);
        _dispatcher = new Dispatcher(_scheduler, _silos, job => new(job.Item, 10, NotBefore: 5, 5, job.Alone), End);
    }

    [Fact]
    public async Task Short_solves_go_out_in_one_batch_which_is_sent_again_if_it_is_lost()
    {
        string[] ids = [.. Enumerable.Range(100, 200).Select(i => $"{i}")];
        Add(seconds: 1e-4, ids);
        Assert.Equal(ids, (await OfferAsync("one", held: [])).Order());
        Assert.Equal(ids[50..], (await OfferAsync("one", held: ids[..50])).Order());

        // The answer to a report may be lost too.
        _dispatcher.Report("one", [.. ids.Select(Stored)]);
        _dispatcher.Report("one", [.. ids.Select(Stored)]);
        Assert.Equal(ids, _ended);
    }

    [Fact]
    public async Task A_solve_that_already_runs_is_booked_there_and_blocks_no_other_core()
    {
        Add(seconds: 9, "long");
        Add(seconds: 1, "short");
        Assert.Equal(["long"], await OfferAsync("idle", held: []));
        Assert.Equal(["short"], await OfferAsync("busy", held: ["long"]));

        _dispatcher.Report("idle", [new("long", SolveState.HandedBack, RunsOn: "busy")]);
        _dispatcher.Report("busy", [new("short", SolveState.HandedBack)]);
        Assert.Equal(["short"], await OfferAsync("idle", held: []));
        Assert.Equal("long", Assert.Single(_scheduler.BookedOn("busy")).Item.Id);
    }

    [Fact]
    public async Task A_silent_silos_work_goes_to_another_and_its_late_word_undoes_nothing()
    {
        Add(seconds: 1, "solve");
        Assert.Equal(["solve"], await OfferAsync("silent", held: []));
        _clock.Seconds += 5;
        _silos.DropSilent();
        Assert.Equal(["solve"], await OfferAsync("other", held: []));

        _dispatcher.Report("silent", [new("solve", SolveState.HandedBack), Stored("solve") with { Stamp = 4 }]);
        Assert.Single(_scheduler.BookedOn("other"));
        Assert.Empty(_ended);
    }

    [Fact]
    public void A_program_that_no_silo_has_is_told_of_and_given_up_after_a_minute_without_one()
    {
        var watch = new ProgramWatch(_scheduler, _silos, _clock);
        _scheduler.Add("sweep", [SchedulerTests.Call("point", 1, "digest", bytes: 500)]);
        SiloOffer plain = new("plain", "plain", Cores: 1, Memory: 1000, Busy: 0, [], null, Leaving: false);
        _silos.Hear(plain);
        Assert.Empty(watch.Missing);
        _clock.Seconds = 2;
        Assert.Equal([("sweep", "digest")], watch.Missing);
        Assert.Empty(watch.Overdue());

        // The only silo with the program is too small for the point.
        _clock.Seconds = 50;
        _silos.Hear(plain with { Address = "small", Memory = 100, Programs = [new("mine", "digest")] });
        Assert.Empty(watch.Overdue());
        Assert.Single(_silos.Oversized());

        _silos.Drop("small");
        Assert.Empty(watch.Overdue());
        _clock.Seconds = 100;
        Assert.Empty(watch.Overdue());
        _clock.Seconds = 111;
        Assert.Equal("point", Assert.Single(watch.Overdue()).Item.Id);
    }

    private static SolveReply Stored(string id) => new(id, SolveState.Stored, Stamp: 10);

    private void Add(double seconds, params string[] ids) =>
        _scheduler.Add("sweep", ids.Select(id => new WorkItem(id, [], seconds, 1, IsPoint: true)));

    private void End(Job job, SolveReply reply)
    {
        _scheduler.Finish(job);
        _ended.Add(reply.Id);
    }

    private async Task<IEnumerable<string>> OfferAsync(string silo, string[] held) =>
        (
            await _dispatcher.OfferAsync(new(silo, silo, Cores: 1, Memory: 1000, Busy: 0, held, null, Leaving: false))
        ).Select(order => order.Item.Id);

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
