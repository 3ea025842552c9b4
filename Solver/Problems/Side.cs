namespace Subdiffusion.Solver;

/// <summary>The kinds of boundary condition. n is the outward normal.</summary>
public enum SideKind
{
    /// <summary>u = value.</summary>
    Dirichlet,

    /// <summary>μ ∂u/∂n = value.</summary>
    Neumann,

    /// <summary>μ ∂u/∂n + transfer·u = value.</summary>
    Robin,

    /// <summary>The side is joined to the opposite one, which must be periodic too.</summary>
    Periodic,
}

/// <summary>
/// The condition on one side of the domain. Its value is given beside it in the <see cref="Problem"/>.
/// </summary>
/// <param name="Kind">The kind of condition.</param>
/// <param name="Transfer">For a Robin side, a formula in x, y and t; 0 if left out.</param>
public sealed record Side(SideKind Kind, Formula? Transfer = null)
{
    /// <summary>u = value.</summary>
    public static Side Dirichlet { get; } = new(SideKind.Dirichlet);

    /// <summary>μ ∂u/∂n = value.</summary>
    public static Side Neumann { get; } = new(SideKind.Neumann);

    /// <summary>Joined to the opposite side.</summary>
    public static Side Periodic { get; } = new(SideKind.Periodic);

    /// <summary>μ ∂u/∂n + transfer·u = value.</summary>
    public static Side Robin(Formula transfer) => new(SideKind.Robin, transfer);
}
