using System.Numerics;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Builds the basis that solves share. In Laplace's variable z, the solution is a sum of (E + z^α)⁻¹·load. So vectors
/// are added, worst case first, until the basis holds those for every size of z^α. Nothing here depends on α or on the
/// mesh.
/// </summary>
internal static class Training
{
    // On an interval a vector is cheap, and the shared basis goes far enough for most solves. On a rectangle the
    // corners would ask for many vectors that a given solve does not need, so each solve adds its own.
    private const double ToleranceOnAnInterval = 1e-12;
    private const double ToleranceOnARectangle = 1e-4;

    // A scheme's defect in time is taken to be at most this share of the source that it stands beside.
    private const double DefectInTime = 1.0 / 30;

    private const double ShiftRatio = 2;

    // z^α lies at the angle απ/2 for a steady oscillation. Real shifts alone would serve only small α.
    private static readonly Complex Turn = Complex.FromPolarCoordinates(1, 0.7);

    public static Modes Build(BasisContext context, EnergyOperator e)
    {
        Basis basis = Seeded(context, e);
        Complex[] shifts = [0, .. Shifts(context)];
        List<Lesson> lessons = [.. Lessons(context, e)];
        int room = Basis.LargestSize(e.Grid.Count) * 3 / 4;
        var residual = new double[e.Grid.Count];
        while (true)
        {
            var modes = new Modes(basis, e.Cancellation);
            foreach (Lesson lesson in lessons.Where(lesson => !lesson.IsOver && basis.Size < room))
            {
                Miss worst = shifts.Select(shift => Miss.Of(modes, lesson.Profile, shift)).MaxBy(miss => miss.Size)!;
                lesson.Misses.Add(worst.Size);
                if (!lesson.IsOver)
                {
                    modes.Residual(worst.Factors, worst.X, worst.Y, residual);
                    basis = basis.With(e.Solve(worst.Shift, residual), e);
                }
            }

            if (basis == modes.Basis)
            {
                return modes;
            }
        }
    }

    /// <summary>
    /// The initial value must lie in the basis. The others are what a very short step makes of a load.
    /// </summary>
    private static Basis Seeded(BasisContext context, EnergyOperator e)
    {
        bool hasExact = context.Profiles.Any(profile => profile.Role == Role.Exact);
        IEnumerable<double[]> initial = context
            .Profiles.Where(profile => profile.Role == Role.Initial)
            .Select(profile => profile.Values!);
        IEnumerable<double[]> loads = context
            .Profiles.Where(profile => profile.Role == (hasExact ? Role.Exact : Role.Source))
            .Select(profile => profile.Load);
        var basis = new Basis(context, []);
        foreach (double[] seed in initial.Concat(loads.Where(load => !initial.Any(load.SequenceEqual))))
        {
            basis = basis.With([.. seed], e);
        }

        return basis;
    }

    /// <summary>From below the least eigenvalue of E to past the greatest.</summary>
    private static IEnumerable<Complex> Shifts(BasisContext context)
    {
        for (double size = context.LeastEigenvalue / 4; size < 8 * context.GreatestEigenvalue; size *= ShiftRatio)
        {
            yield return size * Turn;
        }
    }

    /// <summary>
    /// With an exact solution in the basis, only the error is left to be held, and its loads are the scheme's defects.
    /// Without one, all the data are loads.
    /// </summary>
    private static IEnumerable<Lesson> Lessons(BasisContext context, EnergyOperator e)
    {
        ProfileVectors[] profiles = context.Profiles;
        int[] exact = WithRoles(Role.Exact);
        double tolerance = e.Grid.Dimension == 1 ? ToleranceOnAnInterval : ToleranceOnARectangle;
        tolerance = Math.Max(tolerance, context.Rounding / Math.Sqrt(context.LeastEigenvalue));
        if (exact.Length > 0)
        {
            IEnumerable<Lesson> inTime = exact.Select(p => new Lesson(p, tolerance * Size(p) / DefectInTime));
            return inTime.Concat(
                WithRoles(Role.Defect)
                    .Zip(exact, (p, of) => new Lesson(p, tolerance * Size(of) * context.LeastEigenvalue))
            );
        }

        // A Dirichlet lift's load is large only through its one-cell gradient.
        return WithRoles(Role.Source, Role.Flux, Role.Initial)
            .Select(p => new Lesson(p, tolerance * Size(p)))
            .Concat(
                WithRoles(Role.Lift)
                    .Where(IsNoRounding)
                    .Select(p => new Lesson(p, tolerance * Size(p) / Math.Sqrt(e.Grid.Intervals)))
            );

        int[] WithRoles(params Role[] roles) =>
            [.. Enumerable.Range(0, profiles.Length).Where(p => roles.Contains(profiles[p].Role))];

        double Size(int p) => Vectors.Length(context.LoadReadings[p]);

        // A side's value such as sin π is rounding alone, and needs no vectors.
        bool IsNoRounding(int p) =>
            Vectors.MaxAbs(profiles[p].Values) > 1e-14 * profiles.Max(other => Vectors.MaxAbs(other.Values));
    }

    /// <summary>A load to learn, and its worst miss in each round so far.</summary>
    private sealed record Lesson(int Profile, double Tolerance)
    {
        // Rounds that together fail to halve the miss have met rounding.
        private const int Patience = 6;

        public List<double> Misses { get; } = [];

        public bool IsOver =>
            Misses is [.., var last]
            && (!(last > Tolerance) || (Misses.Count > Patience && last > Misses[^(Patience + 1)] / 2));
    }

    /// <summary>
    /// What the modes miss of (E + shift)⁻¹·load: the larger of its residual's real and imaginary parts.
    /// </summary>
    private sealed record Miss(double Size, double Shift, double[] Factors, double[] X, double[] Y)
    {
        public static Miss Of(Modes modes, int profile, Complex shift)
        {
            Miss real = Empty();
            Miss imaginary = Empty();
            real.Factors[profile] = 1;
            for (int i = 0; i < modes.Count; i++)
            {
                Complex amplitude = modes.Loads[profile, i] / (1 + shift * modes.Masses[i]);
                Complex shifted = shift * amplitude;
                real.X[i] = amplitude.Real;
                real.Y[i] = shifted.Real;
                imaginary.X[i] = amplitude.Imaginary;
                imaginary.Y[i] = shifted.Imaginary;
            }

            real = Measured(real);
            imaginary = Measured(imaginary);
            return real.Size >= imaginary.Size ? real : imaginary;

            Miss Empty() =>
                new(0, shift.Magnitude, new double[modes.Loads.Rows], new double[modes.Count], new double[modes.Count]);

            Miss Measured(Miss miss) => miss with { Size = Vectors.Length(modes.Read(miss.Factors, miss.X, miss.Y)) };
        }
    }
}
