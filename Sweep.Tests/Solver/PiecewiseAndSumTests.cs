using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Tests.Solver;

/// <summary>Conditions, sums, and what functions declare of themselves.</summary>
public class PiecewiseAndSumTests
{
    private static readonly string[] Transcendentals =
    [
        .. Functions.Names.Where(name => Functions.Find(name)!.IsTranscendental),
    ];
    private static readonly double[] Awkward =
    [
        0,
        -0.0,
        1,
        -1,
        0.5,
        -2.5,
        1e-320,
        1e300,
        double.NaN,
        1 / 0.0,
        -1 / 0.0,
    ];
    private static readonly Dictionary<string, double> Values = new()
    {
        ["x"] = 3,
        ["N"] = 4,
        ["k"] = 100,
        ["step"] = 2,
        ["sum"] = 3,
        ["if"] = 5,
        ["heaviside"] = 7,
        ["erfcx"] = 11,
    };

    [Theory]
    [InlineData("(x < 3) + 2*(x <= 3) + 4*(x > 3) + 8*(x >= 3)", 10)]
    [InlineData("1 + x < 2*x", 1)]
    [InlineData("step(-x) + 2*heaviside(x - 3) + 4*step(x)", 5)]
    [InlineData("if(x > 5, sqrt(x - 5), 1) + if(x, 2, 1/0)", 3)]
    [InlineData("sqrt(-x) < 1", double.NaN)]
    [InlineData("if(sqrt(-x), 1, 2)", double.NaN)]
    [InlineData("sum(k, 1, 100, k) + k", 5150)]
    [InlineData("sum(n, 1, N, n*x)", 30)]
    [InlineData("sum(j, 1, 3, sum(k, -1, j, j*k))", 19)]
    [InlineData("sum(k, 2, 1, 1/0)", 0)]
    [InlineData("step*sum*if*heaviside*erfcx + step(step) + sum(j, 1, sum, if(j, if, 0))", 2326)]
    public void They_have_their_value_bound_or_not(string text, double expected)
    {
        Formula formula = Formula.Parse(text);
        Assert.Equal(expected, formula.Evaluate(Values));
        Assert.Equal(expected, new Tape(Bind(formula)).At(3, 0));
        Assert.Equal(formula.Root, Formula.ParseStandard(formula.ToString()).Root);
    }

    [Fact]
    public void The_branch_not_taken_spoils_no_derivative()
    {
        Expr f = Bind(Formula.Parse("x*if(x < 1, x^2, sqrt(x - 1))"));
        Assert.Equal(3, new Tape(f.Derivative(Expr.X).Derivative(Expr.X)).At(0.5, 0));
    }

    [Fact]
    public void A_long_sum_is_a_shallow_tree()
    {
        var sawtooth = (Call)Bind(Formula.Parse("sum(k, 1, 10000, sin(k*x)/k^3)"));
        Assert.InRange(sawtooth.Depth, 14, 20);
        Near.Equal(Math.Pow(Math.PI, 3) / 32, new Tape(sawtooth).At(Math.PI / 2, 0), 1e-12);
    }

    [Theory]
    [InlineData("sum(x, 1, 3, x)", "its own index")]
    [InlineData("sum(k, 1, t, k)", "cannot depend on x or t")]
    [InlineData("sum(k, 1, N/3, k)", "`n/3` of `sum` is not a whole number")]
    [InlineData("sum(k, 1, 1e300, k)", "limit of 100000")]
    [InlineData("sum(i, 1, 9e4, sum(j, 1, 9e4, sum(k, 1, 0, x)))", "limit of 100000")]
    public void A_bad_sum_is_refused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<FormulaException>(() => Formula.Parse(text).Evaluate(Values)).Message);

    [Fact]
    public void Fixed_bounds_are_checked_as_the_formula_is_read()
    {
        Assert.Equal(8, Assert.Throws<FormulaException>(() => Formula.Parse("t + sum(k, 1, 10^9, k*x)")).Offset);
        Formula open = Formula.Parse("sum(i, 1, 2, sum(j, sum(l, 1, N, i), N^9, x))");
        Assert.Contains("limit of 100000", Assert.Throws<SolveException>(() => Bind(open)).Message);
    }

    [Fact]
    public void Names_keep_their_spelling_and_leave_out_the_index_of_a_sum()
    {
        Formula formula = Formula.Parse("E*sum(n, 1, N, n*x) + n");
        Assert.Equal(["E", "N", "x", "n"], formula.Mentions.Select(name => name.Typed));
        Assert.Equal(["n", "x"], formula.Names.Select(name => name.Text));
        Assert.Equal(Formula.Parse("e*sum(N, 1, n, N*x) + N"), formula);
    }

    [Theory]
    [InlineData("x < 0.5")]
    [InlineData("if(2*x >= 1, x, 0)")]
    [InlineData("if(x > 0.5 && 2*x >= 1, x, 0)")]
    [InlineData("step(x - 0.5) + sign(1 - 2*x)")]
    [InlineData("floor(2*x) + ceil(x + 0.5) + round(x)")]
    [InlineData("abs(x - 0.5) + min(x, 0.5) + max(x, 1 - x)")]
    [InlineData("cbrt(x - 0.5) + sqrt(0.5 - x) + (x - 0.5)^1.5 + acos(2*x)")]
    public void A_function_declares_where_it_is_rough(string text)
    {
        Break[] breaks = [.. Break.In(Bind(Formula.Parse($"({text})*exp(x)^3*2^x")))];
        Assert.NotEmpty(breaks);
        Assert.All(breaks, found =>
        {
            var at = new Tape(found.Switch);

            Assert.True(at.At(0.499, 0) * at.At(0.501, 0) < 0);
        });
    }

    [Fact]
    public void Vector_rules_give_the_bits_of_the_scalar_ones()
    {
        Function[] others =
        [
            Piecewise.Less,
            Piecewise.AtMost,
            Piecewise.Greater,
            Piecewise.AtLeast,
            Functions.Add,
            Functions.Subtract,
            Functions.Multiply,
            Functions.Divide,
            Functions.Negate,
        ];
        Function[] functions =
        [
            .. Functions.Names.Except(Transcendentals).Select(name => Functions.Find(name)!),
            .. others,
        ];
        double[] a = [.. Awkward.SelectMany(value => Awkward.Select(_ => value))];
        double[] b = [.. Awkward.SelectMany(_ => Awkward)];
        var lanes = new double[a.Length];
        foreach (Function function in functions.Where(function => function.Vector is not null))
        {
            function.Vector!(lanes, a, b);
            Assert.Equal(
                a.Select((_, i) => $"{function.Name}({a[i]}, {b[i]}) = {function.Scalar(a[i], b[i], 0):R}"),
                a.Select((_, i) => $"{function.Name}({a[i]}, {b[i]}) = {lanes[i]:R}")
            );
        }
    }

    [Fact]
    [Trait("Category", "Numerics")]
    public void Transcendental_vector_rules_are_within_four_ulps_wherever_a_value_stands()
    {
        var random = new Random(5);
        double[] x =
        [
            .. Awkward,
            .. Enumerable.Range(0, 20_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-9, 9))),
            .. Enumerable.Range(-200, 400).Select(k => k * Math.PI / 2),
            .. Enumerable.Range(-100, 200).Select(k => 1 + k * 1e-9),
            .. Enumerable.Range(690, 60).SelectMany(k => (double[])[k, -k]),
        ];
        (double[] lanes, double[] shifted) = (new double[x.Length], new double[x.Length - 1]);
        foreach (Function function in Transcendentals.Select(name => Functions.Find(name)!))
        {
            function.Vector!(lanes, x, x);
            function.Vector(shifted, x.AsSpan(1), x.AsSpan(1));
            Assert.Equal(lanes[1..], shifted);
            foreach ((double argument, double lane) in x.Zip(lanes))
            {
                double plain = function.Scalar(argument, 0, 0);
                double ulp = Math.BitIncrement(Math.Abs(plain)) - Math.Abs(plain);
                Assert.True(
                    plain.Equals(lane) || Math.Abs(lane - plain) <= 4 * ulp,
                    $"{function.Name}({argument:R}) = {plain:R}, not {lane:R}"
                );
            }
        }
    }

    private static Expr Bind(Formula formula) =>
        formula.Bind(name => name == "x" ? Expr.X : Formula.Lookup(Values, name));
}
