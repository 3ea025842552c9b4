using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Tests.Solver;

/// <summary>The weights of users' schemes, one by one.</summary>
public class OwnKernelTests
{
    private const string L1 = "(omega(2 - alpha, t(n) - t(k-1)) - omega(2 - alpha, t(n) - t(k)))/tau(k)";

    [Fact]
    public void Any_stencil_has_the_weights_of_Lagranges_formula_in_many_digits()
    {
        var random = new Random(20);
        for (int trial = 0; trial < 40; trial++)
        {
            int[] stencil = RandomStencil();
            int[] last = trial % 2 == 0 ? stencil : RandomStencil();
            double alpha = trial % 10 < 2 ? trial % 10 : random.NextDouble();
            double nu = Math.Max(0, random.Next(-4, 9) / 16.0);
            TimeMesh mesh =
                trial % 3 == 0 ? Samples.Wandering(random, 30, 2) : TimeMesh.Graded(30, random.Between(1, 20));
            int n = random.Next(1, 31);
            var definition = new SchemeDefinition
            {
                Stencil = stencil,
                Last = last,
                Offset = $"{nu}",
            };
            (double[] expected, double[] sizes) = Lagrange(mesh, n, nu, alpha, k => k == n ? last : stencil);
            if (expected[^1] <= 0)
            {
                Assert.Contains(
                    "leading weight",
                    Assert.Throws<SolveException>(() => Row(definition, alpha, mesh, n)).Message
                );
                continue;
            }

            // Steps may give a weight parts of both signs, so it is held to their size.
            double[] row = Row(definition, alpha, mesh, n);
            for (int k = 0; k < n; k++)
            {
                Near.Equal(expected[k], row[k], 0, 1e-13 * sizes[k] + 1e-100, $"trial {trial}, k = {k + 1}");
            }

            var part = new double[Math.Min(3, n - n / 2)];
            Kernel(definition, alpha, mesh).Row(n, n / 2 + 1, part);
            Assert.Equal(row.AsSpan(n / 2, part.Length).ToArray(), part);
        }

        int[] RandomStencil() =>
            [.. Enumerable.Range(0, random.Next(6)).Take(4).Select(_ => random.Next(-5, 4)).Union([-1, 0]).Order()];
    }

    [Theory]
    [InlineData(0, 9)]
    [InlineData(0.4, 1)]
    [InlineData(0.4, 9)]
    [InlineData(0.05, 170)]
    [InlineData(0.999, 30)]
    [InlineData(1, 9)]
    public void A_weight_that_cancels_is_right_to_its_last_digits(double alpha, double gamma)
    {
        TimeMesh mesh = TimeMesh.Graded(40, gamma);
        foreach (int n in new[] { 1, 2, 40 })
        {
            double[] expected = RowOf(new TimeDerivative(SchemeList.Of(Scheme.L1), [new(alpha, 1)], mesh).Kernel, n);
            double[] row = Row(new() { Weight = L1 }, alpha, mesh, n);
            Assert.All(expected.Zip(row), pair =>
                Near.Equal(pair.First, pair.Second, 3e-14, alpha == 1 ? 1e-22 * row[^1] : 0)
            );
        }
    }

    [Theory]
    [InlineData("gamma(x + 1)/gamma(x) - x")]
    [InlineData("gamma(x)*gamma(1 - x)*sin(pi*x) - pi")]
    [InlineData("gamma(0.5)^2 - pi + 10*0.1 - 1")]
    [InlineData("exp(log(x)/3)^3 - cbrt(-x)^2*cbrt(x) + log(e) - 1")]
    [InlineData("tan(atan(x)) - cos(acos(x)) + sin(asin(x) + 4*pi) - x")]
    [InlineData("tanh(atanh(x)) - sinh(asinh(x)) + cosh(acosh(1 + x)) - 1 - expm1(log1p(x))")]
    [InlineData("mittag_leffler(0.5, 1, -x) - erfcx(x) + mittag_leffler(1, 0, x) - x*exp(x)")]
    [InlineData("floor(3*(k/3)) - k + ceil(x) - round(x + 0.5) + max(x, 1) - min(2, 1) + sum(j, 1, 3, j) - 6")]
    [InlineData("log2(8*x) - log2(x) - log10(1000) + (-1)^(n - k) - cos(pi*(n - k))")]
    public void Every_function_has_as_many_digits_as_are_needed(string zero)
    {
        string weight = $"2 + 1e70*({System.Text.RegularExpressions.Regex.Replace(zero, @"\bx\b", "(k/7)")})";
        Assert.All(Row(new() { Weight = weight }, 0.5, TimeMesh.Graded(3, 1), 3), value => Near.Equal(2, value, 2e-14));
    }

    [Fact]
    public void Every_function_of_a_formula_has_its_usual_value_in_a_weight()
    {
        foreach (string name in Functions.Names.Where(name => name != "sum"))
        {
            string[] arguments = [name == "acosh" ? "1.7" : "0.7", "1.3", "-0.4"];
            string text = $"3 + {name}({string.Join(", ", arguments.Take(Functions.Find(name)!.Arity))})";
            double weight = Row(new() { Weight = text }, 0.5, TimeMesh.Graded(1, 1), 1)[0];
            Near.Equal(Formula.Parse(text).Evaluate(), weight, 1e-14, what: name);
        }
    }

    [Fact]
    public void The_quick_ball_holds_the_value_that_many_digits_give()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 1000; trial++)
        {
            double x = Math.Exp(random.Between(-1, 1) * Math.Pow(10, random.Between(-12, 2.2)));
            double p = random.Between(-3, 3);
            QuickBall quick = Mixed<QuickBall>(x, p, BigBall.FewestBits);
            BigBall error = quick.ToBig() - Mixed<BigBall>(x, p, 400);
            Assert.InRange(Math.Abs(error.Value), 0, quick.Radius);
            Assert.InRange(quick.RelativeRadius, 0, 1e-27);
        }

        static T Mixed<T>(double x, double p, int bits)
            where T : struct, IBall<T>
        {
            T third = T.Exactly(x, bits) / T.Exactly(3, bits);
            return (T.Exactly(p, bits) * third.Log()).Exp() + third;
        }
    }

    [Theory]
    [InlineData("((1 - z)*(3 - z)/2)^alpha")]
    [InlineData("exp(alpha*log(3/2 - 2*z + z^2/2))")]
    [InlineData("(1 - 2*z + z^2)^(alpha/2)/(2/(3 - z))^alpha")]
    [InlineData("((z - z^2)/z*(3 - z)/2)^alpha*(sin(z)^2 + cos(z)^2)*(1 + tan(atan(z/2)) - z/2)")]
    public void A_generating_function_gives_its_weights_however_it_is_written(string generating)
    {
        TimeMesh mesh = TimeMesh.Graded(1000, 1);
        double[] expected = new CaputoKernel(Scheme.CqBdf2, 0.9, mesh).Row(1000);
        double[] row = Row(new() { Generating = generating }, 0.9, mesh, 1000);
        Assert.All(expected.Zip(row), pair => Near.Equal(pair.First, pair.Second, 1e-13));
    }

    [Fact]
    public void An_offset_follows_an_order_that_varies()
    {
        var scheme = TimeScheme.Own(
            new() { Stencil = [-1, 0], Offset = "(1 - alpha)/2" },
            new Dictionary<string, double>()
        );
        var derivative = new TimeDerivative(scheme, [new(Expr.T, 1)], TimeMesh.Graded(4, 1));

        // ν = (1 − (n − ν)/4)/2.
        Assert.All([1, 2, 3, 4], n => Near.Equal((4 - n) / 7.0, derivative.Offset(n), 0, 1e-15));
    }

    [Fact]
    public void Slow_weights_are_cancelled_within_a_row()
    {
        TimeMesh mesh = TimeMesh.Graded(1_000_000, 1);
        SchemeDefinition[] slow =
        [
            new() { Generating = "exp((1 - z)^alpha)" },
            new() { Weight = "1 + erf(t(k)/tau(k)^0.1)" },
        ];
        foreach (SchemeDefinition definition in slow)
        {
            var scheme = TimeScheme.Own(definition, new Dictionary<string, double>());
            var derivative = new TimeDerivative(scheme, [new(0.5, 1)], mesh, Cancellations.Soon());
            Assert.ThrowsAny<OperationCanceledException>(() => RowOf(derivative.Kernel, mesh.Steps));
        }
    }

    private static DiscreteKernel Kernel(SchemeDefinition definition, double alpha, TimeMesh mesh) =>
        new TimeDerivative(TimeScheme.Own(definition, new Dictionary<string, double>()), [new(alpha, 1)], mesh).Kernel;

    private static double[] Row(SchemeDefinition definition, double alpha, TimeMesh mesh, int n) =>
        RowOf(Kernel(definition, alpha, mesh), n);

    private static double[] RowOf(DiscreteKernel kernel, int n)
    {
        var row = new double[n];
        kernel.Row(n, 1, row);
        return row;
    }

    /// <summary>Each Lagrange polynomial in powers of t_{n−ν} − s, integrated term by term.</summary>
    private static (double[] Row, double[] Sizes) Lagrange(
        TimeMesh mesh,
        int n,
        double nu,
        double alpha,
        Func<int, int[]> stencil
    )
    {
        BigBall[] t = [.. mesh.Nodes.ToArray().Select(node => BigBall.Exactly(node, 1000))];
        BigBall now = t[n] - nu * (t[n] - t[n - 1]);
        BigBall rest = 1 - BigBall.Exactly(Math.Max(alpha, 1e-20), 1000) + (alpha == 1 ? 1e-200 : 0);
        BigBall overGamma = Elementary.ReciprocalGamma(1 + rest.Value) * rest;
        var row = new double[n];
        var sizes = new double[n];
        for (int k = 1; k <= n; k++)
        {
            (BigBall far, BigBall near) = (now - t[k - 1], k == n ? 0 : now - t[k]);
            (BigBall ofFar, BigBall ofNear) = ((rest * far.Log()).Exp(), k == n ? 0 : (rest * near.Log()).Exp());
            var integrals = new BigBall[6];
            for (int p = 0; p < 6; p++, ofFar *= far, ofNear *= near)
            {
                integrals[p] = (ofFar - ofNear) / (rest + p) * overGamma;
            }

            int[] nodes = [.. stencil(k).Select(offset => k + offset).Where(j => j >= 0 && j <= n)];
            BigBall tail = 0;
            for (int j = nodes[^1]; j > nodes[0]; j--)
            {
                tail = nodes.Contains(j)
                    ? Basis(nodes, j)
                        .Skip(1)
                        .Index()
                        .Aggregate(tail, (sum, c) => sum - (c.Index + 1) * c.Item * integrals[c.Index])
                    : tail;
                row[j - 1] += tail.Value;
                sizes[j - 1] += Math.Abs(tail.Value);
            }
        }

        return (row, sizes);

        BigBall[] Basis(int[] nodes, int j)
        {
            BigBall[] product = [1];
            foreach (int i in nodes.Where(i => i != j))
            {
                BigBall[] padded = [0, .. product, 0];
                product =
                [
                    .. padded.Zip(padded.Skip(1), (lower, same) => (same * (now - t[i]) - lower) / (t[j] - t[i])),
                ];
            }

            return product;
        }
    }
}
