using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Interval;

/// <summary>
/// The step of <see cref="DiffusionSystem"/> in a plain loop with pivoting, for a matrix that is not positive definite.
/// </summary>
internal sealed class IndefiniteStep(LaneLayout layout, Partition system)
{
    private readonly PivotedTridiagonal _solver = new(layout.Intervals - 1);
    private readonly double[] _edge = new double[layout.Intervals];
    private readonly double[] _excess = new double[layout.Intervals - 1];
    private readonly double[] _load = new double[layout.Intervals - 1];
    private readonly double[] _increment = new double[layout.Intervals - 1];

    /// <summary>Leaves the increment where back-substitution will pass it through unchanged.</summary>
    public bool Solve(Combination forcing, double shift, double scale, Pinned joints)
    {
        Pinned u = system.Solution;
        double flux = 0;
        for (int i = 1; i < layout.Intervals; i++)
        {
            int place = layout.Place(i);
            int next = layout.Place(i + 1);
            double c = system.Reaction[place];
            _edge[i] = system.Conductance[next];
            double nextFlux = _edge[i] * (u[next] - u[place]);
            _excess[i - 1] = shift - c;
            _load[i - 1] = scale * (forcing.At(place) + c * u[place] + (nextFlux - flux));
            flux = nextFlux;
        }

        _load[0] += system.LeftLoad;
        _load[^1] += system.RightLoad;
        if (!_solver.Solve(_excess, _edge, _load, _increment))
        {
            return false;
        }

        system.Partial.Span.Clear();
        system.ToNext.Span.Clear();
        system.ToJoint.Span.Clear();
        layout.Scatter(_increment, system.Partial);
        system.Partial.Span[^layout.Lanes..].CopyTo(joints.Span[1..]);
        return true;
    }
}
