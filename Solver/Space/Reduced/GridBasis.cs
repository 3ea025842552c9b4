using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// One solve's basis on one grid: the shared one at first, and then that with the solve's own vectors.
/// </summary>
internal sealed class GridBasis
{
    private readonly BoundProblem _problem;
    private readonly SeparatedData _data;
    private readonly SharedCache _cache;
    private readonly BasisKey _key;
    private readonly Modes _shared;

    public GridBasis(BoundProblem problem, SeparatedData data, Grid grid, SharedCache cache)
    {
        double started = WorkClock.Seconds;
        Grid = grid;
        _problem = problem;
        _data = data;
        _cache = cache;
        _key = new BasisKey(problem, data, grid);
        (_shared, double seconds) = cache.Get(_key, BuildShared, problem.Cancellation);
        Modes = _shared;
        SharedSeconds = seconds;
        SecondsOnShared = WorkClock.Seconds - started;
    }

    public Grid Grid { get; }

    public Modes Modes { get; set; }

    /// <summary>What the shared parts took to build, whichever solve built them.</summary>
    public double SharedSeconds { get; private set; }

    /// <summary>How long this solve was building those, or waiting for them.</summary>
    public double SecondsOnShared { get; private set; }

    private EnergyOperator Energy => field ??= new EnergyOperator(_problem, Grid);

    /// <summary>
    /// A space at t = 0. <paramref name="finer"/> is the basis of the solve that it will be measured against.
    /// </summary>
    public ReducedSpace NewSpace(int steps, GridBasis? finer, Workspace workspace)
    {
        var form = new Lazy<ErrorForm>(() => FormAgainst(finer == this ? null : finer));
        return new ReducedSpace(Grid, _data, Modes, steps, form, workspace) { Cancellation = _problem.Cancellation };
    }

    /// <summary>
    /// Adds what a step would make of the worst residuals. Returns false if there is no room, or nothing new.
    /// </summary>
    public bool Enrich(ResidualMonitor monitor, double allowedGap, int vectors)
    {
        Basis basis = Modes.Basis;
        BadLevel[] levels = [.. monitor.WorstLevels().Where(level => monitor.Gain * level.Size > allowedGap)];
        var residual = new double[Grid.Count];
        for (int k = 0; k < Math.Min(vectors, 3 * levels.Length) && basis.Size < Basis.LargestSize(Grid.Count); k++)
        {
            BadLevel level = levels[k % levels.Length];
            monitor.Residual(level, residual);
            basis = basis.With(Energy.Solve(ShiftFor(level, turn: Modes.Count + k / levels.Length), residual), Energy);
        }

        bool grew = basis != Modes.Basis;
        Modes = new Modes(basis, _problem.Cancellation);
        return grew;
    }

    /// <summary>
    /// A residual acts on every time scale from its level's step to its level's time. The shifts take turns over those.
    /// </summary>
    private double ShiftFor(BadLevel level, int turn)
    {
        BasisContext context = Modes.Basis.Context;
        double least = context.LeastEigenvalue;
        double fast = Math.Clamp(level.FastRate - context.Shift + least, least, 100 * context.GreatestEigenvalue);
        double slow = Math.Clamp(level.SlowRate, least, fast);
        return slow * Math.Pow(fast / slow, turn % 3 / 2.0) - least;
    }

    private (Modes, long) BuildShared()
    {
        Modes modes = Training.Build(new BasisContext(_problem, _data, Energy), Energy);
        return (modes, Bytes(2 * (modes.Count + _data.Profiles.Count) + ResidualProbes.Count + Grid.Dimension));
    }

    private ErrorForm FormAgainst(GridBasis? finer)
    {
        if (Modes != _shared || finer?.Modes != finer?._shared)
        {
            return Build();
        }

        double started = WorkClock.Seconds;
        (ErrorForm form, double seconds) = _cache.Get((_key, finer?._key), BuildShared, _problem.Cancellation);
        SharedSeconds += seconds;
        SecondsOnShared += WorkClock.Seconds - started;
        return form;

        ErrorForm Build() => new(Grid, Modes, finer is null ? null : (finer.Grid, finer.Modes), _problem.Cancellation);

        (ErrorForm, long) BuildShared()
        {
            ErrorForm built = Build();
            return (built, Bytes(built.Rank) + 8L * built.Map.Values.Length);
        }
    }

    private long Bytes(int vectors) => 8L * vectors * Grid.Count;
}
