using Subdiffusion.Client.Judging;

namespace Subdiffusion.Tests.Judging;

public class WildFormulaTests
{
    private static readonly string[] Keys = ["exact", "source", "initial", "reaction", "boundary", "nonlinear"];
    private static readonly string[] Calls =
    [
        "sin",
        "log",
        "sqrt",
        "exp",
        "abs",
        "gamma",
        "tanh",
        "floor",
        "step",
        "-",
    ];
    private static readonly string[] Operators = ["+", "-", "*", "*", "/", "^"];
    private static readonly string[] Settings =
    [
        "",
        "measure=final",
        "space=spectral",
        "scheme=cq-bdf2-corrected",
        "M=N",
    ];

    [Fact]
    public void Every_series_that_is_not_sharp_or_above_gets_advice_with_finite_numbers()
    {
        var random = new Random(13);
        HashSet<string> verdicts = [];
        for (int i = 0; i < 200; i++)
        {
            bool square = i % 5 == 0;
            IEnumerable<string> data = random
                .GetItems(Keys, 2)
                .Distinct()
                .Select(key => $"{key}: '{Grow(3, key, square)}'");
            var study = new Study(
                $"{{problem: {{domain: {(square ? "[[0, 1], [-1, 1]]" : "[0, 1]")}, {string.Join(", ", data)}}}, "
                    + $"alpha: 0.5, sigma: 0.7, {(i % 3 == 0 ? "N: 4, M: [4, 6, 8]" : "N: [2, 4, 8], M: 6")}}}",
                Settings[random.Next(Settings.Length)].Split(' ', StringSplitOptions.RemoveEmptyEntries)
            );
            string? advice = study.Finding.Advice;
            Assert.True(
                advice is not null || study.Finding.Verdict is Verdict.Sharp or Verdict.Above,
                study.ToString()
            );
            Assert.False(advice?.Contains("NaN") == true || advice?.Contains("Infinity") == true, study.ToString());
            verdicts.Add(study.Finding.Verdict);
        }

        Assert.InRange(verdicts.Count, 7, 11);

        string Grow(int depth, string key, bool square)
        {
            if (depth == 0)
            {
                string[] leaves =
                [
                    "x",
                    square ? "y" : "x",
                    key == "initial" ? "x" : "t",
                    key == "nonlinear" ? "u" : "0.3",
                    "2",
                    "90",
                ];
                return leaves[random.Next(leaves.Length)];
            }

            string inner = Grow(depth - 1, key, square);
            return random.Next(3) == 0
                ? $"{Calls[random.Next(Calls.Length)]}({inner})"
                : $"({inner} {Operators[random.Next(Operators.Length)]} {Grow(random.Next(depth), key, square)})";
        }
    }
}
