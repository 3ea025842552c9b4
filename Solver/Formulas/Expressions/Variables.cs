namespace Subdiffusion.Solver.Formulas;

/// <summary>What a formula depends on, once its parameters are put in.</summary>
[Flags]
internal enum Variables
{
    None = 0,
    X = 1,
    Y = 2,
    T = 4,
    U = 8,
    Ux = 16,
    Uy = 32,

    /// <summary>The order s, in the density of a distributed order.</summary>
    S = 64,

    Space = X | Y,

    /// <summary>The solution and its slopes, which only a nonlinear term may name.</summary>
    State = U | Ux | Uy,
}
