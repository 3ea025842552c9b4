using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Tests.Solver;

public class PastedFormulaTests
{
    private static readonly Dictionary<string, double> Values = new()
    {
        ["y"] = 0.45,
        ["t"] = 0.7,
        ["u"] = 1.3,
        ["u_x"] = -2,
        ["alpha"] = 0.6,
        ["beta"] = 1.2,
        ["sigma"] = 0.4,
        ["gamma"] = 3,
        ["omega"] = 5,
        ["k"] = 2,
        ["N"] = 4,
        ["alpha_1"] = 0.9,
        ["cost"] = 11,
        ["step"] = 13,
    };

    [Theory]
    // MATLAB
    [InlineData("t.^2 .* x./(1 + x);", "t^2*x/(1 + x)")]
    [InlineData("np.exp(x)**2.**t", "exp(x)^(2^t)")]
    [InlineData("cost.*step.^2; % a comment", "cost*step^2")]
    [InlineData("ones(size(x)) + zeros(size(x))", "1")]
    [InlineData(
        "double(x > 0.2 & x <= 0.5) + (x ~= 0.3) + ~(x > 0)",
        "(x > 0.2)*(x <= 0.5) + abs(sign(x - 0.3)) + (x <= 0)"
    )]
    [InlineData("x < 0 || x > 0.5", "(x < 0) + (x > 0.5)")]
    [InlineData("symsum(x^j/factorial(j), j, 0, 2)", "1 + x + x^2/2")]
    [InlineData("piecewise(x < 0, 1, x < 0.5, 2, 3)", "1 + (x >= 0) + (x >= 0.5)")]
    [InlineData("sech(x).^2 + nthroot(t, 3) + mod(x, 0.25)", "1/cosh(x)^2 + cbrt(t) + x - floor(4*x)/4")]
    // Python
    [InlineData("np.sin(math.pi*x)*t**2/scipy.special.gamma(1 + alpha)", "sin(pi*x)*t^2/gamma(1 + alpha)")]
    [InlineData("np.where((x < 0) | (x > 0.5), np.power(t, 2), np.maximum(x, t))", "if(abs(x - 0.25) > 0.25, t^2, t)")]
    [InlineData("1 if 0 < x < 0.5 and not t > 1 else 2", "2 - (x > 0)*(x < 0.5)")]
    [InlineData("np.heaviside(x - 0.3, 1) + math.log(t, 2)", "(x >= 0.3) + log2(t)")]
    [InlineData("sum(np.sin(j*x)/j for j in range(1, 3))", "sin(x) + sin(2*x)/2")]
    [InlineData("sum([x**j for j in range(N + 1)])", "(1 - x^5)/(1 - x)")]
    [InlineData("sp.Piecewise((x, x < 0.5), (sp.Rational(1, 2), True))", "min(x, 0.5)")]
    [InlineData("np.arctan2(y, x)", "acos(x/sqrt(x^2 + y^2))")]
    [InlineData("np.arctan2(-y, x)", "-acos(x/sqrt(x^2 + y^2))")]
    [InlineData("x > 0.5 ? std::pow(x, 2) : M_PI", "if(x > 0.5, x^2, pi)")]
    // Mathematica
    [InlineData("Exp[x]*Sin[Pi*x]^2/Gamma[1 + \\[Alpha]]", "exp(x)*sin(pi*x)^2/gamma(1 + alpha)")]
    [InlineData("MittagLefflerE[alpha, -t^alpha]", "mittag_leffler(alpha, 1, -t^alpha)")]
    [InlineData("MittagLefflerE[alpha, beta, -t]", "mittag_leffler(alpha, beta, -t)")]
    [InlineData("Log[2, t] + ArcTan[x, y] + Sinc[x]", "log2(t) + acos(x/sqrt(x^2 + y^2)) + sin(x)/x")]
    [InlineData("1.5*^-3*UnitStep[x - 0.3] + Max[x, y, t]", "0.0015*(x >= 0.3) + max(x, t)")]
    [InlineData("Sum[x^j/j!, {j, 0, 2}] + Sum[j, {j, 3}]", "7 + x + x^2/2")]
    [InlineData("Piecewise[{{x, x < 0}, {t, x < 0.5}}, 9]", "if(x < 0, x, if(x < 0.5, t, 9))")]
    [InlineData("Piecewise[{{t, x < 0.5}}] + If[x > 0, 1, 2]", "t*(x < 0.5) + 2 - (x > 0)")]
    // LaTeX and print
    [InlineData(@"$\frac{t^{2-\alpha}}{\Gamma(3-\alpha)} \cdot \sin(x)$", "t^(2 - alpha)/gamma(3 - alpha)*sin(x)")]
    [InlineData(@"\[ \frac12 + \dfrac{x}{\sqrt{\pi}} + \sqrt[3]{t}. \]", "0.5 + x/sqrt(pi) + cbrt(t)")]
    [InlineData(@"\mathrm{e}^{-t} \times \operatorname{erfc}\left(x\right)", "exp(-t)*erfc(x)")]
    [InlineData(@"\left|x - \alpha_1\right| + \lfloor x \rfloor + u_{x}", "abs(x - 0.9) + floor(x) - 2")]
    [InlineData(@"\sum_{j=1}^{N} j^2 + x", "30 + x")]
    [InlineData(
        @"\begin{cases} x, & 0 \le x < 0.5 \\ 1, & \text{otherwise} \end{cases}",
        "if((x >= 0)*(x < 0.5), x, 1)"
    )]
    [InlineData("|x - 0.5| + ||x| - 1|", "abs(x - 0.5) + abs(abs(x) - 1)")]
    [InlineData("x² + t⁻¹ + √(1 + t) + (x ≥ 0.3)*½", "x^2 + 1/t + sqrt(1 + t) + (x >= 0.3)/2")]
    [InlineData("𝑡^𝛼*[1 + 𝑥]", "t^alpha*(1 + x)")]
    public void What_has_one_reading_is_accepted(string pasted, string meant)
    {
        Formula formula = Formula.Parse(pasted);
        AssertSame(meant, formula);
        Assert.Equal(formula.Root, Formula.ParseStandard(formula.ToString()).Root);
    }

    [Theory]
    [InlineData("2x", "2*x")]
    [InlineData("2 pi x", "2*pi*x")]
    [InlineData("4x(1 - x)(1 + t)", "4*x*(1 - x)*(1 + t)")]
    [InlineData("alpha(1 + 2xt)", "alpha*(1 + 2*x*t)")]
    [InlineData("0,5*x + 0,25", "x/2 + 1/4")]
    [InlineData("1/2x + x^2/4t", "x/2 + x^2/(4*t)")]
    [InlineData("2e^-t + 3exp(x)", "2*exp(-t) + 3*exp(x)")]
    [InlineData("sin^2(x) + cos^-1(t)", "sin(x)^2 + acos(t)")]
    [InlineData("sin x cos y", "sin(x)*cos(y)")]
    [InlineData("t²sin²πx", "t^2*sin(pi*x)^2")]
    [InlineData("2|x|t + √t", "2*abs(x)*t + sqrt(t)")]
    [InlineData("E_α(−π²tᵅ) sin(πx)", "mittag_leffler(alpha, -pi^2*t^alpha)*sin(pi*x)")]
    [InlineData("Eα(-t) + E(alpha, -t)", "2*mittag_leffler(alpha, -t)")]
    [InlineData("H(x - 0.3) sin2πx", "step(x - 0.3)*sin(2*pi*x)")]
    [InlineData("u(x,t)^2 - uu_x", "u^2 - u*u_x")]
    [InlineData("u = t^2*x", "t^2*x")]
    [InlineData("f = @(x,t) cost.*x;", "cost*x")]
    [InlineData("@(x) x.^2", "x^2")]
    [InlineData("(1 + x).^3.^t", "((1 + x)^3)^t")]
    [InlineData("(1 + x).^-3^t.^(x)", "(((1 + x)^(-3))^t)^x")]
    [InlineData("1d-3*x + 1.5D0*t**2", "0.001*x + 1.5*t^2")]
    [InlineData("ml(-t.^alpha, alpha, beta)", "mittag_leffler(alpha, beta, -t^alpha)")]
    [InlineData("ml(-t, alpha) + mlf(alpha, 1, -t, 10)", "2*mittag_leffler(alpha, -t)")]
    [InlineData("sinc(x)", "sin(pi*x)/(pi*x)")]
    [InlineData("lambda x, t: np.exp(-t)*x", "exp(-t)*x")]
    [InlineData("def f(x, t): return x % 0.25", "x - floor(4*x)/4")]
    [InlineData("(x, t) -> x*t", "x*t")]
    [InlineData("sin(pi*x[0])*x[1]", "sin(pi*x)*y")]
    [InlineData("u[x_, t_] := E^(-t) Sin[2 Pi x]", "exp(-t)*sin(2*pi*x)")]
    [InlineData("1/2 t^2 x (1 - x)", "t^2*x*(1 - x)/2")]
    [InlineData(@"\sin x", "sin(x)")]
    [InlineData(@"u(x,t) = (1 + t^{\alpha}) \sin 2\pi x \cos\omega t", "(1 + t^alpha)*sin(2*pi*x)*cos(omega*t)")]
    [InlineData(@"t^\alpha(1 - x)\sin\pi x\,(1 + t)", "t^alpha*(1 - x)*sin(pi*x)*(1 + t)")]
    [InlineData(@"E_{\alpha}(-\pi^2 t^\alpha)\sin(\pi x)", "mittag_leffler(alpha, -pi^2*t^alpha)*sin(pi*x)")]
    [InlineData(@"t^{\beta-1}E_{\alpha,\beta}\left(-t\right)", "t^(beta - 1)*mittag_leffler(alpha, beta, -t)")]
    [InlineData(@"\omega_{1+\sigma}(t)\sin x + \gamma(1 + x)", "omega(1 + sigma, t)*sin(x) + 3*(1 + x)")]
    [InlineData(@"\frac{1}{\sqrt{4\pi t}}e^{-x^2/4t}", "exp(-x^2/(4*t))/sqrt(4*pi*t)")]
    [InlineData(@"\sin^{2}{\left(kx \right)} + \log_2 t + \log_{10}(t)", "sin(k*x)^2 + log2(t) + log10(t)")]
    [InlineData(@"\sum_{n=1}^{N}\frac{\sin n\pi x}{n}", "sum(j, 1, 4, sin(j*pi*x)/j)")]
    [InlineData(@"\sin\frac{\pi x}{2}\exp\{-2t\}", "sin(pi*x/2)*exp(-2*t)")]
    [InlineData(@"-u u_x + u(1-u)", "-u*u_x + u*(1 - u)")]
    public void A_guess_is_refused_with_a_mend_that_works(string pasted, string meant)
    {
        string message = Assert.Throws<FormulaException>(() => Formula.Parse(pasted)).Message;
        AssertSame(meant, Formula.ParseStandard(MendIn(message)!));
    }

    [Fact]
    public void The_manual_shows_real_formulas_and_mends()
    {
        string[] examples = Repository.Blocks("docs/formulas.md", "text").Single().Trim().Split('\n');
        Assert.All(examples, example => Assert.NotEmpty(Formula.ParseStandard(example).Names));
        string[][] rows =
        [
            .. File.ReadLines(Repository.At("docs/formulas.md"))
                .SkipWhile(line => line != "| pasted | mend |")
                .Skip(2)
                .TakeWhile(line => line.Length > 0)
                .Select(line => line.Split('`')),
        ];
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
            Assert.Equal(row[3], MendIn(Assert.Throws<FormulaException>(() => Formula.Parse(row[1])).Message))
        );
    }

    [Theory]
    [InlineData("πx", "π*x")]
    [InlineData("xt", "x*t")]
    [InlineData("sinx", "sin(x)")]
    [InlineData("eˣ", "e^x")]
    [InlineData("$x$", "x")]
    [InlineData("kappa", null)]
    public void A_name_that_is_a_formula_gets_a_mend(string name, string? mend) =>
        Assert.Equal(mend, FormulaReader.MendName(name));

    [Theory]
    [InlineData("np.besselj(0, x)", 3, "`besselj` is not a function")]
    [InlineData("2 sinn(x)", 2, "did you mean `sin`?")]
    [InlineData(@"\int_0^1 x", 0, "no meaning")]
    [InlineData(@"\sum_{n=1}^\infty x^n", 0, "last term")]
    [InlineData(@"\frac{1}{x", 10, "`}` is missing")]
    [InlineData("1, 2", 1, "put a list in [ ]")]
    [InlineData("1,2,3", 1, "put a list in [ ]")]
    [InlineData("10 000", 3, "side by side")]
    [InlineData("x; y", 1, "no meaning")]
    [InlineData("ml(x, 1, 1, 2)", 0, "4 arguments")]
    public void What_cannot_be_read_is_refused_at_its_place(string pasted, int offset, string words)
    {
        FormulaException error = Assert.Throws<FormulaException>(() => Formula.Parse(pasted));
        Assert.Contains(words, error.Message);
        Assert.Equal(offset, error.Offset);
    }

    [Theory]
    [InlineData("{", "}", 990)]
    [InlineData("|", "|", 990)]
    [InlineData("√", "", 1990)]
    [InlineData("~", "", 1990)]
    [InlineData(@"\frac1", "", 330)]
    [InlineData("mod(", ", 2)", 30)]
    [InlineData("Sinc[", "]", 100)]
    public void Nesting_that_would_grow_without_bound_is_refused(string open, string close, int depth)
    {
        string text =
            string.Concat(Enumerable.Repeat(open, depth)) + "x" + string.Concat(Enumerable.Repeat(close, depth));
        Assert.Contains("shorten it", Assert.Throws<FormulaException>(() => Formula.Parse(text)).Message);
        Assert.Throws<FormulaException>(() => Formula.Parse($"{text} + {text}"));
    }

    [Fact]
    public void Any_text_gives_a_formula_a_mend_that_parses_or_a_located_error()
    {
        string[] pieces = (
            @"x x t 2 2 .5 pi + - * / ^ .^ ( ) (x) (x,2) [ ] { } {x} | , _ ! < >= == & ? : ; = % ² √ α 𝑥 $ \ \\ "
            + @"sin Sin np. ml E log sum Piecewise if else for in range \frac \sqrt \sum \alpha \left| \right| \begin{cases} "
            + @"\end{cases} lambda @ xt"
        ).Split(' ');
        var random = new Random(13);
        int mends = 0;
        for (int i = 0; i < 10_000; i++)
        {
            string text = string.Join(random.Next(2) == 0 ? "" : " ", random.GetItems(pieces, random.Next(1, 6)));
            try
            {
                Formula formula = Formula.Parse(text);
                Assert.Equal(formula.Root, Formula.ParseStandard(formula.ToString()).Root);
            }
            catch (FormulaException error) when (error.Offset >= 0 && error.Offset <= text.Length)
            {
                if (MendIn(error.Message) is { } mend)
                {
                    Formula.ParseStandard(mend);
                    mends++;
                }
            }
        }

        Assert.InRange(mends, 200, 5000);
    }

    private static string? MendIn(string message) => message.Split("; write `") is [_, var mend] ? mend[..^1] : null;

    private static void AssertSame(string meant, Formula formula)
    {
        foreach (double x in new[] { -0.4, 0.3, 0.8 })
        {
            Dictionary<string, double> values = new(Values) { ["x"] = x };
            Near.Equal(
                Formula.ParseStandard(meant).Evaluate(values),
                formula.Evaluate(values),
                1e-14,
                1e-15,
                $"{formula}"
            );
        }
    }
}
