using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Tests.Solver;

public class FormulaTests
{
    private static readonly Dictionary<string, double> Values = new()
    {
        ["x"] = 3,
        ["t"] = 0.5,
        ["Alpha"] = 0.25,
        ["gamma"] = 4,
        ["T"] = 7,
    };

    public static TheoryData<string> Calls =>
        [
            .. Functions.Names.Select(name =>
                name switch
                {
                    "acosh" => "acosh(1 + x)",
                    "min" or "max" => $"{name}(x^2, 1 - x)",
                    "if" => "if(x < 0.5, sqrt(0.5 - x), log(x - 0.499))",
                    "sum" => "sum(k, 1, 5, sin(k*x)/k)",
                    "omega" => "omega(1 + x, 2*x)",
                    "mittag_leffler" => "mittag_leffler(0.6, 1.3, -x^2)",
                    _ => $"{name}(x^2 + 0.1)",
                }
            ),
            "x^x",
            "(x - 1)/(x + 1)",
            "-x^3",
        ];

    [Theory]
    [InlineData("-x^2", -9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1", 0.5)]
    [InlineData("8/4/2 - 1 - 1", -1)]
    [InlineData("2*-x + +1", -5)]
    [InlineData("1e-1 + .1E+1 + 2.", 3.1)]
    [InlineData("gamma(gamma)", 6)]
    [InlineData("COS(π) − 4×α", -2)]
    [InlineData("T/t", 14)]
    [InlineData("omega(3, x) + ln(e)", 5.5)]
    [InlineData("mittag_leffler(0.5, -1)", 0.42758357615580700)]
    public void Formulas_have_their_usual_value(string text, double expected) =>
        Near.Equal(expected, Formula.Parse(text).Evaluate(Values), 1e-14);

    [Theory]
    [InlineData("2x", 1, "write `2*x`")]
    [InlineData("0,5", 1, "write `0.5`")]
    [InlineData("sin x", 4, "write `sin(x)`")]
    [InlineData("1 + sinn(x)", 4, "did you mean `sin`?")]
    [InlineData("x(1 - x)", 1, "write `x*(1 - x)`")]
    [InlineData("(1 + 2", 0, "never closed")]
    [InlineData("1 + * 2", 4, "missing")]
    [InlineData("max(1)", 0, "takes 2 arguments")]
    [InlineData("1e999", 0, "not a finite number")]
    [InlineData("sin(2x)", 5, "write `sin(2*x)`")]
    [InlineData("System.IO.File", 6, "no meaning")]
    public void Errors_have_a_place_and_a_mend(string text, int offset, string message)
    {
        FormulaException error = Assert.Throws<FormulaException>(() => Formula.Parse(text));
        Assert.Contains(message, error.Message);
        Assert.Equal(offset, error.Offset);
    }

    [Theory, MemberData(nameof(Calls))]
    public void Derivatives_match_differences_and_vectors_match_scalars(string text)
    {
        Expr f = Formula.Parse(text).Bind(_ => Expr.X),
            first = f.Derivative(Expr.X);
        foreach ((Expr function, Expr derivative) in new[] { (f, first), (first, first.Derivative(Expr.X)) })
        {
            var tape = new Tape(function);
            Near.Equal((tape.At(0.40001, 0) - tape.At(0.39999, 0)) / 2e-5, new Tape(derivative).At(0.4, 0), 1e-7, 1e-9);
            double[] x = [.. Enumerable.Range(1, 300).Select(i => i / 400.0)],
                values = new double[300];
            tape.Evaluate([x, x], 0, 0, values);
            Assert.All(x.Zip(values), point => Near.Equal(tape.At(point.First, 0), point.Second, 1e-14, 1e-15));
        }
    }

    [Fact]
    public void Any_text_gives_a_value_or_a_located_error()
    {
        string[] pieces =
        [
            "x",
            "t",
            "2",
            ".5",
            "1e3",
            "pi",
            "+",
            "-",
            "*",
            "/",
            "^",
            "**",
            "(",
            ")",
            "(",
            ")",
            ",",
            " ",
            "sin(",
            "max(",
            "gamma(",
            "mittag_leffler(",
            "omega(",
            "e",
            ".",
            "−",
            "\0",
            "😀",
            "\ud800",
            "_",
        ];
        var random = new Random(2024);
        int values = 0;
        for (int i = 0; i < 20_000; i++)
        {
            string text =
                i % 100 == 0
                    ? string.Concat(
                        Enumerable.Repeat(string.Concat(random.GetItems(pieces, random.Next(1, 3))), random.Next(2000))
                    ) + "x"
                    : string.Concat(random.GetItems(pieces, random.Next(8)));
            Formula formula;
            try
            {
                formula = Formula.Parse(text);
                formula.Evaluate(Values);
            }
            catch (FormulaException error)
            {
                Assert.InRange(error.Offset, 0, text.Length);
                continue;
            }

            // Silos read the standard spelling, so it must be the same formula.
            Assert.Equal(formula.Root, Formula.ParseStandard(formula.ToString()).Root);
            values++;
        }

        Assert.InRange(values, 500, 15_000);
    }
}
