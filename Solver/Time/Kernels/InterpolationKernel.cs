using System.Numerics;
using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// The weights of the Caputo derivative of a piecewise interpolant. Step k gives the kernel's mean to its own
/// increment, and a parabola shares the kernel's tilt between that increment and a neighbour: (3.1), and (4.3) to
/// (4.5).
/// </summary>
internal sealed class InterpolationKernel : DiscreteKernel
{
    private readonly Stencil _pastSteps;
    private readonly Stencil _lastStep;
    private readonly PowerLaw[] _laws;
    private readonly double? _soleOrder;

    public InterpolationKernel(Levels levels, Stencil pastSteps, Stencil lastStep)
        : base(levels)
    {
        _pastSteps = pastSteps;
        _lastStep = lastStep;
        _soleOrder = ExponentialSum.SoleOrder(levels.Orders);
        _laws = new PowerLaw[levels.Terms.Length];
        for (int i = 0; i < _laws.Length; i++)
        {
            _laws[i] = levels.Orders[i] is { } order ? new(order) : default;
        }
    }

    public override int Lookahead => _pastSteps == Stencil.ParabolaBehind ? 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Row(int n, int first, Span<double> row)
    {
        row.Clear();
        double t = Levels.Time(n);
        for (int i = 0; i < _laws.Length; i++)
        {
            SampledDerivative term = Levels.Terms[i];
            if (term.ConstantOrder is null)
            {
                AddTerm(new PowerLaw(term.Order(t)), term.Weight(t), n, first, row);
            }
            else
            {
                AddTerm(in _laws[i], term.Weight(t), n, first, row);
            }
        }
    }

    public override int ModesAlive(double gap) => ExponentialSum.Count(_soleOrder, gap, Levels.Mesh.FinalTime);

    public override IModes Modes(int count) =>
        new InterpolationModes(this, _pastSteps, new ExponentialSum(_soleOrder, Levels.Mesh.FinalTime, count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTerm(in PowerLaw law, double weight, int n, int first, Span<double> row)
    {
        TimeMesh mesh = Levels.Mesh;
        int earliest = Math.Max(1, _pastSteps is Stencil.ParabolaAhead or Stencil.Hat ? first - 1 : first);
        int latest = Math.Min(n - 1, first + row.Length - 1 + Lookahead);
        var reach = Vector.Create(Levels.Gap(n, n - 1));
        for (int k = earliest; k <= latest && law.HasMemory; k += Vector<double>.Count)
        {
            // Lanes past the latest step are not used, but their gap must stay positive.
            Vector<double> ends = NodesFrom(k);
            Vector<double> gap = Vector.MaxNative(Vector.Create(mesh[n - 1]) - ends, Vector<double>.Zero) + reach;
            var (mean, tilt) = law.PastSteps(ends - NodesFrom(k - 1), gap, withTilt: _pastSteps != Stencil.Line);
            for (int lane = 0; lane < Vector<double>.Count && k + lane <= latest; lane++)
            {
                StepShares shares = StepShares.Of(_pastSteps, mesh, k + lane);
                AddStep(row, k + lane - first, weight * mean[lane], weight * tilt[lane], shares);
            }
        }

        (double lastMean, double lastTilt) = law.LastStep(mesh.Step(n), Levels.Offset(n));
        AddStep(row, n - first, weight * lastMean, weight * lastTilt, StepShares.Of(_lastStep, mesh, n));
    }

    /// <summary>Adds one step's moments to those of its increments that the row holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddStep(Span<double> row, int index, double mean, double tilt, StepShares shares)
    {
        if ((uint)index < (uint)row.Length)
        {
            row[index] += shares.OwnMean * mean + shares.OwnTilt * tilt;
        }

        if (shares.Side != 0 && (uint)(index + shares.Side) < (uint)row.Length)
        {
            row[index + shares.Side] += shares.OtherMean * mean + shares.OtherTilt * tilt;
        }
    }

    /// <summary>t_k, t_{k+1}, …, with T for those past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> NodesFrom(int k)
    {
        ReadOnlySpan<double> nodes = Levels.Mesh.Nodes[k..];
        return nodes.Length >= Vector<double>.Count ? new(nodes) : Padded(nodes);
    }

    private static Vector<double> Padded(ReadOnlySpan<double> nodes)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        lanes.Fill(nodes[^1]);
        nodes.CopyTo(lanes);
        return new(lanes);
    }
}
