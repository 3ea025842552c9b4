namespace Subdiffusion.Solver.Diagnosis;

/// <summary>
/// A rough start of the data. It acts like an initial value that is only in H^s, and that comes in as t^Power.
/// </summary>
/// <param name="Description">What and where, as a clause.</param>
/// <param name="Effect">How large it is.</param>
/// <param name="Smoothness">s.</param>
/// <param name="Power">0 for a fault that is there at t = 0.</param>
internal sealed record Roughness(string Description, Effect Effect, double Smoothness, double Power = 0)
{
    public const double Jump = 0.5;
    public const double Kink = 1.5;

    /// <summary>u⁰ fits a side, but the equation does not hold there at t = 0.</summary>
    public const double Corner = 2.5;

    /// <summary>The greatest σ that it leaves in a norm of r derivatives: its layer is t^(α/2) wide.</summary>
    public double Sigma(double alpha, double derivatives) => Power + alpha * (Smoothness - derivatives) / 2;
}
