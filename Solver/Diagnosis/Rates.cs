using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>Estimates how fast a solution grows or decays: the eigenvalues that the time steps must resolve.</summary>
internal static class Rates
{
    private const int Cells = 24;

    private static readonly Memo<Signature, double> Tops = new();
    private static readonly Memo<Signature, double> Wavenumbers = new();

    /// <summary>The greatest eigenvalue of −L, linearised about u or u⁰, and when it is so; at most 0 if nothing grows.</summary>
    public static (double Rate, double Time) Growth(Equation equation)
    {
        Expr reaction = Linearised(equation);
        bool feeds = equation.Boundary.Any(side => side.Transfer.Formula is not Number { Value: >= 0 });
        return reaction is Number { Value: <= 0 } && !feeds
            ? default
            : Moments(equation).Max(t => (Top(equation, reaction, t), t));
    }

    /// <summary>The eigenvalue of L for the shortest wave in a profile, and at least its least one.</summary>
    public static double Decay(Equation equation, IEnumerable<Expr> smoothProfiles)
    {
        Region region = equation.Region;
        Expr reaction = Linearised(equation);
        double wavenumbers = smoothProfiles
            .Select(profile =>
                Wavenumbers.Of(new([profile, region]), () =>
                    region.Space.Sum(along => SquaredWavenumber(profile, along, region))
                )
            )
            .DefaultIfEmpty()
            .Max();
        var tape = new Tape(reaction);
        double absorption = Region.Largest(region.GenericPoints.Select(point => Math.Min(0, point.ValueOf(tape))));
        return Math.Max(
            -Top(equation, reaction, Moments(equation)[0]),
            region.SizeOf(equation.Diffusivity) * wavenumbers + absorption
        );
    }

    /// <summary>The time in which an eigenvalue acts: the τ for which Σ q τ^−α equals it.</summary>
    public static double TimeScale(Equation equation, double eigenvalue, double t)
    {
        if (!(eigenvalue > 0))
        {
            return double.PositiveInfinity;
        }

        (double Order, double Weight)[] terms = [.. equation.DerivativesAt(t)];
        if (terms is [var only])
        {
            return Math.Pow(only.Weight / eigenvalue, 1 / only.Order);
        }

        return Math.Exp(Curve.Bisect(-700, 700, logTau => Symbol(logTau) > eigenvalue, halvings: 24));

        double Symbol(double logTau) => terms.Sum(term => term.Weight * Math.Exp(-term.Order * logTau));
    }

    /// <summary>The least of √(μ/|c|) and μ/|b|: how thin a layer of the solution can be.</summary>
    public static double LayerWidth(Equation equation)
    {
        Region region = equation.Region;
        double reaction = Math.Sqrt(region.SizeOf(equation.Reaction / equation.Diffusivity));
        return 1 / Math.Max(reaction, equation.Velocity.Max(b => region.SizeOf(b / equation.Diffusivity)));
    }

    private static double[] Moments(Equation equation)
    {
        Coordinate time = equation.Region.Time;
        bool steady = !equation.Reaction.HasT && !equation.Diffusivity.HasT && equation.Nonlinear is null;
        return steady ? [time.At(0.031)] : [time.At(0.031), time.At(0.457), time.At(0.983)];
    }

    /// <summary>c + ∂g/∂u.</summary>
    public static Expr Linearised(Equation equation) =>
        equation.Nonlinear is { } g
            ? equation.Reaction + Equation.AtState(g.Derivative(Expr.U), equation.Exact ?? equation.Initial ?? 0)
            : equation.Reaction;

    private static double Top(Equation equation, Expr reaction, double t)
    {
        IEnumerable<BoundSide> kinds = equation.Boundary.Select(side => side with { Value = null });
        var key = new Signature([
            equation.Region,
            .. equation.Diffusivities,
            reaction,
            t,
            .. equation.Velocity,
            .. kinds,
        ]);
        return Tops.Of(key, () => SumOfTops(equation, reaction, t));
    }

    /// <summary>The sum of the two directions' eigenvalues, which is exact where c is a sum c₁(x) + c₂(y).</summary>
    private static double SumOfTops(Equation equation, Expr reaction, double t)
    {
        var tape = new Tape(reaction);
        SpaceTimePoint through = equation
            .Region.GenericPoints.Select(point => point with { T = t })
            .MaxBy(point => point.ValueOf(tape));
        int directions = equation.Region.Space.Length;
        double sum = Enumerable.Range(0, directions).Sum(direction => TopAlong(equation, direction, tape, through));
        double top = directions == 1 ? sum : sum - through.ValueOf(tape);
        return double.IsFinite(top) ? top : 0;
    }

    /// <summary>The greatest eigenvalue of (μ u′)′ − b u′ + c u on a few cells, by Sturm's count of signs.</summary>
    private static double TopAlong(Equation equation, int direction, Tape reaction, SpaceTimePoint through)
    {
        Coordinate along = equation.Region.Space[direction];
        var diffusivity = new Tape(equation.DiffusivityAlong(direction).Formula);
        var velocity = new Tape(equation.Velocity[direction]);
        double h = along.Length / Cells;
        var diagonal = new double[Cells];
        var coupling = new double[Cells + 1];
        for (int face = 0; face <= Cells; face++)
        {
            coupling[face] = At(face).ValueOf(diffusivity) / (h * h);
        }

        coupling[0] = Leak(0, outward: -1);
        coupling[Cells] = Leak(Cells, outward: 1);
        bool drains = SideAt(-1)?.IsDirichlet == true || SideAt(1)?.IsDirichlet == true;
        for (int cell = 0; cell < Cells; cell++)
        {
            // Made symmetric, convection toward a Dirichlet side is an absorption b²/4μ.
            SpaceTimePoint centre = At(cell + 0.5);
            double drift = drains ? Math.Pow(centre.ValueOf(velocity), 2) / (4 * centre.ValueOf(diffusivity)) : 0;
            diagonal[cell] = centre.ValueOf(reaction) - drift - coupling[cell] - coupling[cell + 1];
        }

        double lowest = diagonal.Max();
        return Curve.Bisect(lowest, lowest + 2 * coupling[1..^1].Max(), IsUnderTheTop, halvings: 22);

        SpaceTimePoint At(double cells) => through.With(along, along.From + cells * h);

        // For a triangulation, the rectangle around it stands in, with the condition that lets least out.
        BoundSide? SideAt(int outward) =>
            equation.Region.Triangulation is null
                ? equation.Boundary.FirstOrDefault(side => side.Normal == along && side.Outward == outward)
                : equation.Sides.MinBy(side => side.IsDirichlet);

        double Leak(int face, int outward) =>
            SideAt(outward) switch
            {
                null => 0,
                { IsDirichlet: true } => 2 * coupling[face],
                var side => At(face).ValueOf(new Tape(side.Transfer.Formula)) / h,
            };

        bool IsUnderTheTop(double shift)
        {
            double pivot = shift - diagonal[0];
            for (int cell = 1; cell < Cells && pivot > 0; cell++)
            {
                pivot = shift - diagonal[cell] - coupling[cell] * coupling[cell] / pivot;
            }

            return pivot <= 0;
        }
    }

    /// <summary>‖v″‖²/‖v′‖² along a line, which is k² for sin(kx).</summary>
    private static double SquaredWavenumber(Expr profile, Coordinate along, Region region)
    {
        const int Points = 256;
        var tape = new Tape(profile);
        double[] v =
        [
            .. Enumerable
                .Range(0, Points)
                .Select(i => region.GenericPoint.With(along, along.At((i + 0.5) / Points)).ValueOf(tape)),
        ];
        double slopes = 0;
        double curvatures = 0;
        for (int i = 1; i < Points - 1; i++)
        {
            slopes += Math.Pow(v[i + 1] - v[i], 2);
            curvatures += Math.Pow(v[i + 1] - 2 * v[i] + v[i - 1], 2);
        }

        bool varies = slopes > Math.Pow(1e-10 * Region.Largest(v), 2) && double.IsFinite(curvatures);
        return varies ? curvatures / slopes * Math.Pow(Points / along.Length, 2) : 0;
    }
}
