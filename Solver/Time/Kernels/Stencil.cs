using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Time;

/// <summary>The levels that the interpolant on step k, from t_{k−1} to t_k, passes through.</summary>
/// <remarks>The value is the side on which the third level lies.</remarks>
internal enum Stencil
{
    /// <summary>k − 1 and k.</summary>
    Line = 0,

    /// <summary>k − 1, k and k + 1.</summary>
    ParabolaAhead = 1,

    /// <summary>k − 2, k − 1 and k. The first step, which has no level before it, takes the line.</summary>
    ParabolaBehind = -1,
}

/// <summary>
/// What a parabola on step k adds to the weights, for a kernel of unit tilt there: <paramref name="Own"/> to that of
/// increment k, and <paramref name="Other"/> to that of increment k + <paramref name="Side"/>. See (4.4) and (4.5).
/// </summary>
internal readonly record struct ParabolaWeights(int Side, double Own, double Other)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ParabolaWeights Of(Stencil stencil, TimeMesh mesh, int k)
    {
        int side = (int)stencil;
        if (side == 0 || k + side < 1)
        {
            return default;
        }

        double tau = mesh.Step(k);
        double neighbour = mesh.Step(k + side);
        double own = -side * tau / (tau + neighbour);
        return new(side, own, -own * (tau / neighbour));
    }
}
