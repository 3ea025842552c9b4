using Subdiffusion.Solver;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Tests.Solver;

[Trait("Category", "Numerics")]
public class HistoryTests
{
    private static readonly TimeMesh[] Meshes =
    [
        TimeMesh.Graded(1, 1),
        TimeMesh.Graded(9, 1),
        TimeMesh.Graded(13, 1, 1e-3),
        TimeMesh.Graded(150, 1, 40),
        TimeMesh.Graded(100, 4),
        TimeMesh.Graded(200, 35),
        TimeMesh.Graded(20, 200),
        TimeMesh.InitiallyGraded(77, 3, 2.5),
        TimeMesh.Random(150, 2, seed: 7),
        TimeMesh.Mapped(120, Formula.Parse("1 - (1 - s)^4")),
        TimeMesh.Mapped(100, Formula.Parse("s + sin(6*pi*s)/19")),
        Samples.Wandering(new Random(3), 90, 4),
    ];

    private static readonly string[] Terms =
    [
        "0.02:1",
        "0.37:1",
        "0.75:2+sin(t)",
        "0.999:1",
        "1:1",
        "1:1;0.5:0.5",
        "0.9:1;0.3:2.5",
        "0.8:1+t;0.1:exp(-t)",
        "(2+1.9*sin(5*t))/4:1",
        "min(1,0.2+t):1;0.4:1+t",
    ];

    public static TheoryData<Scheme> Schemes => [.. Enum.GetValues<Scheme>()];

    // Each lane follows one increment, so every weight of that column is seen by itself.
    [Theory, MemberData(nameof(Schemes))]
    public void Both_histories_recall_the_weights_on_every_mesh(Scheme scheme)
    {
        TimeScheme rules = SchemeList.Of(scheme);
        foreach (TimeMesh mesh in Meshes.Where(mesh => rules.RefuseUnequalSteps() is null || mesh.HasEqualSteps()))
        {
            foreach (string terms in Terms.Where(terms => Accepts(rules, terms)))
            {
                TimeDerivative derivative = Derivatives.Of(scheme, terms, mesh);
                string what = $"{terms} on mesh {Array.IndexOf(Meshes, mesh)}";
                CheckColumns(derivative, HistoryMethod.Fast, 1e-12, what);
                CheckColumns(derivative, HistoryMethod.Direct, 0, what);
            }
        }
    }

    [Theory]
    [InlineData(Scheme.CqBdf1, "0.02:1")]
    [InlineData(Scheme.CqBdf2, "0.6:1")]
    [InlineData(Scheme.CqBdf2, "0.999:1")]
    public void The_modes_of_a_quadrature_last_for_thousands_of_steps(Scheme scheme, string terms) =>
        CheckColumns(Derivatives.Of(scheme, terms, TimeMesh.Graded(3000, 1)), HistoryMethod.Fast, 5e-13, terms);

    [Theory, MemberData(nameof(Schemes))]
    public void The_memory_estimate_is_a_close_upper_bound(Scheme scheme)
    {
        TimeScheme rules = SchemeList.Of(scheme);
        TimeMesh mesh = TimeMesh.Graded(500, rules.OptimalGrading(0.5, 1)!.Value, 3);
        foreach (string terms in Terms.Where(terms => Accepts(rules, terms)))
        {
            using var workspace = new Workspace();
            var history = new FastHistory(Derivatives.Of(scheme, terms, mesh).Kernel!, Pack.Count, workspace);
            int held = FastHistory.Block + history.Modes.Length / Pack.Count;
            double?[] orders = [.. Derivatives.Terms(terms).Select(term => (term.Order as Number)?.Value)];
            int estimate = Histories.Vectors(rules, orders, HistoryMethod.Fast, mesh.Steps, mesh[1], mesh.FinalTime);
            Assert.InRange(estimate, held, held * 3 / 2);
        }
    }

    [Theory, MemberData(nameof(Schemes))]
    public void Recalling_allocates_nothing(Scheme scheme)
    {
        foreach (string terms in Terms.Where(terms => Accepts(SchemeList.Of(scheme), terms)))
        {
            using var workspace = new Workspace();
            TimeDerivative derivative = Derivatives.Of(scheme, terms, TimeMesh.Graded(100, 1));
            IHistory history = Histories.Create(derivative.Kernel!, HistoryMethod.Fast, Pack.Count, workspace);
            var forcing = new Combination();
            long before = 0;
            for (int n = 1; n <= 100; n++)
            {
                before = n == 20 ? GC.GetAllocatedBytesForCurrentThread() : before;
                forcing.Clear();
                history.Recall(n, forcing);
            }

            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    [Fact]
    public void Modes_never_linger_as_subnormal_numbers()
    {
        const int Steps = 40_000;
        using var workspace = new Workspace();
        TimeDerivative derivative = Derivatives.Of(Scheme.FracCN, "0.5:1", TimeMesh.Graded(Steps, 1));
        var history = new FastHistory(derivative.Kernel!, Pack.Count, workspace);
        int blocksWithSubnormals = 0;
        for (int n = 1; n <= Steps; n++)
        {
            history.Recall(n, new Combination());
            history.Increment.Span.Fill(n == 1 ? 1 : 0);
            if (n % FastHistory.Block == 0 && history.Modes.Span.ToArray().Any(double.IsSubnormal))
            {
                blocksWithSubnormals++;
            }
        }

        Assert.InRange(blocksWithSubnormals, 0, 500);
        Assert.DoesNotContain(history.Modes.Span.ToArray(), double.IsSubnormal);
    }

    [Fact]
    public void The_mode_kernel_is_two_matrix_products()
    {
        CheckModeKernel<WidePack>();
        CheckModeKernel<PortablePack>();
    }

    private static bool Accepts(TimeScheme scheme, string terms)
    {
        DerivativeTerm[] parsed = Derivatives.Terms(terms);
        return scheme.RefuseDerivatives(parsed.Length, parsed.Any(term => term.Order.HasT)) is null;
    }

    /// <summary>Follows the increments of the first block, and eight more spread over the mesh.</summary>
    private static void CheckColumns(TimeDerivative derivative, HistoryMethod method, double tolerance, string what)
    {
        const int Width = 16;
        int steps = derivative.Mesh.Steps;
        int[] followed = [.. Enumerable.Range(1, Width).Select(k => k <= 8 ? k : k + (k - 9) * (steps / 80) * 8)];
        using var workspace = new Workspace();
        IHistory history = Histories.Create(derivative.Kernel!, method, Width, workspace);
        var forcing = new Combination();
        for (int n = 1; n <= steps; n++)
        {
            forcing.Clear();
            double[] row = derivative.Row(n);
            Assert.Equal(row[^1], history.Recall(n, forcing));
            for (int lane = 0; lane < Width; lane++)
            {
                // A parabola's weight is a difference, and may be 0: its neighbour then sets the scale.
                int k = followed[lane];
                double expected = k < n ? row[k - 1] : 0;
                double size = k < n ? Math.Max(Math.Abs(expected), Math.Abs(row[k])) : 0;
                if (!(Math.Abs(forcing.At(lane) + expected) <= tolerance * size))
                {
                    Assert.Fail($"{what}, {method}, n = {n}, k = {k}: {-forcing.At(lane):R} for {expected:R}");
                }
            }

            for (int lane = 0; lane < Width; lane++)
            {
                history.Increment[lane] = followed[lane] == n ? 1 : 0;
            }
        }
    }

    private static void CheckModeKernel<T>()
        where T : struct, IPack<T>
    {
        const int Held = 12,
            Active = 10,
            Rows = ModeKernel.Rows;
        int width = 3 * T.Count,
            stride = width + 8;
        var random = new Random(1);
        using var workspace = new Workspace();
        Pinned modes = Noise(Held * width),
            weights = Noise(ModeKernel.WholeGroups(Active) * ModeKernel.Record),
            rows = Noise(Rows * stride),
            seam = Noise(16);
        double[] before = modes.Span.ToArray(),
            increments = rows.Span.ToArray();

        ModeKernel.Advance<T>(modes, Held, Active, weights, seam, rows);

        for (int node = 0; node < width; node++)
        {
            int Place(int j, int modesInTile) => node / T.Count * modesInTile * T.Count + j * T.Count + node % T.Count;
            double Weight(int j, int field) => weights[ModeKernel.Place(j) + field];
            double Seam(int n) =>
                n < 4 ? Enumerable.Range(0, 4).Sum(k => seam[4 * k + n] * increments[(4 + k) * stride + node]) : 0;
            double[] expected =
            [
                .. Enumerable
                    .Range(0, Active)
                    .Select(j =>
                        Weight(j, ModeKernel.Decay) * before[Place(j, Held)]
                        + Enumerable
                            .Range(0, Rows)
                            .Sum(k => Weight(j, ModeKernel.Fold + k * ModeKernel.Group) * increments[k * stride + node])
                    ),
            ];
            Assert.All(Enumerable.Range(0, Active), j => Near.Equal(expected[j], modes[Place(j, Active)], 0, 1e-14));
            Assert.All(Enumerable.Range(0, Rows), n =>
                Near.Equal(
                    expected.Select((mode, j) => Weight(j, ModeKernel.Spread + n * ModeKernel.Group) * mode).Sum()
                        + Seam(n),
                    rows[n * stride + node],
                    0,
                    1e-13
                )
            );
        }

        Pinned Noise(int length)
        {
            Pinned vector = workspace.Rent(length);
            foreach (ref double value in vector.Span)
            {
                value = random.Between(-1, 1);
            }

            return vector;
        }
    }
}
