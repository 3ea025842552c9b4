using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>
/// About how much a feature of the data moves the solution, by dimensional analysis and erring high. A coefficient acts in
/// proportion to the solution.
/// </summary>
/// <param name="Absolute">In the units of u.</param>
/// <param name="Relative">As a share of u.</param>
internal readonly record struct Effect(double Absolute, double Relative = 0)
{
    /// <summary>The share of an error that moves the order of a doubling by 0.05.</summary>
    public const double Noticeable = 0.035;

    /// <summary>Whether it comes as a jump of u, whose slope grows as the grid is refined.</summary>
    public bool IsJump { get; init; }

    public double On(double solutionSize) => Absolute + Relative * solutionSize;

    /// <summary>That of changing a datum by an amplitude.</summary>
    public static Effect Of(Equation equation, string datum, double amplitude)
    {
        double length = equation.Region.Space.Min(side => side.Length);
        return datum switch
        {
            _ when IsSolution(equation, datum) => new(amplitude),
            _ when Is(Data.Source) || Is(Data.Nonlinear) => OfSource(equation, amplitude),
            _ when Is(Data.InitialRate) => new(amplitude * equation.Region.Time.To),
            _ when Is(Data.Reaction) => OfSource(equation, amplitude).PerUnitSolution(),
            _ when Is(Data.Velocity) => OfSource(equation, amplitude * Math.PI / length).PerUnitSolution(),
            _ when equation.Sides.Any(side => side.ValueName == datum) => OfFlux(equation, amplitude),
            _ when equation.Sides.Any(side => side.Transfer.Name == datum) => OfFlux(equation, amplitude)
                .PerUnitSolution(),
            _ => new(
                0,
                amplitude
                    / equation.Formulas.Where(one => one.Name == datum).Max(one => equation.Region.SizeOf(one.Formula))
            ),
        };

        bool Is(Datum kind) => kind.Parts[0].Name == datum;
    }

    /// <summary>Whether a datum gives values of u itself.</summary>
    public static bool IsSolution(Equation equation, string datum) =>
        datum == equation[Data.Exact].Name
        || datum == equation[Data.Initial].Name
        || equation.Sides.Any(side => side.IsDirichlet && side.ValueName == datum);

    /// <summary>A source builds up until T, or until it has diffused to a Dirichlet side.</summary>
    public static Effect OfSource(Equation equation, double amplitude)
    {
        double width = equation.Region.Space.Max(side => side.Length);
        double drained = equation.Sides.Any(side => side.IsDirichlet)
            ? width * width / LeastDiffusivity(equation)
            : double.PositiveInfinity;
        return new(amplitude * Math.Min(Duration(equation), drained));
    }

    /// <summary>A flux is a source in the layer that it has reached.</summary>
    public static Effect OfFlux(Equation equation, double amplitude)
    {
        double depth = Math.Sqrt(LeastDiffusivity(equation) * Duration(equation));
        return OfSource(equation, amplitude / Math.Min(depth, equation.Region.Space.Min(side => side.Length)));
    }

    /// <summary>T^α/q, or its like for several derivatives.</summary>
    private static double Duration(Equation equation)
    {
        double finalTime = equation.Region.Time.To;
        return 1 / equation.Rate(finalTime, finalTime);
    }

    private static double LeastDiffusivity(Equation equation) => 1 / equation.Region.SizeOf(1 / equation.Diffusivity);

    private Effect PerUnitSolution() => new(0, Absolute);
}
