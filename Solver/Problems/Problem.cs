namespace Subdiffusion.Solver;

/// <summary>
/// D_t^α u − (μ u_x)_x = c u + f on (<see cref="Left"/>, <see cref="Right"/>) × (0, T], with Dirichlet data.
/// Source, initial and boundary values that are left out are derived from <see cref="Exact"/>, and are 0 without it.
/// </summary>
public sealed record Problem
{
    private static readonly Formula Zero = Formula.Of(0),
        One = Formula.Of(1);

    /// <summary>The paper's Example 1: μ = eˣ, c = 2 sin x + 1, u = ω_{1+σ}(t) sin x on (0, π). Needs the parameter <c>sigma</c>.</summary>
    public static Problem Example1 => Examples.First;

    /// <summary>The paper's Example 2: μ = cos x + 2, c = 2 sin x + 1, u = (1 + ω_{1+σ}(t)) sin x on (0, π). Needs the parameter <c>sigma</c>.</summary>
    public static Problem Example2 => Examples.Second;

    /// <summary>The left end of the domain.</summary>
    public required double Left { get; init; }

    /// <summary>The right end of the domain.</summary>
    public required double Right { get; init; }

    /// <summary>μ(x) &gt; 0; 1 by default.</summary>
    public Formula Diffusivity { get; init; } = One;

    /// <summary>c(x); 0 by default.</summary>
    public Formula Reaction { get; init; } = Zero;

    /// <summary>The solution u(x, t), where it is known.</summary>
    public Formula? Exact { get; init; }

    /// <summary>f(x, t).</summary>
    public Formula? Source { get; init; }

    /// <summary>u(x, 0).</summary>
    public Formula? Initial { get; init; }

    /// <summary>u at the left end, as a function of t.</summary>
    public Formula? LeftValue { get; init; }

    /// <summary>u at the right end, as a function of t.</summary>
    public Formula? RightValue { get; init; }

    internal IEnumerable<Formula> Formulas =>
        new[] { Diffusivity, Reaction, Exact, Source, Initial, LeftValue, RightValue }.OfType<Formula>();

    // Apart, so that they are parsed only when asked for.
    private static class Examples
    {
        public static readonly Problem First = new()
        {
            Left = 0,
            Right = Math.PI,
            Diffusivity = Formula.Parse("exp(x)"),
            Reaction = Formula.Parse("2*sin(x) + 1"),
            Exact = Formula.Parse("omega(1 + sigma, t)*sin(x)"),
        };

        public static readonly Problem Second = First with
        {
            Diffusivity = Formula.Parse("cos(x) + 2"),
            Exact = Formula.Parse("(1 + omega(1 + sigma, t))*sin(x)"),
        };
    }
}
