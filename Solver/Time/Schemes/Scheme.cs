namespace Subdiffusion.Solver;

/// <summary>The cases of the time-weighted scheme (2.3).</summary>
// Stored by number, so a new one goes at the end.
public enum Scheme
{
    /// <summary>The L1 formula (3.1), with offset ν = 0. Order min(γσ, 2 − α).</summary>
    L1,

    /// <summary>
    /// Fractional Crank–Nicolson: the Alikhanov formula (4.2), with offset ν = α/2. Order min(γσ, 2).
    /// </summary>
    FracCN,

    /// <summary>The L2 formula: each step's parabola takes in the level after it. Order min(γσ, 3 − α).</summary>
    L2,

    /// <summary>The L1-2 formula: each step's parabola takes in the level before it. Order min(γσ, 3 − α).</summary>
    L12,

    /// <summary>Convolution quadrature by backward Euler, on equal steps. Order min(σ, 1).</summary>
    CqBdf1,

    /// <summary>Convolution quadrature by BDF2, on equal steps. Order min(σ, 2).</summary>
    CqBdf2,

    /// <summary>
    /// <see cref="CqBdf2"/> with a corrected first step, which keeps order 2 at T for a smooth source.
    /// </summary>
    CqBdf2Corrected,

    /// <summary>Sun and Wu's scheme for orders over 1, on equal steps. Order min(1 + σ − α, 3 − α).</summary>
    SunWu,
}
