using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Time;

/// <summary>The levels that the interpolant on step k, from t_{k−1} to t_k, passes through.</summary>
/// <remarks>A parabola's value is the side on which its third level lies.</remarks>
internal enum Stencil
{
    /// <summary>k − 1 and k.</summary>
    Line = 0,

    /// <summary>k − 1, k and k + 1.</summary>
    ParabolaAhead = 1,

    /// <summary>k − 2, k − 1 and k. The first step, which has no level before it, takes the line.</summary>
    ParabolaBehind = -1,

    /// <summary>k − 1 and k, where the line itself is integrated and not its slope. Weight k is then that of u^{k−1} − u⁰.</summary>
    Hat = 2,
}

/// <summary>
/// How step k shares the kernel's mean and tilt between its own weight and that of k + <paramref name="Side"/>.
/// For a parabola, see (4.4) and (4.5).
/// </summary>
internal readonly record struct StepShares(
    int Side,
    double OwnTilt,
    double OtherTilt,
    double OwnMean = 1,
    double OtherMean = 0
)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StepShares Of(Stencil stencil, TimeMesh mesh, int k)
    {
        double tau = mesh.Step(k);
        if (stencil == Stencil.Hat)
        {
            return new(1, -tau / 2, tau / 2, tau / 2, tau / 2);
        }

        int side = (int)stencil;
        if (side == 0 || k + side < 1)
        {
            return new(0, 0, 0);
        }

        double neighbour = mesh.Step(k + side);
        double own = -side * tau / (tau + neighbour);
        return new(side, own, -own * (tau / neighbour));
    }
}
