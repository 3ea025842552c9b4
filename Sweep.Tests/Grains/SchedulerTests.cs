using Subdiffusion.Grains.Scheduling;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Grains;

public class SchedulerTests
{
    private readonly Scheduler _scheduler = new();

    [Theory]
    [InlineData(1, 1, 300)]
    [InlineData(2, 3, 200)]
    [InlineData(3, 40, 3000)]
    [InlineData(4, 1000, 30_000)]
    [InlineData(5, 1000, 2000)]
    public void Without_deaths_the_makespan_is_within_a_tenth_of_its_lower_bound(int seed, int silos, int points)
    {
        var simulation = new Simulation(seed, silos, points, sweeps: 1);
        Assert.InRange(simulation.Run(upheavals: 0) / simulation.LowerBound, 1 - 1e-9, 1.1);
    }

    [Theory]
    [InlineData(6, 2, 300, 30)]
    [InlineData(7, 30, 3000, 200)]
    [InlineData(8, 1000, 20_000, 1500)]
    public void With_joins_deaths_and_overlapping_sweeps_every_point_ends_once(
        int seed,
        int silos,
        int points,
        int upheavals
    )
    {
        var simulation = new Simulation(seed, silos, points, sweeps: 3);
        simulation.Run(upheavals);
        Assert.True(simulation.Lost > upheavals / 10);
    }

    [Fact]
    public void The_longest_goes_first_and_a_silo_that_joins_gets_work_at_once()
    {
        _scheduler.Add("a", [Item("short", 1), Item("long", 9), Item("middle", 5)]);
        _scheduler.Join("one", 1, 100);
        Assert.Equal(["long"], Started());
        _scheduler.Join("two", 4, 100);
        Assert.Equal(["middle", "short"], Started());
    }

    [Fact]
    public void A_small_sweep_is_not_starved_behind_a_large_one()
    {
        _scheduler.Join("one", 1, 100);
        _scheduler.Add("large", Enumerable.Range(0, 50).Select(i => Item($"large {i}", 600)));
        Job running = _scheduler.Next()!;
        _scheduler.Add("small", Enumerable.Range(0, 20).Select(i => Item($"small {i}", 1)));
        for (int i = 0; i < 20; i++)
        {
            _scheduler.Finish(running);
            Assert.StartsWith("small", (running = _scheduler.Next()!).Item.Id);
        }
    }

    [Fact]
    public void A_silo_takes_no_more_than_its_memory_holds_and_small_solves_pass_large_ones()
    {
        _scheduler.Join("one", 4, 100);
        _scheduler.Add("a", [Item("huge", 9, 500), Item("large", 8, 60), Item("larger", 7, 70), Item("small", 1, 30)]);
        Assert.Equal(["large", "small"], Started());
        Assert.Equal("huge", Assert.Single(_scheduler.Oversized(100)).Item.Id);
    }

    [Fact]
    public void A_suspect_waits_for_an_empty_silo_and_keeps_it()
    {
        _scheduler.Join("one", 2, 100);
        _scheduler.Add("a", [Item("suspect", 9), Item("bystander", 8), Item("later", 7)]);
        Job suspect = _scheduler.Next()!,
            bystander = _scheduler.Next()!;
        _scheduler.Return(suspect, alone: true);
        Assert.Empty(Started());
        _scheduler.Finish(bystander);
        Assert.Equal(["suspect"], Started());
        _scheduler.Finish(suspect);
        Assert.Equal(["later"], Started());
    }

    [Fact]
    public void Cancelling_a_sweep_keeps_what_another_wants()
    {
        _scheduler.Add("a", [Item("shared", 2), Item("own", 3)]);
        _scheduler.Add("b", [Item("shared", 2)]);
        _scheduler.Remove("a");
        _scheduler.Join("one", 4, 100);
        Assert.Equal(["shared"], Started());
        Assert.False(_scheduler.Wants("own"));
    }

    [Fact]
    public void A_program_goes_only_to_a_silo_that_has_it_and_holds_up_nothing_else()
    {
        _scheduler.Add("a", [Call("rare", 9, "d1"), Call("common", 8, "d2"), Item("ours", 1)]);
        _scheduler.Join("plain", 4, 100);
        Assert.Equal(["ours"], Started());
        _scheduler.Join("one", 4, 100, "d2", "d3");
        Assert.Equal(["common"], Started());
        Assert.Equal([("a", "d1")], _scheduler.AwaitedPrograms());

        // A suspect too waits for a silo with its program, although another is idle.
        _scheduler.Finish(_scheduler.Find("ours")!);
        _scheduler.Return(_scheduler.Find("common")!, alone: true);
        Assert.Equal("one", _scheduler.Next()!.Worker!.Name);
    }

    [Fact]
    public void A_silo_gets_points_of_a_program_ahead_only_while_they_prove_short()
    {
        _scheduler.Add("a", Enumerable.Range(0, 100).Select(i => Call($"{i}", 0.3, "d")));
        _scheduler.Join("one", 1, 100, "d");
        Assert.Single(Started());
        Assert.Equal(16, AfterPointsOf(seconds: 0.001).Length);
        Assert.Single(AfterPointsOf(seconds: 5));

        string[] AfterPointsOf(double seconds)
        {
            foreach (Job job in _scheduler.BookedOn("one"))
            {
                _scheduler.Measured(job, seconds);
                _scheduler.Finish(job);
            }

            return Started();
        }
    }

    /// <summary>An item of the program with this digest.</summary>
    internal static WorkItem Call(string id, double seconds, string digest, long bytes = 1)
    {
        SolveSpec spec = Samples.Plan("{problem: example1, alpha: 0.5, sigma: 0.5, N: 4}").Points[0].Spec;
        byte[] json = WorkItem.Of(spec with { Program = new(digest, [], default, false) }).Spec;
        return new(id, json, seconds, bytes, true);
    }

    private static WorkItem Item(string id, double seconds, long bytes = 1) => new(id, [], seconds, bytes, true);

    private string[] Started() => _scheduler.Next() is { } job ? [job.Item.Id, .. Started()] : [];

    /// <summary>
    /// Silos that run what they are given, one job a core and the rest in line, for up to 20% more or less than the
    /// estimate.
    /// </summary>
    private sealed class Simulation
    {
        private readonly Scheduler _scheduler = new();
        private readonly Random _random;
        private readonly Dictionary<string, double> _seconds = [];
        private readonly HashSet<(string Sweep, string Id)> _open = [];
        private readonly Dictionary<string, (double[] FreeAt, List<Job> Jobs)> _silos = [];
        private readonly PriorityQueue<Action, double> _events = new();
        private double _now;
        private int _joined;

        public Simulation(int seed, int silos, int points, int sweeps)
        {
            _random = new Random(seed);
            WorkItem[] items =
            [
                .. Enumerable
                    .Range(0, points)
                    .Select(i => Item($"{i}", Math.Exp(_random.Between(-5, 4)), _random.Next(1, 100))),
            ];
            foreach (WorkItem item in items)
            {
                _seconds[item.Id] = item.Seconds * _random.Between(0.8, 1.2);
            }

            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                WorkItem[] own = [.. items.Where(_ => sweeps == 1 || _random.Next(2) == 0)];
                _open.UnionWith(own.Select(item => ($"{sweep}", item.Id)));
                _scheduler.Add($"{sweep}", own);
            }

            Enumerable.Range(0, silos).ToList().ForEach(_ => Join());
            LowerBound = Math.Max(
                _seconds.Values.Max(),
                _seconds.Values.Sum() / _silos.Values.Sum(silo => silo.FreeAt.Length)
            );
        }

        public double LowerBound { get; }

        public int Lost { get; private set; }

        public double Run(int upheavals)
        {
            for (int i = 0; i < upheavals; i++)
            {
                _events.Enqueue(i % 2 == 0 ? Join : Die, _random.Between(0, LowerBound));
            }

            for (Dispatch(); _open.Count > 0; Dispatch())
            {
                Assert.True(_events.TryDequeue(out Action? next, out _now), "work is left, and nothing runs");
                next();
            }

            Assert.Null(_scheduler.Next());
            return _now;
        }

        private void Join()
        {
            string name = $"silo {_joined++}";
            _silos[name] = (new double[_random.Next(1, 9)], []);
            _scheduler.Join(name, _silos[name].FreeAt.Length, 100_000);
        }

        private void Die()
        {
            string name = _silos.Keys.ElementAt(_random.Next(_silos.Count));
            if (_silos.Count > 1 && _silos.Remove(name, out var silo))
            {
                _scheduler.Leave(name);
                silo.Jobs.ForEach(job => _scheduler.Return(job, alone: ++Lost % 50 == 0));
            }
        }

        private void Dispatch()
        {
            while (_scheduler.Next() is { } job)
            {
                string name = job.Worker!.Name;
                (double[] freeAt, List<Job> jobs) = _silos[name];
                int core = Array.IndexOf(freeAt, freeAt.Min());
                freeAt[core] = Math.Max(_now, freeAt[core]) + _seconds[job.Item.Id];
                jobs.Add(job);
                _events.Enqueue(
                    () =>
                    {
                        if (_silos.ContainsKey(name) && jobs.Remove(job))
                        {
                            string[] sweeps = _scheduler.Finish(job);
                            Assert.NotEmpty(sweeps);
                            Assert.All(sweeps, sweep =>
                                Assert.True(_open.Remove((sweep, job.Item.Id)), "a point ended twice")
                            );
                        }
                    },
                    freeAt[core]
                );
            }
        }
    }
}
