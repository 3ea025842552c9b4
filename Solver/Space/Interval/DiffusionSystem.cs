using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>The tuned elimination met a step whose matrix is not positive definite, which the plain grid must take.</summary>
internal sealed class IndefiniteStepException : Exception;

/// <summary>Values at the two ends of an interval.</summary>
internal readonly record struct Ends(double Left, double Right);

/// <summary>
/// L_h = −(μ u_x)_x − c on the inner nodes, the solution there, and the implicit step between two levels.
/// The two boundary edges count as reaction at their inner nodes, so a boundary value enters there as a load.
/// </summary>
internal sealed class DiffusionSystem
{
    private readonly LaneLayout _layout;
    private readonly Pinned _joints;
    private readonly double _spacing;

    private readonly Ends _conductance;
    private readonly int _lastPlace;

    /// <summary>Takes μ at the M midpoints, and c and u⁰ at the inner nodes.</summary>
    public DiffusionSystem(
        LaneLayout layout,
        double spacing,
        ReadOnlySpan<double> mu,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> initial,
        Workspace workspace
    )
    {
        double overH2 = 1 / (spacing * spacing);
        _layout = layout;
        _spacing = spacing;
        _joints = workspace.Rent(layout.Lanes + 1);

        _conductance = new(mu[0] * overH2, mu[^1] * overH2);
        _lastPlace = layout.Place(layout.Intervals - 1);
        Partition = new Partition(workspace, layout.Rows, layout.Lanes, _lastPlace);

        Pinned conductance = Partition.Conductance;
        layout.Scatter(mu[..^1], conductance);
        conductance[0] = 0;
        Vectors.Scale(conductance.Span, overH2);

        // The edge after a chunk's last node is the one before the next chunk's first.
        conductance.Span[1..layout.Lanes].CopyTo(conductance.Span[layout.Width..]);

        layout.Scatter(c, Partition.Reaction);
        Partition.Reaction[0] -= _conductance.Left;
        Partition.Reaction[_lastPlace] -= _conductance.Right;
        layout.Scatter(initial, Solution);
    }

    public Partition Partition { get; }

    public Pinned Solution => Partition.Solution;

    /// <summary>
    /// Solves (shift + L_h) d = scale·(forcing − L_h u) for the increment d, with u taken as
    /// <paramref name="boundary"/> at the ends, and adds d to u. Afterwards <see cref="Norms"/> measures
    /// <paramref name="reference"/> − u.
    /// </summary>
    public void Step(
        Combination forcing,
        Ends boundary,
        double shift,
        double scale,
        Pinned increment,
        Combination reference
    )
    {
        Partition.FillHalo();
        Partition.LeftLoad = scale * _conductance.Left * boundary.Left;
        Partition.RightLoad = scale * _conductance.Right * boundary.Right;

        // The forcing will not be needed again, and working in its place spares the cache a vector.
        EliminationKernel.Run(Partition, forcing, shift, scale, increment);
        if (!SolveJoints())
        {
            throw new IndefiniteStepException();
        }

        SubstitutionKernel.Run(Partition, increment, _joints, increment, reference);
    }

    /// <summary>The norms of the last step's error, given the error at the two boundary nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ErrorNorms Norms(Combination reference, Ends error)
    {
        Span<double> first = Row(SubstitutionKernel.FirstError);
        Span<double> last = Row(SubstitutionKernel.LastError);
        double jumps = 0;
        double weightedJumps = 0;
        double squares = 0;
        double maxSquare = Math.Max(Square(error.Left), Square(error.Right));
        for (int lane = 0; lane < _layout.Lanes; lane++)
        {
            double between = lane == 0 ? 0 : Square(first[lane] - last[lane - 1]);
            jumps += Row(SubstitutionKernel.Jumps)[lane] + between;
            weightedJumps += Row(SubstitutionKernel.WeightedJumps)[lane] + Partition.Conductance[lane] * between;
            squares += Row(SubstitutionKernel.Squares)[lane];
            maxSquare = Math.Max(maxSquare, Row(SubstitutionKernel.MaxSquare)[lane]);
        }

        // The padding after node M − 1 stood in for a zero error at the boundary; put the true one in its place.
        double inner = reference.At(_lastPlace) - Solution[_lastPlace];
        double leftJump = Square(first[0] - error.Left);
        double rightJump = Square(error.Right - inner);
        jumps += leftJump + error.Right * (error.Right - 2 * inner);
        weightedJumps += _conductance.Left * leftJump + _conductance.Right * rightJump;
        squares += Square(error.Left) + Square(error.Right);
        return new(
            H1: Math.Sqrt(Math.Max(0, jumps) / _spacing),
            Energy: Math.Sqrt(_spacing * weightedJumps),
            L2: Math.Sqrt(_spacing * squares),
            Max: Math.Sqrt(maxSquare)
        );
    }

    private static double Square(double value) => value * value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int index) => Partition.Exchange.Span.Slice(index * _layout.Lanes, _layout.Lanes);

    /// <summary>
    /// The same elimination, on the joints. It is stable if every pivot is positive; returns false otherwise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveJoints()
    {
        Span<double> excess = Row(EliminationKernel.Excess);
        Span<double> load = Row(EliminationKernel.Load);
        Span<double> coupling = Row(EliminationKernel.Coupling);
        Span<double> d = _joints.Span[1..];
        Span<double> toNext = excess;
        double carriedExcess = 0;
        double carriedLoad = 0;
        for (int j = 0; j < d.Length; j++)
        {
            bool last = j == d.Length - 1;
            carriedExcess += excess[j] + (last ? 0 : Row(EliminationKernel.ExcessBefore)[j + 1]);
            carriedLoad += load[j] + (last ? 0 : Row(EliminationKernel.LoadBefore)[j + 1]);
            double edge = last ? 0 : coupling[j + 1];
            double pivot = carriedExcess + edge;
            if (!(pivot > 0 && Row(EliminationKernel.NegatedPivot)[j] < 0))
            {
                return false;
            }

            d[j] = carriedLoad / pivot;
            toNext[j] = edge / pivot;
            carriedExcess *= toNext[j];
            carriedLoad *= toNext[j];
        }

        for (int j = d.Length - 2; j >= 0; j--)
        {
            d[j] += toNext[j] * d[j + 1];
        }

        return true;
    }
}
