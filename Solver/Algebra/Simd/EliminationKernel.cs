using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Forms the right-hand side of a step and eliminates the inner rows of all chunks at once.
/// A pivot is summed from the row's excess over its off-diagonals and from those, as in a network of resistors.
/// Nothing is subtracted, so a diagonal near 1e9 does not swallow the digits of A₀ − c.
/// </summary>
internal static unsafe class EliminationKernel
{
    /// <summary>
    /// Rows of <see cref="Partition.Exchange"/>: the joint's own equation, and what the chunk adds to the joint before
    /// it.
    /// </summary>
    public const int Excess = 0,
        Load = 1,
        Coupling = 2,
        ExcessBefore = 3,
        LoadBefore = 4,
        NegatedPivot = 5;

    /// <summary>
    /// Starts on (shift + L_h) d = scale·(forcing − L_h u) + the ends' loads. <paramref name="partials"/> may be a term
    /// of the forcing.
    /// </summary>
    public static void Run(Partition system, Combination forcing, double shift, double scale, Pinned partials)
    {
        if (Pack.IsWide)
        {
            Run<WidePack>(system, forcing, shift, scale, partials);
        }
        else
        {
            Run<PortablePack>(system, forcing, shift, scale, partials);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<T>(Partition system, Combination forcing, double shift, double scale, Pinned partials)
        where T : struct, IPack<T>
    {
        double* conductance = system.Conductance.Pointer + T.Count,
            reaction = system.Reaction.Pointer,
            next = system.Halo.Pointer + 2 * T.Count;
        double* partial = partials.Pointer,
            toNext = system.ToNext.Pointer,
            toJoint = system.ToJoint.Pointer,
            exchange = system.Exchange.Pointer;
        ReadOnlySpan<Combination.Addend> terms = forcing.Terms;
        nint joint = (nint)(system.Rows - 1) * T.Count;
        nint lastRow = system.LastRowStart;
        double* rightLoad = system.EndLoads.Pointer + T.Count;

        // The coupling to the joint decays geometrically; cut off here, it never becomes subnormal.
        T negligible = T.Broadcast(1e-60);
        T coupling = T.Load(conductance - T.Count),
            u = T.Load(next - T.Count),
            flux = coupling * (u - T.Load(next - 2 * T.Count));
        T excess = default,
            load = T.Load(system.EndLoads.Pointer),
            excessBefore = default,
            loadBefore = default,
            negatedPivot = T.Broadcast(double.MinValue);

        // excess + coupling, carried apart from the two so that each division waits on as little as can be.
        T both = coupling;
        for (nint i = 0; ; i += T.Count)
        {
            T edge = T.Load(conductance + i),
                c = T.Load(reaction + i),
                uNext = T.Load(next + i),
                fluxNext = edge * (uNext - u);
            load = T.MultiplyAdd(
                T.Broadcast(scale),
                Combination.AddTo(T.MultiplyAdd(c, u, fluxNext - flux), terms, i),
                load
            );
            if (i == lastRow)
            {
                load += T.Load(rightLoad);
            }

            T own = T.Broadcast(shift) - c;
            excess += own;
            if (i == joint)
            {
                break;
            }

            T pivot = both + (own + edge),
                inverse = T.Broadcast(1) / pivot;
            both = (both + own) * edge * inverse;
            T forward = edge * inverse,
                back = T.Above(coupling * inverse, negligible);
            (load * inverse).Store(partial + i);
            forward.Store(toNext + i);
            back.Store(toJoint + i);
            negatedPivot = T.Max(negatedPivot, default(T) - pivot);
            excessBefore.AddProduct(excess, back);
            loadBefore.AddProduct(load, back);
            excess *= forward;
            load *= forward;
            coupling = edge * back;
            u = uNext;
            flux = fluxNext;
        }

        excess.Store(exchange + Excess * T.Count);
        load.Store(exchange + Load * T.Count);
        coupling.Store(exchange + Coupling * T.Count);
        excessBefore.Store(exchange + ExcessBefore * T.Count);
        loadBefore.Store(exchange + LoadBefore * T.Count);
        negatedPivot.Store(exchange + NegatedPivot * T.Count);
    }
}
