using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A vector of the right-hand side, and its factor in a step.</summary>
internal sealed record StepLoad(Func<Level, double> Factor, double[] Vector);

/// <summary>
/// What moves a linear, steady problem away from u⁰, as vectors times functions of t: lifts, which carry the change of
/// the Dirichlet data and are E-harmonic, and loads. Counting from u⁰ keeps a very short step from magnifying rounding.
/// </summary>
internal sealed class Drivers
{
    public Drivers(AssembledEquation equation, EnergyMatrix energy, bool isCorrected)
    {
        Discretisation space = equation.Space;
        Lifts =
        [
            .. BoundaryChanges(equation).Select(change => change with { Vector = energy.Harmonic(change.Vector) }),
        ];
        Loads =
        [
            new(_ => -1, equation.Operator.Matrix.Times(space.Initial)),
            .. equation.Source.Products.Select(f => new StepLoad(level => SourceFactor(f, level), f.Vector)),
            .. equation.Fluxes.Products.Select(flux => new StepLoad(
                level => flux.Factor(level.OffsetTime),
                flux.Vector
            )),
            .. isCorrected ? [new StepLoad(level => level.Correction, equation.InitialRate)] : Array.Empty<StepLoad>(),
        ];
        AllLoads = [.. Loads.Select(load => load.Vector), .. Lifts.Select(lift => space.Mass.Times(lift.Vector))];
    }

    public ScaledVector[] Lifts { get; }

    public StepLoad[] Loads { get; }

    /// <summary>The loads, and then M times each lift, by which its inertia loads the free nodes.</summary>
    public double[][] AllLoads { get; }

    /// <summary>Whether the problem is linear, symmetric and steady, and its data are sums of a few products.</summary>
    public static bool Suit(Discretisation space)
    {
        const int MostProducts = 24;
        SpaceData data = space.Data;
        Field[] fields =
        [
            data.Source,
            .. space.Fluxes.Select(term => term.Field),
            .. space.DirichletSides.Select(side => side.Value),
        ];
        return data.Problem.Equation is { Nonlinear: null, IsWave: false, Memory: [] }
            && space.IsSymmetric
            && data.IsSteady
            && !fields.Any(field => field.HasRest)
            && fields.SelectMany(field => field.Products).DistinctBy(product => product.Time).Count() <= MostProducts;
    }

    private static double SourceFactor(ScaledVector f, Level level)
    {
        double sum = 0;
        foreach ((double time, double share) in AssembledEquation.SourceTimes(level))
        {
            sum += share * f.Factor(time);
        }

        return sum;
    }

    private static IEnumerable<ScaledVector> BoundaryChanges(AssembledEquation equation)
    {
        Discretisation space = equation.Space;
        IEnumerable<LoadTerm> sides = space.DirichletSides.Select(side => new LoadTerm(
            Changing(side.Value),
            space.PointsOf(side.Nodes),
            (vector, values, _) => AssembledEquation.Scatter(values, side.Nodes, vector)
        ));
        foreach (
            (Func<double, double> factor, double[] vector) in new Loads(
                sides,
                space.Count,
                space.Data.Cancellation
            ).Products
        )
        {
            double start = factor(0);
            yield return new(t => factor(t) - start, vector);
        }

        // Where the initial value disagrees with the data by more than rounding, the first step jumps.
        double[] jump = [.. space.Initial];
        equation.Impose(0, jump);
        Vectors.AddScaled(jump, -1, space.Initial);
        if (Vectors.MaxAbs(jump) > 1e-14 * Vectors.MaxAbs(space.Initial))
        {
            yield return new(_ => 1, jump);
        }

        static Field Changing(Field value) =>
            new(value.Name, [.. value.Products.Where(product => product.Time.Formula is not Number)], 0);
    }
}
