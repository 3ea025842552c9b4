using System.Collections.Concurrent;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Solving;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>
/// A silo's side of dispatching: takes batches of orders from the sweep grain, calls a solve grain here for each, and
/// reports in batches. Its calls also activate a sweep grain that has died, which is how sweeps go on with no client.
/// </summary>
internal sealed partial class SiloWorker(
    IGrainFactory grains,
    SolveGrain.Surroundings silo,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<SiloWorker> logger
) : BackgroundService
{
    private const int MostRepliesInBatch = 2000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestLinger = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan ToHandBack = TimeSpan.FromSeconds(5);

    // An order is here from its arrival until the sweep grain has its reply.
    private readonly ConcurrentDictionary<SolveOrder, bool> _held = new(ReferenceEqualityComparer.Instance);
    private readonly Channel<(SolveOrder Order, SolveReply Reply)> _replies = Channel.CreateUnbounded<(
        SolveOrder,
        SolveReply
    )>();
    private int _unreported;

    /// <summary>Hands all work back while Orleans still runs.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        silo.Pool.Dispose();
        long began = time.GetTimestamp();
        await base.StopAsync(cancellationToken);
        while (silo.Pool.Held.Count > 0 && time.GetElapsedTime(began) < ToHandBack)
        {
            await Task.Delay(20, cancellationToken);
        }

        await TryAsync(() => grains.Sweeps().Offer(Offer(held: [], leaving: true)), cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lifetime.ApplicationStarted.Register(started.SetResult);
        await started.Task.WaitAsync(stoppingToken);
        await Task.WhenAll(TakeOrdersAsync(stoppingToken), ReportAsync(stoppingToken));
    }

    private async Task TakeOrdersAsync(CancellationToken stopping)
    {
        long? listed = null;
        while (true)
        {
            string[]? held = null;
            if (listed is null || time.GetElapsedTime(listed.Value) >= Dispatcher.Beat / 2)
            {
                held = [.. _held.Keys.Select(order => order.Item.Id).Union(silo.Pool.Held)];
                listed = time.GetTimestamp();
            }

            Task<SiloOrders>? call = null;
            if (await TryAsync(() => call = grains.Sweeps().Offer(Offer(held, leaving: false)), stopping))
            {
                Obey(await call!);
            }
        }
    }

    private void Obey(SiloOrders orders)
    {
        foreach (string id in orders.Unwanted)
        {
            silo.Pool.Cancel(id);
        }

        Interlocked.Add(ref _unreported, orders.Start.Length);
        foreach (SolveOrder order in orders.Start)
        {
            _held[order] = true;
            FollowAsync(order).Ignore();
        }
    }

    private async Task FollowAsync(SolveOrder order)
    {
        SolveReply reply;
        try
        {
            ISolveGrain grain = grains.GetGrain<ISolveGrain>(order.Item.Id);
            do
            {
                reply = await grain.Run(order, silo.Runner.Address);
            } while (reply.State == SolveState.Running);
        }
        catch (Exception e)
        {
            // The grain, or its entry in Orleans's directory, is on a silo that does not answer.
            LogMissed(e);
            reply = new(order.Item.Id, SolveState.HandedBack);
        }

        // Whatever went wrong is given a moment to pass.
        if (reply.State == SolveState.HandedBack)
        {
            await Task.Delay(Pause);
        }

        _replies.Writer.TryWrite((order, reply));
    }

    private async Task ReportAsync(CancellationToken stopping)
    {
        while (await _replies.Reader.WaitToReadAsync(stopping))
        {
            // While three quarters of the work is still in hand, the batch may grow.
            long first = time.GetTimestamp();
            while (4 * _replies.Reader.Count < _unreported && time.GetElapsedTime(first) < LongestLinger)
            {
                await Task.Delay(2, stopping);
            }

            var batch = new List<(SolveOrder Order, SolveReply Reply)>();
            while (batch.Count < MostRepliesInBatch && _replies.Reader.TryRead(out var next))
            {
                batch.Add(next);
            }

            SolveReply[] replies = [.. batch.Select(one => one.Reply)];
            bool delivered = false;
            while (!delivered)
            {
                delivered = await TryAsync(() => grains.Sweeps().Report(silo.Runner.Address, replies), stopping);
            }

            Interlocked.Add(ref _unreported, -batch.Count);
            foreach ((SolveOrder order, _) in batch)
            {
                _held.TryRemove(order, out _);
            }
        }
    }

    private SiloOffer Offer(string[]? held, bool leaving) =>
        new(
            silo.Runner.Address,
            silo.Runner.Name,
            silo.Settings.Jobs,
            silo.Settings.Memory,
            silo.Pool.Busy,
            held,
            silo.Watch.Trouble,
            leaving,
            // An embedded silo has no other to leave an edited program's points to, and fails them with the reason.
            silo.Settings.Embedded
                ? silo.Settings.Programs.Solvers
                : silo.Settings.Programs.Unedited
        );

    /// <summary>False, after a pause, if the sweep grain's silo or its store is away. The solves here go on.</summary>
    private async Task<bool> TryAsync(Func<Task> call, CancellationToken stopping)
    {
        try
        {
            await call().WaitAsync(Patience, stopping);
            return true;
        }
        catch (Exception e)
        {
            LogMissed(e);
            await Task.Delay(Pause, stopping);
            return false;
        }
    }

    [LoggerMessage(Level = LogLevel.Debug, Message = "A grain did not answer")]
    private partial void LogMissed(Exception reason);
}
