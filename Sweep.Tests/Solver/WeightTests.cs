using System.Numerics;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Tests.Solver;

[Trait("Category", "Numerics")]
public class WeightTests
{
    [Fact]
    public void Every_scheme_has_the_weights_of_its_definition()
    {
        Dictionary<string, string>[] rows = Repository.Csv("weights.csv");
        Assert.All(rows, row =>
        {
            TimeMesh mesh = TimeMesh.Graded((int)row.Number("N"), row.Number("gamma"));
            TimeDerivative derivative = Derivatives.Of(Derivatives.Named(row["scheme"]), row["derivatives"], mesh);
            double weight = derivative.Row((int)row.Number("n"))[(int)row.Number("k") - 1];
            Near.Equal(row.Number("A"), weight, 1e-13, what: string.Join(' ', row.Values));
        });
    }

    [Fact]
    public void A_part_of_a_row_has_the_bits_of_the_whole() => Assert.All(Enum.GetValues<Scheme>(), scheme =>
        {
            double gamma = SchemeList.Of(scheme).RefuseUnequalSteps() is null ? 2.5 : 1;
            TimeDerivative derivative = Derivatives.Of(scheme, "0.4:1+t", TimeMesh.Graded(21, gamma));
            double[] whole = derivative.Row(21);
            for (int first = 1; first <= whole.Length; first++)
            {
                var part = new double[Math.Min(5, whole.Length + 1 - first)];
                derivative.Kernel!.Row(21, first, part);
                Assert.Equal(whole[(first - 1)..][..part.Length], part);
            }
        });

    [Fact]
    public void The_vector_functions_are_the_scalar_ones()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            double x = Math.Pow(10, random.Between(-20, 2.8));
            double wide = Math.Pow(10, random.Between(-280, 280));
            double power = random.Between(-1, 1);
            Near.Equal(Math.Exp(-x), VectorMath.Exp(Vector.Create(-x)).Value[0], 5e-16);
            Near.Equal(Elementary.Expm1(x), VectorMath.Exp(Vector.Create(x)).LessOne[0], 1e-15);
            Near.Equal(Elementary.Log1p(x), VectorMath.Log1p(Vector.Create(x))[0], 1e-15);
            Near.Equal(Math.Pow(wide, power), VectorMath.Power(Vector.Create(wide), power)[0], 1e-15);
        }
    }

    [Theory]
    [InlineData(1e-200, 1)]
    [InlineData(1e-9, 1)]
    [InlineData(0.05, 1e-3)]
    [InlineData(0.25, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0.7, 1)]
    [InlineData(0.9, 250)]
    [InlineData(0.999999, 1)]
    public void The_sum_of_exponentials_is_the_power_law_with_its_own_rates_or_shared_ones(
        double alpha,
        double finalTime
    ) => Assert.All<double?>([alpha, null], soleOrder =>
        {
            var sum = new ExponentialSum(soleOrder, finalTime, ExponentialSum.Count(soleOrder, 1e-80, finalTime));
            var weights = new double[sum.Rates.Length];
            sum.AddWeights(alpha, 1, weights.Length, weights);
            for (double t = finalTime; t > 1e-80; t /= t > 1e-4 ? 1.013 : 3.1)
            {
                int alive = ExponentialSum.Count(soleOrder, t, finalTime);
                double value = Enumerable.Range(0, alive).Sum(j => weights[j] * Math.Exp(-sum.Rates[j] * t));
                Near.Equal(Elementary.Omega(1 - alpha, t), value, 5e-13, what: $"t = {t}");
            }
        });

    [Theory]
    [InlineData("(2 + sin(9*t))/4")]
    [InlineData("0.1 + 0.9*t")]
    [InlineData("min(1, 3*t)")]
    public void The_offset_of_FracCN_is_half_the_order_at_its_own_time(string order)
    {
        TimeDerivative derivative = Derivatives.Of(Scheme.FracCN, $"{order}:1", TimeMesh.Graded(13, 2));
        for (int n = 1; n <= 13; n++)
        {
            double alpha = Formula
                .Parse(order)
                .Evaluate(new Dictionary<string, double> { ["t"] = derivative.OffsetTime(n) });
            Near.Equal(alpha / 2, derivative.Offset(n), 0, 1e-15);
        }
    }

    // On the one step, ν − α(1 − ν)/2 jumps from below 0 to above it at ν = 1/4.
    [Fact]
    public void An_order_that_jumps_puts_the_offset_on_the_jump() =>
        Near.Equal(
            0.25,
            Derivatives.Of(Scheme.FracCN, "if(t < 0.75, 0.2, 0.9):1", TimeMesh.Graded(1, 1)).Offset(1),
            1e-14
        );

    [Theory]
    [InlineData(Scheme.FracCN, "0.5:1;0.2:1", 1, "fraccn takes one derivative only")]
    [InlineData(Scheme.CqBdf1, "0.5:1", 1.001, "cq-bdf1 is a convolution quadrature, and needs equal steps")]
    [InlineData(Scheme.CqBdf2Corrected, "0.5:1;t:1", 1, "cq-bdf2-corrected is a convolution quadrature, and cannot")]
    [InlineData(Scheme.L1, "2.5:1", 1, "The order of a derivative is 2.5, but must be at most 2.")]
    [InlineData(Scheme.L1, "-1:1", 1, "The order of the derivative is -1,")]
    [InlineData(Scheme.L2, "0.5:1;0.5+t:1", 1, "of derivative 2 is 1.25 at t = 0.75,")]
    [InlineData(Scheme.FracCN, "sqrt(0.6-t):1", 1, "is NaN at t = 0.75,")]
    [InlineData(Scheme.L12, "0.5:0", 1, "The weight of the derivative is 0, but must be positive and finite.")]
    [InlineData(Scheme.CqBdf2, "0.5:0.5-t", 1, "is 0 at t = 0.5, but must be positive")]
    public void What_cannot_be_discretised_is_refused_by_name(Scheme scheme, string terms, double gamma, string words)
    {
        var fault = Assert.Throws<SolveException>(() => Derivatives.Of(scheme, terms, TimeMesh.Graded(4, gamma)));
        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }
}
