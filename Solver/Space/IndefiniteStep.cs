using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Space;

/// <summary>The step of <see cref="DiffusionSystem"/> in a plain loop with pivoting, for a matrix that is not positive definite.</summary>
internal sealed class IndefiniteStep(Grid grid, Partition system)
{
    private readonly PivotedTridiagonal _solver = new(grid.Intervals - 1);
    private readonly double[] _edge = new double[grid.Intervals];
    private readonly double[] _excess = new double[grid.Intervals - 1],
        _load = new double[grid.Intervals - 1],
        _increment = new double[grid.Intervals - 1];

    /// <summary>Leaves the increment where back-substitution will pass it through unchanged.</summary>
    public bool Solve(Combination forcing, double shift, double scale, Pinned joints)
    {
        Pinned u = system.Solution;
        double flux = 0;
        for (int i = 1; i < grid.Intervals; i++)
        {
            int place = grid.Place(i),
                next = grid.Place(i + 1);
            _edge[i] = system.Conductance[next];
            double c = system.Reaction[place],
                fluxNext = _edge[i] * (u[next] - u[place]);
            (_excess[i - 1], _load[i - 1]) = (
                shift - c,
                scale * (forcing.At(place) + c * u[place] + (fluxNext - flux))
            );
            flux = fluxNext;
        }

        if (!_solver.Solve(_excess, _edge, _load, _increment))
        {
            return false;
        }

        system.Partial.Span.Clear();
        system.ToNext.Span.Clear();
        system.ToJoint.Span.Clear();
        grid.Scatter(_increment, system.Partial);
        system.Partial.Span[^grid.Lanes..].CopyTo(joints.Span[1..]);
        return true;
    }
}
