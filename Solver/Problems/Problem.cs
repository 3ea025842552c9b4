using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver;

/// <summary>
/// Σ q D_t^α u − ∇·(μ∇u) + b·∇u = c u + g(u, ∇u) + f, on an interval or a rectangle, for 0 &lt; t ≤ T.
/// Source, initial and boundary values that are left out are derived from <see cref="Exact"/>, and are 0 without it.
/// </summary>
public sealed record Problem
{
    private static readonly Formula Zero = Formula.Of(0);
    private static readonly Formula One = Formula.Of(1);

    /// <summary>
    /// The paper's Example 1: μ = eˣ, c = 2 sin x + 1, u = ω_{1+σ}(t) sin x on (0, π). Needs the parameter
    /// <c>sigma</c>.
    /// </summary>
    public static Problem Example1 => Examples.First;

    /// <summary>
    /// The paper's Example 2: μ = cos x + 2, c = 2 sin x + 1, u = (1 + ω_{1+σ}(t)) sin x on (0, π). Needs the parameter
    /// <c>sigma</c>.
    /// </summary>
    public static Problem Example2 => Examples.Second;

    /// <summary>The left end of the domain.</summary>
    public required double Left { get; init; }

    /// <summary>The right end of the domain.</summary>
    public required double Right { get; init; }

    /// <summary>The least y of a rectangle; null on an interval.</summary>
    public double? Bottom { get; init; }

    /// <summary>The greatest y of a rectangle; null on an interval.</summary>
    public double? Top { get; init; }

    /// <summary>The time derivatives; by default one, of the request's order α and weight 1.</summary>
    public IReadOnlyList<Derivative>? Derivatives { get; init; }

    /// <summary>The integrals of u in time; none by default.</summary>
    public IReadOnlyList<MemoryTerm>? Memory { get; init; }

    /// <summary>The x component of the velocity b(x, y, t); 0 by default.</summary>
    public Formula? VelocityX { get; init; }

    /// <summary>The y component of the velocity, on a rectangle; 0 by default.</summary>
    public Formula? VelocityY { get; init; }

    /// <summary>g, a formula in u, u_x, u_y, x, y and t; none by default.</summary>
    public Formula? Nonlinear { get; init; }

    /// <summary>μ(x, y, t) &gt; 0; 1 by default.</summary>
    public Formula Diffusivity { get; init; } = One;

    /// <summary>c(x, y, t); 0 by default.</summary>
    public Formula Reaction { get; init; } = Zero;

    /// <summary>The solution u(x, y, t), where it is known.</summary>
    public Formula? Exact { get; init; }

    /// <summary>f(x, y, t).</summary>
    public Formula? Source { get; init; }

    /// <summary>u(x, y, 0).</summary>
    public Formula? Initial { get; init; }

    /// <summary>u_t(x, y, 0), which only an order over 1 reads.</summary>
    public Formula? InitialRate { get; init; }

    /// <summary>The value in the condition at x = <see cref="Left"/>: u itself on a Dirichlet side.</summary>
    public Formula? LeftValue { get; init; }

    /// <summary>The value in the condition at x = <see cref="Right"/>.</summary>
    public Formula? RightValue { get; init; }

    /// <summary>The value in the condition at y = <see cref="Bottom"/>.</summary>
    public Formula? BottomValue { get; init; }

    /// <summary>The value in the condition at y = <see cref="Top"/>.</summary>
    public Formula? TopValue { get; init; }

    /// <summary>The condition at x = <see cref="Left"/>; Dirichlet by default.</summary>
    public Side LeftSide { get; init; } = Side.Dirichlet;

    /// <summary>The condition at x = <see cref="Right"/>; Dirichlet by default.</summary>
    public Side RightSide { get; init; } = Side.Dirichlet;

    /// <summary>The condition at y = <see cref="Bottom"/>; Dirichlet by default.</summary>
    public Side BottomSide { get; init; } = Side.Dirichlet;

    /// <summary>The condition at y = <see cref="Top"/>; Dirichlet by default.</summary>
    public Side TopSide { get; init; } = Side.Dirichlet;

    /// <summary>μ in y, where <see cref="Diffusivity"/> is only that in x.</summary>
    internal Formula? DiffusivityY { get; init; }

    /// <summary>The mixed entry of the matrix μ.</summary>
    internal Formula? DiffusivityXY { get; init; }

    /// <summary>The domain and its conditions, where the rectangle only bounds it.</summary>
    internal Polygon? Polygon { get; init; }

    internal int Dimension => Bottom is null && Top is null ? 1 : 2;

    /// <summary>The four sides by name, opposite ones together.</summary>
    internal (string Name, Side Side, Formula? Value)[] Sides
    {
        get =>
            [
                ("left", LeftSide, LeftValue),
                ("right", RightSide, RightValue),
                ("bottom", BottomSide, BottomValue),
                ("top", TopSide, TopValue),
            ];
        init
        {
            (_, LeftSide, LeftValue) = value[0];
            (_, RightSide, RightValue) = value[1];
            (_, BottomSide, BottomValue) = value[2];
            (_, TopSide, TopValue) = value[3];
        }
    }

    /// <summary>The same equation, with every datum that can be derived from this exact solution left out.</summary>
    internal Problem Manufactured(Formula exact) =>
        this with
        {
            Exact = exact,
            Source = null,
            Initial = null,
            InitialRate = null,
            Sides = [.. Sides.Select(side => side with { Value = null })],
            Polygon = Polygon is null
                ? null
                : Polygon with
                {
                    Conditions = [.. Polygon.Conditions.Select(one => one with { Value = null })],
                },
        };

    /// <summary>What is wrong with the domain or its sides, if anything.</summary>
    internal string? Fault()
    {
        if (!IsInterval(Left, Right) || (Dimension == 2 && !IsInterval(Bottom, Top)))
        {
            return "The domain must be finite, with Left below Right, and on a rectangle Bottom below Top.";
        }

        bool hasValuesInY = (VelocityY ?? BottomValue ?? TopValue) is not null;
        bool hasSidesInY = BottomSide != Side.Dirichlet || TopSide != Side.Dirichlet;
        if (Dimension == 1 && (hasValuesInY || hasSidesInY))
        {
            return "An interval has no y: give Bottom and Top, or leave out VelocityY and the bottom and top sides.";
        }

        if (!ArePaired(LeftSide, RightSide) || !ArePaired(BottomSide, TopSide))
        {
            return "A periodic side needs its opposite to be periodic too.";
        }

        return Derivatives is [] ? "Derivatives must list at least one term, or be left out." : null;

        static bool IsInterval(double? low, double? high) => low < high && double.IsFinite(high.Value - low.Value);

        static bool ArePaired(Side a, Side b) => (a.Kind == SideKind.Periodic) == (b.Kind == SideKind.Periodic);
    }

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
