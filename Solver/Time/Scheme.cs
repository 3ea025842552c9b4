namespace Subdiffusion.Solver;

/// <summary>The two cases of the time-weighted scheme (2.3).</summary>
public enum Scheme
{
    /// <summary>The L1 formula (3.1), with offset ν = 0. Order min(γσ, 2 − α).</summary>
    L1,

    /// <summary>Fractional Crank–Nicolson: the Alikhanov formula (4.2), with offset ν = α/2. Order min(γσ, 2).</summary>
    FracCN,
}
