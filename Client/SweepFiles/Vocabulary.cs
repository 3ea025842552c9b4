namespace Subdiffusion.Client.SweepFiles;

/// <summary>
/// What papers and other programs call the keys and values of a sweep file. The nearest spelling would mislead: `Nx` is
/// M and not N, and `L∞` is `max` and not `l2`.
/// </summary>
internal static class Vocabulary
{
    private const string NoFlux = "noflux zeroflux reflecting reflective insulated natural",
        Absorbing = "absorbing zero homogeneous fixed";

    /// <summary>Each stands among the keys of one mapping, and its mend begins with that key.</summary>
    private static readonly Synonym[] Keys =
    [
        new("N", "nt steps timesteps", "write `N`, the number of time steps"),
        new("N", "dt tau τ δt timestep", "write `N`, the number of time steps; it may be a formula, such as `T/0.01`"),
        new("M", "nx ny mx my nodes intervals degree", "write `M`, the number of intervals in each direction"),
        new("M", "h dx dy δx", "write `M`, the number of intervals in each direction"),
        new("gamma", "grading", "write `gamma`"),
        new("scheme", "method", "write `scheme`"),
        new("diffusivity", "diffusion conductivity mu μ kappa κ", "write `diffusivity`, the μ of −∇·(μ∇u)"),
        new("velocity", "convection advection drift", "write `velocity`, the b of b·∇u on the left-hand side"),
        new("source", "f rhs forcing force sourceterm", "write `source`"),
        new("initial", "u0 ic initialcondition initialvalue initialdata payoff", "write `initial`"),
        new(
            "initial_rate",
            "u1 v0 psi ψ initialvelocity initialderivative",
            "write `initial_rate`, the value of u_t at t = 0"
        ),
        new("boundary", "bc bcs boundarycondition boundaryconditions", "write `boundary`"),
        new("boundary", "left right bottom top", "write `boundary`, and its sides under it"),
        new("exact", "u solution exactsolution uexact", "write `exact`"),
        new("T", "finaltime endtime tend tfinal tmax", "write `T`"),
        new("derivatives", "order orders", "write `derivatives: [{order: 0.5}]`, or `alpha` at the top of the file"),
        new("type", "dirichlet neumann robin", "write `type` and `value`, as in `{type: neumann, value: 0}`"),
    ];

    private static readonly Synonym[] Values =
    [
        new("norm", "linf l∞ inf ∞ infinity linfty linfinity sup maximum", "write `max`"),
        new("measure", "t end last terminal finaltime", "write `final`"),
        new("scheme", "gl grunwald grünwald grunwaldletnikov grünwaldletnikov bdf1 cqbe", "write `cq-bdf1`"),
        new("scheme", "bdf2 sbd cqsbd", "write `cq-bdf2`, or `cq-bdf2-corrected` for a corrected first step"),
        new("scheme", "cn cranknicolson", "write `fraccn` for Alikhanov's fractional Crank–Nicolson scheme"),
        new("space", "fd fdm finitedifference finitedifferences", "write `differences`"),
        new("space", "legendre fourier", "write `spectral`, which is Legendre, and Fourier where periodic"),
        new("linearization", "implicit fullyimplicit", "write `none`"),
        new("linearization", "imex semiimplicit explicit", "write `extrapolated`, of order 2, or `lagged`, of order 1"),
        .. OfSides("boundary"),
        .. OfSides("type"),
    ];

    /// <summary>A word without what its spellings differ in: `L2-1σ` is `l2-1sigma`, and `H^1` is `h1`.</summary>
    public static string Plain(string word) =>
        string.Concat(
            word.ToLowerInvariant()
                .Select(letter =>
                    letter switch
                    {
                        '-' or '−' or '–' or '‐' or '‑' or '_' or ' ' or '^' => "",
                        'σ' => "sigma",
                        '¹' => "1",
                        '²' => "2",
                        _ => letter.ToString(),
                    }
                )
        );

    /// <summary>What to write for a key that stands for one of <paramref name="keys"/>, if it does.</summary>
    public static string? MendKey(string typed, IEnumerable<string> keys) =>
        Mend(Keys.Where(term => keys.Contains(term.Key)), typed);

    /// <summary>What to write for a word that stands for a value of <paramref name="key"/>, if it does.</summary>
    public static string? MendValue(string typed, string key) => Mend(Values.Where(term => term.Key == key), typed);

    private static string? Mend(IEnumerable<Synonym> terms, string typed)
    {
        string plain = Plain(typed);
        return terms.FirstOrDefault(term => term.Spellings.Split(' ').Contains(plain))?.Mend;
    }

    private static Synonym[] OfSides(string key) =>
        [
            new(key, Absorbing, "write `dirichlet`"),
            new(key, NoFlux, "write `neumann`; with a velocity b, no total flux is `robin` with a `transfer` of −b·n"),
        ];

    /// <summary><paramref name="Spellings"/> are plain, with spaces between them.</summary>
    private sealed record Synonym(string Key, string Spellings, string Mend);
}
