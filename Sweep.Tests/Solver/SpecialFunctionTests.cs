using System.Globalization;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Tests.Solver;

public class SpecialFunctionTests
{
    [Fact]
    public void Values_and_derivatives_match_mpmath() =>
        Assert.All(
            File.ReadLines(Repository.Reference("special-functions.csv")).Skip(1).Select(line => line.Split(';')),
            cells =>
            {
                double[] numbers = [.. cells.Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
                Expr f = Formula.Parse(cells[0]).Bind(_ => Expr.X);
                for (int n = 0; n < numbers[0]; n++)
                {
                    f = f.Derivative(Expr.X);
                }

                // Only a Mittag-Leffler function with β ≤ 2 has zeros, or falls below its rounding.
                double absolute = f is Call { Arguments: [_, Number { Value: <= 2 }, _] } ? 1e-15 : 0;
                Near.Equal(numbers[2], new Tape(f).At(numbers[1], 0), 1e-12, absolute);
            }
        );

    [Fact]
    public void Mittag_Leffler_of_order_two_is_the_cosine_however_many_turns_it_makes() =>
        Assert.All(new[] { 0.5, 3, 41, 1e3, 1e7 }, t =>
        {
            Near.Equal(Math.Cos(t), MittagLeffler.Evaluate(2, 1, -t * t), 1e-13, 1e-15);
            Near.Equal(Math.Sin(t) / t, MittagLeffler.Evaluate(2, 2, -t * t), 1e-13, 1e-15);
        });

    [Fact]
    public void What_Mittag_Leffler_keeps_changes_no_bit()
    {
        var random = new Random(11);
        double[][] calls =
        [
            .. Enumerable
                .Range(0, 600)
                .Select(_ => new[] { random.Next(1, 9) / 4.0, random.Next(6), 30 * random.NextDouble() - 20 }),
        ];
        double[] forward = [.. calls.Select(Value)];
        Assert.Equal(forward, Enumerable.Reverse(calls).Select(Value).Reverse());

        static double Value(double[] call) => MittagLeffler.Evaluate(call[0], call[1], call[2]);
    }
}
