using System.Globalization;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Tests.Solver;

public class SingularityTests
{
    private const double Pi = Math.PI;

    [Theory]
    [InlineData("sin(pi*x)/x", 0, Pi)]
    [InlineData("(1 + t^0.5)*sin(pi*x)/(1 - x)", 1, 2 * Pi)]
    [InlineData("sin(x)/(x - pi)", Pi, -1)]
    [InlineData("cos(x)/(x - pi/2)", Pi / 2, -1)]
    [InlineData("(1 - cos(x))/x^2", 0, 0.5)]
    [InlineData("(x - sin(x))/x^3", 0, 1.0 / 6)]
    [InlineData("(sin(tan(x)) - tan(sin(x)))/x^7", 0, -1.0 / 30)]
    [InlineData("1/x - 1/tan(x)", 0, 0)]
    [InlineData("1/x^2 - 1/sinh(x)^2", 0, 1.0 / 3)]
    [InlineData("x/(exp(x) - 1)", 0, 1)]
    [InlineData("(x^2 - 1)/(x - 1)", 1, 2)]
    [InlineData("log(x)/(x - 1)", 1, 1)]
    [InlineData("2 + x*log(x)", 0, 2)]
    [InlineData("x^0.01*log(x)^5", 0, 0)]
    [InlineData("(x^x - 1)/(x*log(x))", 0, 1)]
    [InlineData("sin(x*log(x))/(x*log(x))", 0, 1)]
    [InlineData("log(2*x)/log(x)", 0, 1)]
    [InlineData("(1 + x)^(1/x)", 0, Math.E)]
    [InlineData("sin(sqrt(x))/sqrt(x)", 0, 1)]
    [InlineData("sin(sqrt(1 - x))/sqrt(1 - x)", 1, 1)]
    [InlineData("acos(x)^2/(1 - x)", 1, 2)]
    [InlineData("x*sin(1/x)", 0, 0)]
    [InlineData("x*floor(1/x)", 0, 1)]
    [InlineData("exp(-1/x)/x^3", 0, 0)]
    [InlineData("(pi/2 - atan(1/x^2))/x^2", 0, 1)]
    [InlineData("x*gamma(x)", 0, 1)]
    [InlineData("(gamma(1 + x) - 1)/x", 0, -0.57721566490153286)]
    [InlineData("erf(x)/x", 0, 1.1283791670955126)]
    [InlineData("(erfcx(x) - 1)/x", 0, -1.1283791670955126)]
    [InlineData("erfcx(1/x^2)/x^2", 0, 0.56418958354775629)]
    [InlineData("(mittag_leffler(0.5, x) - 1)/x", 0, 1.1283791670955126)]
    [InlineData("(tanh(x) - atanh(x))/(asin(x) - asinh(x))", 0, -2)]
    [InlineData("cbrt(x)^3/log1p(x)", 0, 1)]
    [InlineData("sin(x - t)/(x - t)", 1, 1)]
    [InlineData("step(t - 1)*sin(x)/x", 0, 0.5)]
    [InlineData("if(x >= 0, sin(x)/x, 7)", 0, 1)]
    [InlineData("step(x - 1)*sqrt(x - 1)", 0.5, 0)]
    [InlineData("exp(-800*x)*sin(x - 1)/(x - 1)", 1, 0)]
    [InlineData("sin(sqrt(x^2 + y^2))/sqrt(x^2 + y^2)", 0, 1)]
    [InlineData("(x^2 + y^2)*log(x^2 + y^2)", 0, 0)]
    [InlineData("sin(x)*sin(2*y)/(x*y)", 0, 2)]
    public void A_removable_singularity_has_its_limit(string text, double x, double limit)
    {
        Assert.False(double.IsFinite(new PointValues(x, 0, 1)[Bound(text)]));
        Near.Equal(limit, Singularity.Limit(Bound(text), x, 0, 1), 1e-14);
    }

    [Theory]
    [InlineData("1/x")]
    [InlineData("sin(x)/x^2")]
    [InlineData("1e-30/x + 1")]
    [InlineData("abs(x)/x")]
    [InlineData("log(x)")]
    [InlineData("sin(1/x)")]
    [InlineData("x*exp(1/x)")]
    [InlineData("sqrt(x - 1)")]
    [InlineData("(x - x)/(x - x)")]
    [InlineData("x^2/(x^2 + y^2)")]
    [InlineData("x*y/(x^2 + y^2)")]
    [InlineData("exp(1000*t)*erfc(32*t)")]
    [InlineData("exp(-800*t)/exp(-801*t)")]
    [InlineData("exp(1000 + x)*erfc(32*t)")]
    [InlineData("sinh(1000*t)/sinh(1000)")]
    public void Any_other_has_none(string text) => Assert.Equal(double.NaN, Singularity.Limit(Bound(text), 0, 0, 1));

    // From the Taylor series.
    [Theory]
    [InlineData("sin(pi*x)/x", 0, -Pi * Pi * Pi / 3)]
    [InlineData("sin(pi*x)/(1 - x)", 1, -Pi * Pi * Pi / 3)]
    [InlineData("(x - sin(x))/x^3", 0, -1.0 / 60)]
    [InlineData("x/(exp(x) - 1)", 0, 1.0 / 6)]
    [InlineData("sin(sqrt(x^2 + y^2))/sqrt(x^2 + y^2)", 0, -1.0 / 3)]
    [InlineData("cos(sqrt(x^2 + y^2))", 0, -1)]
    [InlineData("sin(abs(x))/abs(x)", 0, -1.0 / 3)]
    [InlineData("x^3*log(x)", 0, 0)]
    [InlineData("exp(-1/(1 - x^2))", 1, 0)]
    [InlineData("max(x, 0)^1.5", -1, 0)]
    [InlineData("sqrt(if(x > 0, x, 0))", -1, 0)]
    public void So_has_a_second_derivative(string text, double x, double limit) =>
        Near.Equal(limit, Singularity.Limit(Bound(text).Derivative(Expr.X).Derivative(Expr.X), x, 0, 1), 1e-13);

    [Fact]
    public void Limits_do_not_depend_on_units()
    {
        var random = new Random(13);
        for (int i = 0; i < 50; i++)
        {
            double unit = Math.Pow(10, 40 * random.NextDouble() - 20);
            double size = Math.Pow(10, 80 * random.NextDouble() - 40);
            Expr sinc = Scaled("U*sin(pi*x/L)/(1 - x/L)").Derivative(Expr.X).Derivative(Expr.X);
            Near.Equal(size * Pi, Singularity.Limit(Scaled("U*sin(pi*x/L)/(L - x)*L"), unit, 0, 1), 1e-14);
            Near.Equal(-size * Pi * Pi * Pi / (3 * unit * unit), Singularity.Limit(sinc, unit, 0, 1), 1e-13);
            Near.Equal(size, InitialLimit.Of(Scaled("U*(exp(t/L) - 1)/(t/L)")), 1e-14);
            Near.Equal(size, InitialLimit.Of(Scaled("U*(1 + (t/L)^0.05*log(t/L))")), 1e-14);
            Assert.Equal(double.NaN, InitialLimit.Of(Scaled("U*log(t/L)")));
            Assert.Equal(double.NaN, InitialLimit.Of(Scaled("U*sin(L/t)")));

            Expr Scaled(string text) =>
                Bound(
                    text.Replace("U", size.ToString("R", CultureInfo.InvariantCulture))
                        .Replace("L", unit.ToString("R", CultureInfo.InvariantCulture))
                );
        }
    }

    [Theory]
    [InlineData("(exp(t) - 1)/t", 0, 1)]
    [InlineData("(1 - mittag_leffler(0.5, -sqrt(t)))/sqrt(t)", 0, 1.1283791670955126)]
    [InlineData("sin(x*t)/t", 3, 3)]
    [InlineData("sin(x*t)/(x*t)", 0, 1)]
    [InlineData("x/(x + t)", 0, 0)]
    [InlineData("exp(-x^2/(4*t))/sqrt(t)", 0.5, 0)]
    [InlineData("exp(-x^2/(4*t))/sqrt(t)", 0, double.NaN)]
    [InlineData("erfc(x/sqrt(t))", 0, 1)]
    [InlineData("erfc(x/sqrt(t))/t + tanh(x/t) + 1/cosh(x/t)", 2, 1)]
    [InlineData("t*log(log(1/t)) + t*asinh(1/t) + t*log1p(1/t)", 0, 0)]
    [InlineData("t^(x + 1)*log(t) + x", 0.5, 0.5)]
    public void An_initial_value_is_the_limit_in_time(string text, double x, double limit) =>
        Assert.Equal(limit, InitialLimit.At(new Tape(Bound(text)), x), 1e-14);

    [Theory]
    [InlineData("exp(100*t)*erfc(10*sqrt(t))", "`exp(100*t)` overflows; write exp(z^2)*erfc(z) as erfcx(z)")]
    [InlineData("sin(x)/x + sqrt(x - 1)", "`sqrt(x - 1)` leaves its domain, since `x - 1` is -1")]
    [InlineData("sin(x)/x + 1/(t - 10)", "`1/(t - 10)` divides by 0")]
    [InlineData("abs(x)/x", "`abs(x)/x` is 0/0")]
    [InlineData("2*log(x)", "`log(x)` is infinite, since `x` is 0")]
    [InlineData("t*gamma(1 - 1)", "`gamma(0)` is infinite")]
    [InlineData("if(x > 1, sqrt(x - 1), acos(t))", "`acos(t)` leaves its domain, since `t` is 10")]
    [InlineData("1/exp(-100*t)", "`exp(-100*t)` underflows")]
    [InlineData("mittag_leffler(-t, 0.5, 1)", "the order is mittag_leffler(alpha, beta, z)")]
    public void A_fault_is_named(string text, string words) =>
        Assert.Contains(words, Singularity.Explain(Bound(text), 0, 0, 10));

    [Theory]
    [InlineData("1")]
    [InlineData("1 + exp(-((t - 0.1)/0.004)^2)")]
    [InlineData("1 + (t > 0.01)*(t < 0.012)")]
    [InlineData("1 + t*log(t)")]
    public void A_series_restores_lost_digits_and_hides_no_pulse(string factor)
    {
        var patched = new Tape(SeriesPatch.Apply(Bound($"({factor})*(exp(t) - 1)/t"), Expr.T, 0, side: 1));
        var twin = new Tape(Bound($"({factor})*expm1(t)/t"));
        for (double t = 1e-20; t < 10; t *= 1.05)
        {
            Near.Equal(twin.At(0, t), patched.At(0, t), 1e-13);
        }
    }

    private static Expr Bound(string text) => Formula.Parse(text).Bind(name => new Name(name));
}
