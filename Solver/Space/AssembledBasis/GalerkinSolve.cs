using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Stepping;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// A solve on a reduced basis of its own, which must prove itself: its residual has to put the errors well within
/// 1e-6·r + 2e-11 of the plain space's. Until it does the basis is enriched, and if that stalls there is no result.
/// </summary>
internal sealed class GalerkinSolve(SolveRequest request, TimeLoop loop, Func<int, AssembledEquation> equationOf)
{
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 2e-11;

    // The estimate must be this many times smaller than the tolerance.
    private const double Margin = 4;

    // Enrichment has stalled when this many vectors together fail to halve the residual.
    private const int Patience = 24;
    private const int MostPasses = 6;

    // A rate serves so many vectors, since factoring for it costs as much as several.
    private const int VectorsPerRate = 6;

    /// <summary>The most vectors of a basis. With what proves them they take three times the memory.</summary>
    public static int LargestSize(double nodes) => (int)Math.Min(160, 6e7 / nodes);

    /// <summary>Null where the plain space must be used.</summary>
    public SolveResult? Run()
    {
        try
        {
            return Prove();
        }
        catch (SolveException)
        {
            // If the fault is the problem's, the plain space meets it too, and names its place.
            return null;
        }
    }

    private SolveResult? Prove()
    {
        GalerkinBasis own = BasisFor(request.Intervals, loop.Derivative);
        GalerkinBasis? finer =
            loop.Fine is not { } fine ? null
            : fine.Intervals == request.Intervals ? own
            : loop.ForFineSolve(() => BasisFor(fine.Intervals, fine.Derivative));
        for (int pass = 0; pass < MostPasses; pass++)
        {
            GalerkinSpace end = Rehearse(own, loop.Derivative);
            GalerkinSpace? fineEnd = finer is null
                ? null
                : loop.ForFineSolve(() => Rehearse(finer, loop.Fine!.Derivative));
            double size = Math.Max(Vectors.MaxAbs(own.Space.Initial), end.SolutionSize());
            double allowed = AllowedGap(own, end, fineEnd, size);
            if (end.Gap(size) + (fineEnd?.Gap(size) ?? 0) <= allowed)
            {
                using var workspace = new Workspace();
                return loop.Run(new GalerkinSpace(own), finer is null ? null : new GalerkinSpace(finer), workspace) with
                {
                    BasisSize = own.Size,
                };
            }

            // The errors, and so the allowance, will still move a little. Two solves share it.
            double goal = allowed / (finer is null ? 1.5 : 3);
            if (
                !Enrich(own, loop.Derivative, goal)
                || (finer is not null && !loop.ForFineSolve(() => Enrich(finer, loop.Fine!.Derivative, goal)))
            )
            {
                break;
            }
        }

        return null;
    }

    private GalerkinBasis BasisFor(int size, TimeDerivative derivative)
    {
        AssembledEquation equation = equationOf(size);
        equation.Operator.MoveTo(derivative.Mesh.FinalTime);
        return double.IsFinite(equation.Operator.Growth) && equation.Space.FixedNodes.Length < equation.Space.Count
            ? new(
                equation,
                isCorrected: Enumerable.Range(1, derivative.Mesh.Steps).Any(n => derivative.Correction(n) != 0)
            )
            : throw new SolveException("A side feeds the solution, or no node is free, so there is no energy norm.");
    }

    /// <summary>
    /// The gap, in the norm of E, that leaves each error within its tolerance. Those at T are the smaller four.
    /// </summary>
    private double AllowedGap(GalerkinBasis basis, GalerkinSpace end, GalerkinSpace? fineEnd, double size)
    {
        IErrorMonitor monitor = end.MonitorError(new(basis.Space.Data.Exact, fineEnd));
        monitor.Record(request.Mesh.FinalTime);

        // A solution that is small in its units is held to a tolerance that is as much smaller.
        ErrorNorms unit = basis.Energy.NormsOfUnitVector;
        double inL2 = size * Math.Sqrt(basis.Energy.Volume);
        var solution = new ErrorNorms(inL2 * unit.H1 / unit.L2, inL2 / unit.L2, inL2, size);
        return Enum.GetValues<Norm>()
            .Min(norm =>
                (RelativeTolerance * monitor.Last()[norm] + AbsoluteTolerance * Math.Min(1, solution[norm]))
                / unit[norm]
                / Margin
            );
    }

    /// <summary>Adds the response to the worst residual until the gap is down to the goal. False if that stalls.</summary>
    private bool Enrich(GalerkinBasis basis, TimeDerivative derivative, double goal)
    {
        (double Residual, int Size) lastGain = (double.PositiveInfinity, basis.Size);
        double size = 0;
        for (int added = 0; ; added++)
        {
            GalerkinSpace end = Rehearse(basis, derivative);
            WorstResidual worst = end.Worst;
            (int turn, int withinTurn) = Math.DivRem(added, VectorsPerRate);
            size = withinTurn > 0 ? size : Math.Max(Vectors.MaxAbs(basis.Space.Initial), end.SolutionSize());

            // An empty basis has told nothing of the solution's size, and so of the goal.
            if (end.Gap(size) <= goal || (goal == 0 && added == VectorsPerRate))
            {
                return true;
            }

            lastGain = worst.Size < lastGain.Residual / 2 ? (worst.Size, basis.Size) : lastGain;
            if (
                !double.IsFinite(worst.Size)
                || basis.Size >= Math.Min(lastGain.Size + Patience, LargestSize(basis.Space.Count))
            )
            {
                return false;
            }

            if (withinTurn == 0)
            {
                basis.AimAt(turn % 2 == 0 ? worst.FastRate : worst.SlowRate);
            }

            if (!basis.Enrich(worst.Readings))
            {
                return false;
            }
        }
    }

    /// <summary>Steps to T without measuring errors.</summary>
    private GalerkinSpace Rehearse(GalerkinBasis basis, TimeDerivative derivative)
    {
        using var workspace = new Workspace();
        var space = new GalerkinSpace(basis);
        var stepper = new Stepper(space, basis.Space.Data.Problem, derivative, request.History, workspace);
        while (stepper.Level < derivative.Mesh.Steps)
        {
            basis.Space.Data.Cancellation.ThrowIfCancellationRequested();
            stepper.Advance();
        }

        return space;
    }
}
