using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Stepping;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// A solve on a reduced basis, which must prove itself: its residual has to put all eight errors well within
/// 1e-6·r + 2e-11 of the full grid's. Until it does the basis is enriched. If that stalls, or costs more than
/// the full grid would, there is no result.
/// </summary>
internal sealed class ReducedSolve
{
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 2e-11;

    // The estimate must be this many times smaller than the tolerance.
    private const double Margin = 4;

    // Enrichment has stalled when this many vectors together fail to halve the estimate.
    private const int Patience = 12;
    private const int MostPasses = 4;

    private readonly SolveRequest _request;
    private readonly BoundProblem _problem;
    private readonly TimeLoop _loop;
    private readonly GridBasis? _finer;
    private double _spent;

    public ReducedSolve(
        SolveRequest request,
        BoundProblem problem,
        TimeLoop loop,
        Func<int, Grid> gridOf,
        SharedCache cache
    )
    {
        var data = new SeparatedData(problem);
        _request = request;
        _problem = problem;
        _loop = loop;
        Own = On(request.Intervals);
        if (loop.Fine is { } fine)
        {
            _finer = fine.Intervals == request.Intervals ? Own : loop.ForFineSolve(() => On(fine.Intervals));
        }

        GridBasis On(int intervals) => new(problem, data, gridOf(intervals), cache);
    }

    public GridBasis Own { get; }

    /// <summary>What enrichment may cost, by <see cref="BasisCost"/>.</summary>
    public double Budget { get; init; } = double.PositiveInfinity;

    /// <summary>The seconds of a rough solve on the full grid, for each of its nodes.</summary>
    public double SolveSecondsPerNode { get; init; }

    /// <summary>What its shared bases took to build, whichever solve built them; but not that of one fine solve.</summary>
    public double BasisSeconds => CountedBases.Sum(basis => basis.SharedSeconds);

    /// <summary>How long this solve was building those, or waiting for them.</summary>
    public double SecondsOnBasis => CountedBases.Sum(basis => basis.SecondsOnShared);

    private GridBasis[] CountedBases =>
        _finer is not null && _finer != Own && _request.Reference != ErrorReference.Fine ? [Own, _finer] : [Own];

    /// <summary>Null where the full grid must be used.</summary>
    public SolveResult? Run()
    {
        bool stalled = false;
        for (int pass = 1; ; pass++)
        {
            Pass attempt = Attempt();
            if (attempt.Gap <= attempt.AllowedGap)
            {
                return attempt.Result;
            }

            if (
                stalled
                || pass == MostPasses
                || _spent + ExpectedEnrichment() > Budget
                || !double.IsFinite(attempt.Gap + attempt.AllowedGap)
            )
            {
                return null;
            }

            // The errors, and so the allowance, will still move a little. Two solves share it.
            double goal = attempt.AllowedGap / (_finer is null ? 1.5 : 3);
            stalled = !Enrich(Own, _loop.Derivative, goal);
            if (_finer is not null && !stalled)
            {
                stalled = !_loop.ForFineSolve(() => Enrich(_finer, _loop.Fine!.Derivative, goal));
            }

            if (stalled && _spent > Budget)
            {
                return null;
            }
        }
    }

    /// <summary>One pass with the basis as it is.</summary>
    public Pass Attempt()
    {
        using var workspace = new Workspace();
        ReducedSpace space = Own.NewSpace(_request.Mesh.Steps, _finer, workspace);
        ReducedSpace? finer = _finer?.NewSpace(_loop.Fine!.Derivative.Mesh.Steps, null, workspace);
        SolveResult result = _loop.Run(space, finer, workspace) with { BasisSize = Own.Modes.Count };
        return new Pass(result, space.Residual.Gap() + (finer?.Residual.Gap() ?? 0), AllowedGap(result, space));
    }

    /// <summary>The gap, in the norm of E, that leaves each error well within its tolerance.</summary>
    private static double AllowedGap(SolveResult result, ReducedSpace space)
    {
        // A solution that is small in its units is held to a tolerance that is as much smaller.
        BasisContext context = space.Modes.Basis.Context;
        double size = Math.Max(result.SolutionSize, space.Residual.LargestSize);
        double inL2 = size * Math.Sqrt(context.Volume);
        double inH1 = inL2 * Math.PI / space.Grid.Directions.Min(direction => direction.Length);
        double inEnergy = inL2 * Math.Sqrt(context.LeastEigenvalue);

        // The errors at T are the smaller four of the eight.
        ErrorNorms error = result.Final;
        ErrorNorms unit = context.NormsOfUnitVector;
        double[] allowed =
        [
            Tolerance(error.H1, inH1) / unit.H1,
            Tolerance(error.Energy, inEnergy) / unit.Energy,
            Tolerance(error.L2, inL2) / unit.L2,
            Tolerance(error.Max, size) / unit.Max,
        ];
        return result.Worst.IsFinite ? allowed.Min() / Margin : double.NaN;

        static double Tolerance(double r, double solution) =>
            RelativeTolerance * r + AbsoluteTolerance * Math.Min(1, solution);
    }

    private BasisCost CostOn(GridBasis basis) => new(basis.Grid.Count, SolveSecondsPerNode * basis.Grid.Count);

    private double ExpectedEnrichment() =>
        CostOn(Own).Enrichment(Own.Modes.Count, _request.Mesh.Steps)
        + (_finer is null ? 0 : CostOn(_finer).Enrichment(_finer.Modes.Count, _loop.Fine!.Derivative.Mesh.Steps));

    /// <summary>
    /// Steps without measuring, and enriches, until the gap is down to the goal. Returns false if that stalls.
    /// </summary>
    private bool Enrich(GridBasis basis, TimeDerivative derivative, double goal)
    {
        // Each vector is best chosen after the last has been tried, but where the steps are many a trial costs more
        // than a vector.
        int vectorsARound = (int)Math.Clamp(20.0 * derivative.Mesh.Steps / basis.Grid.Count, 1, 9);
        (double Gap, Modes Modes) lastGain = (double.PositiveInfinity, basis.Modes);
        (double Gap, Modes Modes) best = lastGain;
        while (true)
        {
            ResidualMonitor monitor = Rehearse(basis, derivative);
            double gap = monitor.Gap();
            if (gap <= goal)
            {
                return true;
            }

            int r = basis.Modes.Count;
            BasisCost cost = CostOn(basis);
            _spent += cost.Pass(r, derivative.Mesh.Steps) + vectorsARound * cost.Vector(r) + BasisCost.Modes(r);
            lastGain = gap < lastGain.Gap / 2 ? (gap, basis.Modes) : lastGain;
            best = gap < best.Gap ? (gap, basis.Modes) : best;
            if (r >= lastGain.Modes.Count + Patience || _spent > Budget || !basis.Enrich(monitor, goal, vectorsARound))
            {
                // The goal has a margin, so the best basis so far may still do.
                basis.Modes = best.Modes;
                return false;
            }
        }
    }

    private ResidualMonitor Rehearse(GridBasis basis, TimeDerivative derivative)
    {
        using var workspace = new Workspace();
        ReducedSpace space = basis.NewSpace(derivative.Mesh.Steps, null, workspace);
        var stepper = new Stepper(space, _problem, derivative, _request.History, workspace);
        while (stepper.Level < derivative.Mesh.Steps)
        {
            _problem.Cancellation.ThrowIfCancellationRequested();
            stepper.Advance();
        }

        return space.Residual;
    }

    /// <summary>
    /// A result, the estimate of its gap to the full grid's solution, and the gap that its errors allow.
    /// </summary>
    internal sealed record Pass(SolveResult Result, double Gap, double AllowedGap);
}
