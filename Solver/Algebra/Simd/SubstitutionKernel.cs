using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Back-substitution in all chunks at once. The update of the solution and the four error norms ride on the same pass.
/// </summary>
internal static unsafe class SubstitutionKernel
{
    /// <summary>
    /// Rows of <see cref="Partition.Exchange"/>: sums over the chunk and its inner edges, and the error at its two
    /// ends.
    /// </summary>
    public const int Jumps = 0,
        WeightedJumps = 1,
        Squares = 2,
        MaxSquare = 3,
        FirstError = 4,
        LastError = 5;

    /// <summary>
    /// <paramref name="joints"/> is 0 and then the increments at the joints. The error is
    /// <paramref name="reference"/> − u.
    /// </summary>
    public static void Run(Partition system, Pinned partials, Pinned joints, Pinned increment, Combination reference)
    {
        if (Pack.IsWide)
        {
            Run<WidePack>(system, partials, joints, increment, reference);
        }
        else
        {
            Run<PortablePack>(system, partials, joints, increment, reference);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<T>(Partition system, Pinned partials, Pinned joints, Pinned increment, Combination reference)
        where T : struct, IPack<T>
    {
        double* conductance = system.Conductance.Pointer + T.Count,
            solution = system.Halo.Pointer + T.Count,
            increments = increment.Pointer;
        double* partial = partials.Pointer,
            toNext = system.ToNext.Pointer,
            toJoint = system.ToJoint.Pointer,
            exchange = system.Exchange.Pointer;
        ReadOnlySpan<Combination.Addend> terms = reference.Terms;
        nint i = (nint)(system.Rows - 1) * T.Count;

        T before = T.Load(joints.Pointer),
            d = T.Load(joints.Pointer + 1),
            u = T.Load(solution + i) + d;
        d.Store(increments + i);
        u.Store(solution + i);
        T error = Combination.AddTo(default(T) - u, terms, i),
            squares = error * error,
            maxSquare = squares,
            jumps = default,
            weightedJumps = default;
        error.Store(exchange + LastError * T.Count);
        for (i -= T.Count; i >= 0; i -= T.Count)
        {
            d = T.MultiplyAdd(T.Load(toNext + i), d, T.MultiplyAdd(T.Load(toJoint + i), before, T.Load(partial + i)));
            u = T.Load(solution + i) + d;
            d.Store(increments + i);
            u.Store(solution + i);

            T previous = error;
            error = Combination.AddTo(default(T) - u, terms, i);
            T jump = (previous - error) * (previous - error),
                square = error * error;
            jumps += jump;
            weightedJumps = T.MultiplyAdd(T.Load(conductance + i), jump, weightedJumps);
            squares += square;
            maxSquare = T.Max(maxSquare, square);
        }

        jumps.Store(exchange + Jumps * T.Count);
        weightedJumps.Store(exchange + WeightedJumps * T.Count);
        squares.Store(exchange + Squares * T.Count);
        maxSquare.Store(exchange + MaxSquare * T.Count);
        error.Store(exchange + FirstError * T.Count);
    }
}
