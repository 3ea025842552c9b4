using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Subdiffusion.Grains.Programs;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Grains.Solving;

/// <summary>Turns a work item into an outcome on this silo, and logs and counts it.</summary>
internal sealed partial class SolveRunner
{
    public const string MeterName = "Subdiffusion";

    private readonly ILogger _logger;
    private readonly SiloSettings _settings;
    private readonly Counter<long> _solves;
    private readonly Histogram<double> _seconds;

    public SolveRunner(
        ILocalSiloDetails silo,
        SiloSettings settings,
        ComputePool pool,
        IMeterFactory meters,
        ILogger<SolveRunner> logger
    )
    {
        _logger = logger;
        _settings = settings;
        Address = silo.SiloAddress.ToParsableString();
        Name = settings.Embedded ? "embedded" : silo.SiloAddress.Endpoint.ToString();
        Meter meter = meters.Create(MeterName);
        _solves = meter.CreateCounter<long>("subdiffusion.solves", description: "Solves that ended here, by status.");
        _seconds = meter.CreateHistogram<double>("subdiffusion.solve.duration", "s");
        meter.CreateObservableGauge("subdiffusion.solves.running", () => pool.Busy);
    }

    /// <summary>This silo, in this life of it.</summary>
    public string Address { get; }

    /// <summary>This silo, as results name it.</summary>
    public string Name { get; }

    /// <summary>
    /// Reads an item, trusting nothing in it. Gives its spec and its memory, or the reason to refuse it.
    /// </summary>
    public (SolveSpec? Spec, long Bytes, string? Refusal) Admit(string id, WorkItem item)
    {
        try
        {
            SolveSpec spec = item.ReadSpec();
            if (WorkItem.IdOf(item.Spec) != id)
            {
                return Refuse("its id is not the hash of its content");
            }

            if (spec.Numerics != SolveSpec.CurrentNumerics)
            {
                return Refuse(
                    $"it is for numerics version {spec.Numerics}, and the silo has {SolveSpec.CurrentNumerics}"
                );
            }

            if (Limits.Fault(spec) is { } fault)
            {
                return Refuse(fault.Cause);
            }

            if (spec.Program is { } call && !ProgramPoint.IsSound(call))
            {
                return Refuse("its program would be given more than names and finite numbers");
            }

            long bytes = SolveCost.Of(spec).Bytes;
            return bytes > _settings.Memory ? Refuse("it needs more memory than the silo has") : (spec, bytes, null);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return Refuse("it cannot be read, and may be from a newer Subdiffusion");
        }

        static (SolveSpec?, long, string?) Refuse(string why) => (null, 0, $"The silo refused the solve: {why}.");
    }

    /// <summary>
    /// Solves with our solver, or with the one of <paramref name="programs"/> that the spec names.
    /// Throws only if it is cancelled: whatever else a solve does, the silo and other solves go on.
    /// </summary>
    public static Outcome Solve(
        SolveSpec spec,
        string silo,
        ProgramSet programs,
        double? programSeconds,
        CancellationToken cancellation
    ) => Solve(spec, silo, programs, programSeconds, progress: null, cancellation);

    private static Outcome Solve(
        SolveSpec spec,
        string silo,
        ProgramSet programs,
        double? programSeconds,
        Action<double>? progress,
        CancellationToken cancellation
    )
    {
        long started = Stopwatch.GetTimestamp();
        Outcome outcome;
        try
        {
            outcome =
                spec.Program is null ? SolveBuiltIn(spec, silo, progress, cancellation)
                : programs.Find(spec.Program.Digest) is { } program
                    ? program.Solve(spec, silo, programs.Seconds(programSeconds), cancellation)
                : new() { Silo = silo, Failure = "The silo refused the solve: it was not started with this program." };
        }
        catch (SolveException e)
        {
            outcome = new()
            {
                Silo = silo,
                Failure = e.Message,
                FailureVersion = Outcome.CurrentFailureVersion,
            };
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            outcome = new() { Silo = silo, Failure = Describe(e) };
        }

        return outcome with
        {
            Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
        };
    }

    /// <summary>The same with no programs, so that it can run none.</summary>
    public static Outcome Solve(SolveSpec spec, string silo, CancellationToken cancellation) =>
        Solve(spec, silo, ProgramSet.None, programSeconds: null, cancellation);

    /// <summary>A failure that says nothing against the problem.</summary>
    public static string Describe(Exception e) =>
        e is OutOfMemoryException
            ? "The solve ran out of memory. The next run tries it again; give that more memory, or fewer --jobs."
            : $"The solve stopped on {e.GetType().Name}: {e.Message}";

    /// <summary>Runs on a compute thread. Null if cancelled, or left to another silo.</summary>
    public Outcome? Compute(
        string id,
        SolveSpec spec,
        double? programSeconds,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        LogStarted(id, spec.Steps, spec.Intervals);
        try
        {
            Outcome outcome = Solve(spec, Name, _settings.Programs, programSeconds, progress, cancellation);

            // This silo offers an edited program no more, and another may still have it as it was.
            if (outcome.Failure is { } failure && !_settings.Embedded && HasEditedProgram(spec))
            {
                LogEdited(id, failure);
                return null;
            }

            _seconds.Record(outcome.Seconds);
            return outcome;
        }
        catch (OperationCanceledException)
        {
            Count("cancelled");
            LogCancelled(id);
            return null;
        }
    }

    public void Stored(string id, Outcome outcome)
    {
        string status = outcome.Failure is null ? "ok" : "failed";
        Count(status);
        LogStored(id, status, outcome.Seconds);
    }

    public void GaveUp(string id, string reason)
    {
        Count("failed");
        LogGaveUp(id, reason);
    }

    [LoggerMessage(
        EventName = "StoreFailed",
        Level = LogLevel.Warning,
        Message = "Solve {SolveId} is kept in memory until the store takes it: {Reason}"
    )]
    public partial void LogUnstored(string solveId, string reason);

    private static Outcome SolveBuiltIn(
        SolveSpec spec,
        string silo,
        Action<double>? progress,
        CancellationToken cancellation
    )
    {
        SolveRequest request = spec.ToRequest() with { Progress = progress };
        SolveResult result = Solver.Solve.Run(request, cancellation);
        TimeMesh mesh = spec.Tolerance is null ? request.Mesh : TimeMesh.FromNodes(result.Simulation!.Times);
        return new()
        {
            Silo = silo,
            Result = result,
            Simulation = result.Simulation,
            Diagnostics = spec.Diagnostics
                ? Theory.Measure(new(request.TimeScheme, spec.Alpha, request.Mesh), spec.DiagnosticSigma, cancellation)
                : null,
            MaxStep = mesh.MaxStep,
            MaxStepRatio = mesh.MaxStepRatio,
        };
    }

    private bool HasEditedProgram(SolveSpec spec) =>
        spec.Program is { } call && _settings.Programs.Find(call.Digest) is { WasEdited: true };

    private void Count(string status) => _solves.Add(1, new KeyValuePair<string, object?>("status", status));

    [LoggerMessage(
        EventName = "SolveStarted",
        Level = LogLevel.Information,
        Message = "Started solve {SolveId} with N = {N} and M = {M}"
    )]
    private partial void LogStarted(string solveId, int n, int m);

    [LoggerMessage(
        EventName = "SolveStored",
        Level = LogLevel.Information,
        Message = "Stored solve {SolveId}: {Status} after {Seconds} s"
    )]
    private partial void LogStored(string solveId, string status, double seconds);

    [LoggerMessage(EventName = "SolveGivenUp", Level = LogLevel.Warning, Message = "Gave up solve {SolveId}: {Reason}")]
    private partial void LogGaveUp(string solveId, string reason);

    [LoggerMessage(
        EventName = "ProgramEdited",
        Level = LogLevel.Warning,
        Message = "Handed back solve {SolveId}, and takes no more for its program: {Reason}"
    )]
    private partial void LogEdited(string solveId, string reason);

    [LoggerMessage(EventName = "SolveCancelled", Level = LogLevel.Information, Message = "Cancelled solve {SolveId}")]
    private partial void LogCancelled(string solveId);
}
