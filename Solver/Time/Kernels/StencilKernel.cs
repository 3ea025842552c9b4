using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// The weights of the Caputo derivative of any piecewise interpolant through up to six levels. On each step it is the line
/// and some bubbles, whose <see cref="StepMoments"/> are shared out among the increments.
/// </summary>
/// <param name="levels">The mesh and the terms.</param>
/// <param name="stencil">The levels of step k, counted from k, in increasing order.</param>
/// <param name="last">Those of step n.</param>
internal sealed class StencilKernel(Levels levels, int[] stencil, int[] last) : OwnKernel(levels)
{
    private readonly StepMoments?[] _moments = new StepMoments[levels.Terms.Length];

    // By step, once the levels after it no longer cut its stencil short.
    private readonly Share[]?[] _shares = new Share[levels.Mesh.Steps + 1][];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddTerm(int term, double order, double factor, int n, int first, Span<double> row)
    {
        TimeMesh mesh = Levels.Mesh;
        StepMoments moments = _moments[term] is { } known && known.Alpha == order ? known : new(order);
        _moments[term] = moments;
        int latest = Math.Min(n - 1, first + row.Length - stencil[0]);
        for (int k = Math.Max(1, first - stencil[^1]); k <= latest; k++)
        {
            Share[] shares = k + stencil[^1] <= n ? _shares[k] ??= Shares(stencil, k, n) : Shares(stencil, k, n);
            AddStep(row, first, k, factor, moments.Past(mesh.Step(k), Levels.Gap(n, k)), shares);
        }

        AddStep(row, first, n, factor, moments.Last(mesh.Step(n), Levels.Offset(n)), Shares(last, n, n));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddStep(
        Span<double> row,
        int first,
        int k,
        double factor,
        (double Line, Vector256<double> Bubbles) moments,
        Share[] shares
    )
    {
        foreach (ref readonly Share share in shares.AsSpan())
        {
            Vector256<double> parts = share.Bubbles * moments.Bubbles;
            double weight = parts[0] + parts[1] + (parts[2] + parts[3]) + (share.To == k ? moments.Line : 0);
            for (int i = Math.Max(0, share.From + 1 - first); i <= share.To - first && i < row.Length; i++)
            {
                row[i] += factor * weight;
            }
        }
    }

    private Share[] Shares(int[] offsets, int k, int n)
    {
        int[] nodes = [.. offsets.Select(offset => k + offset).Where(j => j >= 0 && j <= n)];
        var shares = new Share[nodes.Length - 1];
        for (int rise = 1; rise < nodes.Length; rise++)
        {
            shares[rise - 1] = new(nodes[rise - 1], nodes[rise], Bubbles(nodes, k, rise));
        }

        return shares;
    }

    /// <summary>
    /// The bubbles on step k of the interpolant of data that rise from 0 to 1 at one node, in Newton's form. The divided
    /// differences of such data alternate in sign, so they do not cancel on any mesh.
    /// </summary>
    private Vector256<double> Bubbles(int[] nodes, int k, int rise)
    {
        TimeMesh t = Levels.Mesh;
        int high = Array.IndexOf(nodes, k);
        int low = high - 1;
        Vector256<double> sum = default;
        Vector256<double> product = Vector256.CreateScalar(1.0);
        while (high - low + 1 < nodes.Length)
        {
            int added = low > 0 ? nodes[--low] : nodes[++high];
            sum += product * Difference(low, high);

            // Times (s − t_added)/τ_k, which is (t_k − t_added)/τ_k − y.
            product =
                product * ((t[k] - t[added]) / t.Step(k)) - Vector256.Create(0, product[0], product[1], product[2]);
        }

        return sum;

        double Difference(int from, int to) =>
            from >= rise || to < rise
                ? (from == to && from >= rise ? 1 : 0)
                : (Difference(from + 1, to) - Difference(from, to - 1)) * (t.Step(k) / (t[nodes[to]] - t[nodes[from]]));
    }

    /// <summary>How much of each bubble a step's interpolant takes from u^To − u^From.</summary>
    private readonly record struct Share(int From, int To, Vector256<double> Bubbles);
}
