using static System.FormattableString;

namespace Subdiffusion.Solver.Time;

/// <summary>The built-in schemes.</summary>
internal static class SchemeList
{
    private const string Bdf2 = "((1 - z)*(3 - z)/2)^alpha";

    /// <summary>In the order of <see cref="Scheme"/>. The first is the default.</summary>
    public static IReadOnlyList<TimeScheme> All { get; } =
    [
        // (3.1).
        new("l1", "L1", new() { Stencil = [-1, 0] }, alpha => 2 - alpha),
        // Alikhanov's formula (4.2), at the offset where the last step needs no parabola.
        // It has order 3 − α, but u^{n−ν} is read off a line.
        new("fraccn", "FracCN", new() { Stencil = [-1, 0, 1], Offset = "alpha/2" }, _ => 2)
        {
            Aliases = ["alikhanov", "l2-1sigma"],
            ConsistencyOrder = alpha => 3 - alpha,
            Warning = StepRatioWarning,
        },
        new("l2", "L2", new() { Stencil = [-1, 0, 1], Last = [-2, -1, 0] }, alpha => 3 - alpha)
        {
            Warning = mesh => OvershootWarning(mesh, "L2"),
        },
        new("l1-2", "L1-2", new() { Stencil = [-2, -1, 0] }, alpha => 3 - alpha)
        {
            Warning = mesh => OvershootWarning(mesh, "L1-2"),
        },
        new("cq-bdf1", "CQ-BDF1", new() { Generating = "(1 - z)^alpha" }, _ => 1),
        new("cq-bdf2", "CQ-BDF2", new() { Generating = Bdf2 }, _ => 2) { ParasiticRoot = 1.0 / 3 },
        new("cq-bdf2-corrected", "corrected CQ-BDF2", new() { Generating = Bdf2, Corrections = ["1/2"] }, _ => 2)
        {
            ParasiticRoot = 1.0 / 3,
        },
        // For an order up to 1 it is the line's derivative at the middle of the step.
        new(
            "sun-wu",
            "Sun–Wu",
            new()
            {
                Stencil = [-1, 0],
                Offset = "1/2",
                SourceAtLevels = true,
            },
            alpha => alpha == 1 ? 2 : 2 - alpha
        )
        {
            DifferencesFirst = true,
        },
    ];

    public static TimeScheme Of(Scheme scheme) =>
        (uint)scheme < All.Count
            ? All[(int)scheme]
            : throw new ArgumentOutOfRangeException(nameof(scheme), scheme, "There is no such scheme.");

    /// <summary>FracCN is proved stable under assumption A3r.</summary>
    private static string? StepRatioWarning(TimeMesh mesh) =>
        mesh.MaxStepRatio > 1.75 * (1 + 1e-12)
            ? Invariant(
                $"The step ratio τ_k/τ_(k+1) reaches {mesh.MaxStepRatio:G4}; FracCN is proved stable only up to 7/4."
            )
            : null;

    /// <summary>
    /// A parabola carries the slope of a short step across the long one after it. At τ_{k+1}/τ_k = 32, which a graded mesh
    /// passes after γ = 5, the error for u = t^α with α ≤ 0.3 is some 15 times that of L1, and it grows from there.
    /// </summary>
    private static string? OvershootWarning(TimeMesh mesh, string caption)
    {
        double growth = Enumerable
            .Range(1, mesh.Steps - 1)
            .Select(k => mesh.Step(k + 1) / mesh.Step(k))
            .DefaultIfEmpty()
            .Max();
        return growth > 32
            ? Invariant($"A step is {growth:G4} times the one before it. The parabolas of {caption} ")
                + "overshoot there, and the error may be far larger than L1's. Keep gamma to 5, or use l1 or fraccn."
            : null;
    }
}
