using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The operator L_h − c on the inner nodes, the solution there, and the implicit step between two levels. It knows nothing of kernels.
/// The two boundary edges count as reaction at their inner nodes, so a boundary value enters as a source: <see cref="LeftConductance"/>·u_0.
/// </summary>
internal sealed class DiffusionSystem
{
    private readonly Grid _grid;
    private readonly Partition _system;
    private readonly Pinned _joints;
    private readonly double _largestReaction;
    private IndefiniteStep? _indefinite;

    /// <summary>Takes μ at the M midpoints, and c and u^0 at the inner nodes.</summary>
    public DiffusionSystem(
        Grid grid,
        ReadOnlySpan<double> mu,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> initial,
        Workspace workspace
    )
    {
        (_grid, _system, _joints) = (
            grid,
            new Partition(workspace, grid.Rows, grid.Lanes),
            workspace.Rent(grid.Lanes + 1)
        );
        double overH2 = 1 / (grid.Spacing * grid.Spacing);
        (LeftConductance, RightConductance) = (mu[0] * overH2, mu[^1] * overH2);

        Pinned conductance = _system.Conductance;
        grid.Scatter(mu[..^1], conductance);
        conductance[0] = 0;
        foreach (ref double edge in conductance.Span)
        {
            edge *= overH2;
        }

        foreach (double value in c)
        {
            _largestReaction = value > _largestReaction ? value : _largestReaction;
        }

        conductance.Span[1..grid.Lanes].CopyTo(conductance.Span[grid.Width..]);

        grid.Scatter(c, _system.Reaction);
        _system.Reaction[grid.Place(1)] -= LeftConductance;
        _system.Reaction[grid.Place(grid.Intervals - 1)] -= RightConductance;
        grid.Scatter(initial, Solution);
    }

    public double LeftConductance { get; }

    public double RightConductance { get; }

    public Pinned Solution => _system.Solution;

    /// <summary>How many steps so far had a matrix that was not positive definite.</summary>
    public int IndefiniteSteps { get; private set; }

    internal Partition Partition => _system;

    /// <summary>
    /// Solves (shift + L_h − c) d = scale·(forcing − (L_h − c) u) for the increment d, and adds it to u.
    /// Afterwards <see cref="Norms"/> measures <paramref name="reference"/> − u. Returns false if the system is singular.
    /// </summary>
    public bool Step(Combination forcing, double shift, double scale, Pinned increment, Combination reference)
    {
        Span<double> halo = _system.Halo.Span;
        int lanes = _grid.Lanes,
            width = _grid.Width;
        halo.Slice(width, lanes - 1).CopyTo(halo[1..]);
        halo.Slice(lanes + 1, lanes - 1).CopyTo(halo[(width + lanes)..]);

        // Where the matrix is sure to be definite, the forcing will not be needed again, and working in its place spares the cache a vector.
        bool definite = shift > _largestReaction;
        Pinned partials = definite ? increment : _system.Partial;
        EliminationKernel.Run(_system, forcing, shift, scale, partials);
        if (!SolveJoints())
        {
            IndefiniteSteps++;
            _indefinite ??= new IndefiniteStep(_grid, _system);
            if (definite || !_indefinite.Solve(forcing, shift, scale, _joints))
            {
                return false;
            }
        }

        SubstitutionKernel.Run(_system, partials, _joints, increment, reference);
        return true;
    }

    /// <summary>The norms of the last step's error, given the error at the two boundary nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ErrorNorms Norms(Combination reference, double leftError, double rightError)
    {
        Span<double> first = Row(SubstitutionKernel.FirstError),
            last = Row(SubstitutionKernel.LastError);
        double jumps = 0,
            weighted = 0,
            squares = 0,
            max = 0;
        for (int lane = 0; lane < _grid.Lanes; lane++)
        {
            double between = lane == 0 ? 0 : Square(first[lane] - last[lane - 1]);
            jumps += Row(SubstitutionKernel.Jumps)[lane] + between;
            weighted += Row(SubstitutionKernel.WeightedJumps)[lane] + _system.Conductance[lane] * between;
            squares += Row(SubstitutionKernel.Squares)[lane];
            max = Math.Max(max, Row(SubstitutionKernel.MaxSquare)[lane]);
        }

        // The padding after node M − 1 stood in for a zero error at the boundary; put the true one in its place.
        int place = _grid.Place(_grid.Intervals - 1);
        double inner = reference.At(place) - Solution[place],
            left = Square(first[0] - leftError),
            right = Square(rightError - inner),
            h = _grid.Spacing;
        return new(
            Math.Sqrt(Math.Max(0, jumps + left + rightError * (rightError - 2 * inner)) / h),
            Math.Sqrt(h * (weighted + LeftConductance * left + RightConductance * right)),
            Math.Sqrt(h * (squares + Square(leftError) + Square(rightError))),
            Math.Sqrt(Math.Max(max, Math.Max(Square(leftError), Square(rightError))))
        );
    }

    private static double Square(double value) => value * value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int index) => _system.Exchange.Span.Slice(index * _grid.Lanes, _grid.Lanes);

    /// <summary>The same elimination, on the joints. It is stable if every pivot is positive; returns false otherwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveJoints()
    {
        Span<double> excess = Row(EliminationKernel.Excess),
            load = Row(EliminationKernel.Load),
            coupling = Row(EliminationKernel.Coupling);
        Span<double> d = _joints.Span[1..],
            toNext = excess;
        double carriedExcess = 0,
            carriedLoad = 0;
        for (int j = 0; j < d.Length; j++)
        {
            bool last = j == d.Length - 1;
            carriedExcess += excess[j] + (last ? 0 : Row(EliminationKernel.ExcessBefore)[j + 1]);
            carriedLoad += load[j] + (last ? 0 : Row(EliminationKernel.LoadBefore)[j + 1]);
            double edge = last ? 0 : coupling[j + 1],
                pivot = carriedExcess + edge;
            if (!(pivot > 0 && Row(EliminationKernel.NegatedPivot)[j] < 0))
            {
                return false;
            }

            (d[j], toNext[j]) = (carriedLoad / pivot, edge / pivot);
            (carriedExcess, carriedLoad) = (carriedExcess * toNext[j], carriedLoad * toNext[j]);
        }

        for (int j = d.Length - 2; j >= 0; j--)
        {
            d[j] += toNext[j] * d[j + 1];
        }

        return true;
    }
}
