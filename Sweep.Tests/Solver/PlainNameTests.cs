using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Solver;

public class PlainNameTests
{
    // Each means something else in some pasted notation.
    [Theory]
    [InlineData("log_k")]
    [InlineData("ln")]
    [InlineData("sec")]
    [InlineData("e_1_2")]
    [InlineData("_a")]
    [InlineData("a_")]
    [InlineData("uu_x")]
    [InlineData("or")]
    [InlineData("not")]
    [InlineData("m_pi")]
    public void A_parameter_keeps_its_name_and_the_formula_its_spelling(string name)
    {
        var formula = Formula.Parse($"2.^{name}^2 - {name}**2/(1 + {name})");
        Assert.Equal($"2^{name}^2 - {name}^2/(1 + {name})", formula.ToString());
        Assert.Equal(512 - 9.0 / 4, formula.Evaluate(new Dictionary<string, double> { [name] = 3 }));
    }
}
