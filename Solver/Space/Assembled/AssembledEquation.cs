using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A problem's terms in space, as the matrices and vectors of a discretisation.</summary>
internal sealed class AssembledEquation(Discretisation space)
{
    private readonly (int[] Nodes, SampledField Value, double[] Buffer)[] _dirichlet =
    [
        .. space.DirichletSides.Select(side =>
            (
                side.Nodes,
                new SampledField(side.Value, space.PointsOf(side.Nodes), space.Data.Cancellation),
                new double[side.Nodes.Length]
            )
        ),
    ];

    public Discretisation Space => space;

    public AssembledOperator Operator { get; } = new(space);

    public PointwiseTerm? Nonlinear { get; } = space.Data.Problem.Equation.Nonlinear is null ? null : new(space);

    public Loads Source { get; } = new([space.LoadOf(space.Data.Source)], space.Count, space.Data.Cancellation);

    public Loads Fluxes { get; } = new(space.Fluxes, space.Count, space.Data.Cancellation);

    /// <summary>
    /// f(0) + g(u⁰) − L_h(0) u⁰, with the fixed nodes at their data for t → 0⁺. It moves the operator to 0.
    /// </summary>
    public double[] InitialRate => field ??= RateAtStart();

    /// <summary>The times at which a step takes f, and their shares.</summary>
    public static (double Time, double Share)[] SourceTimes(in Level level) =>
        level.EarlierSourceTime is { } earlier
            ? [(earlier, level.Offset), (level.Time, 1 - level.Offset)]
            : [(level.OffsetTime, 1)];

    /// <summary>Sets the fixed nodes of u to their values at t.</summary>
    public void Impose(double t, double[] u)
    {
        foreach ((int[] nodes, SampledField value, double[] buffer) in _dirichlet)
        {
            value.Evaluate(t, buffer);
            Scatter(buffer, nodes, u);
        }
    }

    public static void Scatter(double[] values, int[] nodes, double[] u)
    {
        for (int i = 0; i < nodes.Length; i++)
        {
            u[nodes[i]] = values[i];
        }
    }

    private double[] RateAtStart()
    {
        SpaceData data = space.Data;
        double[] u = [.. space.Initial];
        foreach ((Field value, int[] nodes) in space.DirichletSides)
        {
            Field start = data.FieldOf(value.Name, InitialLimit.JustAfterStart(value.Formula!));
            Scatter(SampledField.Once(start, space.PointsOf(nodes), 0, data.Cancellation), nodes, u);
        }

        var rate = new double[space.Count];
        Source.AddTo(rate, 0);
        Fluxes.AddTo(rate, 0);
        Operator.MoveTo(0);
        Operator.Matrix.AddProduct(-1, u, rate);
        Nonlinear?.AddTo(rate, u, 0);
        return rate;
    }
}
