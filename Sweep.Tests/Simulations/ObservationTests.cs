using Subdiffusion.Client.Results;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using static Subdiffusion.Tests.Support.Problems;

namespace Subdiffusion.Tests.Simulations;

public class ObservationTests
{
    [Theory]
    [InlineData(SpaceMethod.Differences, 48, 5e-4, 5e-4)]
    [InlineData(SpaceMethod.Compact, 48, 5e-4, 1e-7)]
    [InlineData(SpaceMethod.Spectral, 14, 1e-10, 1e-10)]
    [InlineData(SpaceMethod.P1, 48, 1e-3, 1e-3)]
    [InlineData(SpaceMethod.P2, 12, 1e-5, 1e-4)]
    public void Quantities_agree_with_closed_forms(SpaceMethod space, int size, double ofIntegrals, double ofPoints)
    {
        // u = e^x sin y, whose |∇u|² is e^2x.
        (double once, double twice) = (Math.E - 1, (Math.Exp(2) - 1) / 2);
        (Observable Quantity, double Value)[] known =
        [
            (new(ObservableKind.Integral, "u"), once * (1 - Math.Cos(1))),
            (new(ObservableKind.Integral, "grad2"), twice),
            (new(ObservableKind.Integral, "x*u_x"), 1 - Math.Cos(1)),
            (new(ObservableKind.Integral, "u_y"), once * Math.Sin(1)),
            (new(ObservableKind.Max, "u"), Math.E * Math.Sin(1)),
            (new(ObservableKind.Min, "1 - u"), 1 - Math.E * Math.Sin(1)),
            (new(ObservableKind.At, "u", [0.31, 0.995]), Math.Exp(0.31) * Math.Sin(0.995)),
        ];
        var request = new SolveRequest(Square with { Exact = F("exp(x)*sin(y)") }, 0.5, TimeMesh.Graded(1, 1), size)
        {
            Space = space,
            Observables = [.. known.Select(one => one.Quantity)],
        };

        foreach (
            ((Observable quantity, double value), Observed found) in known.Zip(
                Solve.Run(request).Simulation!.Quantities
            )
        )
        {
            Assert.Equal(1, found.Values[0] / value, quantity.Kind == ObservableKind.Integral ? ofIntegrals : ofPoints);
        }
    }

    [Theory]
    [InlineData(SpaceMethod.Differences, SideKind.Neumann)]
    [InlineData(SpaceMethod.Differences, SideKind.Periodic)]
    [InlineData(SpaceMethod.Compact, SideKind.Periodic)]
    [InlineData(SpaceMethod.Spectral, SideKind.Periodic)]
    [InlineData(SpaceMethod.Spectral, SideKind.Neumann)]
    [InlineData(SpaceMethod.P1, SideKind.Neumann)]
    [InlineData(SpaceMethod.P2, SideKind.Neumann)]
    public void Mass_is_conserved_to_rounding_while_energy_falls(SpaceMethod space, SideKind sides)
    {
        var request = new SolveRequest(
            Square.With(new Side(sides)) with
            {
                Initial = F("1 + noise()"),
            },
            0.6,
            TimeMesh.Graded(30, 2),
            8
        )
        {
            Space = space,
            Reference = ErrorReference.None,
            Observables = [new(ObservableKind.Integral, "u"), new(ObservableKind.Integral, "grad2")],
        };
        Observed[] found = Solve.Run(request).Simulation!.Quantities;
        Assert.Equal(["conserved", "falls"], found.Select(SimulationColumns.TrendOf));
        Assert.Equal(found[0].Values[0], found[0].Values[^1], 1e-12);
    }

    [Theory]
    [InlineData(SideKind.Neumann)]
    [InlineData(SideKind.Periodic)]
    public void The_integral_of_grad2_is_the_square_of_the_h1_norm(SideKind sides)
    {
        // Against 0, the error is the solution.
        Problem problem = Square.With(new Side(sides)) with { Initial = F("noise()"), Exact = F("0") };
        SolveResult result = Solve.Run(
            new(problem, 0.5, TimeMesh.Graded(2, 1), 7) { Observables = [new(ObservableKind.Integral, "grad2")] }
        );
        Assert.Equal(1, result.Simulation!.Quantities[0].Values[^1] / Math.Pow(result.Final.H1, 2), 1e-13);
    }

    [Fact]
    public void Noise_is_uniform_and_depends_on_the_seed_and_the_place_alone()
    {
        double[] fine = Noise(seed: 1, 3000);
        Assert.Equal(Noise(seed: 1, 1000), fine.Where((_, i) => i % 3 == 0));
        Assert.InRange(fine.Zip(Noise(seed: 2, 3000), (a, b) => a * b).Average(), -0.025, 0.025);
        Assert.InRange(fine.Zip(fine.Skip(1), (a, b) => a * b).Average(), -0.025, 0.025);
        Assert.All(fine.Order().Index(), one => Assert.Equal(one.Index / 1500.0 - 1, one.Item, 0.07));

        static double[] Noise(int seed, int size) =>
            Solve
                .Run(
                    new(Line with { Right = 0.7, Initial = F("noise()") }, 0.5, TimeMesh.Graded(1, 1), size)
                    {
                        Parameters = new Dictionary<string, double> { ["seed"] = seed },
                        SnapshotTimes = [0],
                    }
                )
                .Simulation!.Fields[0]
                .U;
    }
}
