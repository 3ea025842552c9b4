using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>Where a profile g(x, y) enters the problem.</summary>
internal enum Role
{
    Source,

    /// <summary>The value of a flux side.</summary>
    Flux,

    /// <summary>Values at fixed nodes, which load their free neighbours.</summary>
    Lift,

    /// <summary>The initial value at the free nodes.</summary>
    Initial,

    /// <summary>The exact solution. It loads nothing, but the scheme's error in time is a load of its shape.</summary>
    Exact,

    /// <summary>What the sources leave of L_h on an exact profile: the load that makes the error in space.</summary>
    Defect,
}

/// <summary>A profile in one role. <paramref name="Sides"/> has a bit for each side on which it acts.</summary>
internal readonly record struct Profile(Role Role, Expr Formula, int Sides = 0);

/// <summary>One product of a field, and the number of its profile.</summary>
internal readonly record struct ProfileTerm(int Profile, Field Field, int Product)
{
    public double Factor(double t) => Field.Factor(Product, t);

    /// <summary>The limit of φ(t) from later times, at t = 0.</summary>
    public double StartFactor => InitialLimit.Of(InitialLimit.JustAfterStart(Field.Products[Product].Time.Formula!));
}

/// <summary>A problem's data as sums of products g(x, y)·φ(t), with each distinct profile numbered once.</summary>
internal sealed class SeparatedData
{
    // Each profile asks for vectors of its own, and a basis has room for only so many.
    private const int MostProducts = 32;

    private readonly List<Profile> _profiles = [];
    private readonly List<ProfileTerm> _firstTerms = [];

    public SeparatedData(BoundProblem problem)
    {
        int[] sides = [.. Enumerable.Range(0, problem.Sides.Length)];
        int[] fixedSides = [.. sides.Where(s => problem.Sides[s].IsDirichlet)];
        Sources =
        [
            .. Terms(problem.Source, Role.Source),
            .. sides
                .Where(s => problem.Sides[s].IsFlux)
                .SelectMany(s => Terms(problem.ValueOn(problem.Sides[s]), Role.Flux, [s])),
        ];
        Boundary =
        [
            .. fixedSides
                .GroupBy(s => problem.ValueOn(problem.Sides[s]))
                .SelectMany(group => Terms(group.Key, Role.Lift, [.. group])),
        ];
        InitialBoundary = fixedSides.Length == 0 ? [] : Terms(problem.Initial, Role.Lift, fixedSides, atStart: true);
        Initial = Terms(problem.Initial, Role.Initial, atStart: true);
        Exact = problem.Exact is { HasRest: false } exact ? Terms(exact, Role.Exact) : [];
        if (Exact.Length > 0)
        {
            _ = Terms(problem.Exact!, Role.Defect);
        }
    }

    public IReadOnlyList<Profile> Profiles => _profiles;

    /// <summary>f and the flux sides' values, which are taken at t_{n−ν}.</summary>
    public ProfileTerm[] Sources { get; }

    /// <summary>The fixed nodes at t_n, for n ≥ 1.</summary>
    public ProfileTerm[] Boundary { get; }

    /// <summary>The fixed nodes at t = 0.</summary>
    public ProfileTerm[] InitialBoundary { get; }

    public ProfileTerm[] Initial { get; }

    public ProfileTerm[] Exact { get; }

    /// <summary>
    /// Whether a reduced basis can take the problem: parabolic and linear, with a steady and symmetric L, and data that separate.
    /// </summary>
    public static bool Suits(BoundProblem problem) =>
        problem.Equation is { IsSymmetricAndSteady: true, IsWave: false, Memory: [] }
        && IsShort(problem.Source)
        && IsShort(problem.Initial)
        && problem.Exact is not { Products.Count: > MostProducts }
        && problem.Sides.All(side => side.Kind == SideKind.Periodic || IsShort(problem.ValueOn(side)));

    /// <summary>Adds scale·φ(t) of each term to its profile's factor.</summary>
    public static void AddFactors(ProfileTerm[] terms, double t, double scale, Span<double> factors)
    {
        foreach (ProfileTerm term in terms)
        {
            factors[term.Profile] += scale * term.Factor(t);
        }
    }

    public double[] Sample(int profile, Points points, CancellationToken cancellation)
    {
        ProfileTerm term = _firstTerms[profile];
        var values = new double[points.Count];
        new Sampler(term.Field, points, cancellation).Profile(term.Product, values);
        return values;
    }

    private static bool IsShort(Field field) => field is { HasRest: false, Products.Count: <= MostProducts };

    private ProfileTerm[] Terms(Field field, Role role, int[]? sides = null, bool atStart = false)
    {
        List<ProfileTerm> terms = [];
        for (int p = 0; p < field.Products.Count; p++)
        {
            if (atStart && field.Factor(p, 0) == 0)
            {
                continue;
            }

            var profile = new Profile(role, field.Products[p].Profile, sides?.Sum(side => 1 << side) ?? 0);
            int known = _profiles.IndexOf(profile);
            terms.Add(new ProfileTerm(known < 0 ? _profiles.Count : known, field, p));
            if (known < 0)
            {
                _profiles.Add(profile);
                _firstTerms.Add(terms[^1]);
            }
        }

        return [.. terms];
    }
}
