namespace Subdiffusion.Solver.Weights;

/// <summary>The levels that the interpolant on step k, from t_{k−1} to t_k, passes through.</summary>
internal enum Stencil
{
    /// <summary>k − 1 and k.</summary>
    Line,

    /// <summary>k − 1, k and k + 1.</summary>
    ParabolaAhead,

    /// <summary>k − 2, k − 1 and k. The first step, which has no level before it, takes the line.</summary>
    ParabolaBehind,
}
