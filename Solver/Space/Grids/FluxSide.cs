using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A side with μ ∂u/∂n + transfer·u = value, at its free nodes and at one time.</summary>
internal sealed class FluxSide
{
    private readonly BoundProblem _problem;
    private readonly SampledField _transfer;
    private readonly SampledField _value;
    private readonly double[] _values;

    // μ at the nodes, where differences take the slope across the side from its condition.
    private readonly SampledField? _diffusivity;
    private readonly double[] _diffusivities;

    public FluxSide(BoundProblem problem, BoundSide side, Grid grid)
    {
        _problem = problem;
        Side = side;
        Nodes = [.. grid.NodesOn(side).Where(grid.IsFree)];
        Points = grid.PointsOf(Nodes);
        Width = grid.Directions[side.Axis].Weights[side.Outward < 0 ? 0 : ^1];
        Transfer = new double[Nodes.Length];
        _transfer = new SampledField(problem.FieldOf(side.Transfer), Points, problem.Cancellation);
        _value = new SampledField(problem.ValueOn(side), Points, problem.Cancellation);
        _values = new double[Nodes.Length];
        _diffusivities = new double[Nodes.Length];

        bool needsSlope =
            !problem.Velocity[side.Axis].IsZero
            || problem.Equation[Data.Nonlinear].Formula.Has(side.Axis == 0 ? Variables.Ux : Variables.Uy);
        if (needsSlope && grid.Directions[side.Axis] is DifferenceDirection)
        {
            _diffusivity = new SampledField(problem.Diffusivity[side.Axis], Points, problem.Cancellation);
        }
    }

    public BoundSide Side { get; }

    public int[] Nodes { get; }

    public Points Points { get; }

    /// <summary>The weight w of its nodes along the normal.</summary>
    public double Width { get; }

    public double[] Transfer { get; }

    public void MoveTo(double t)
    {
        _transfer.Evaluate(t, Transfer);
        _value.Evaluate(t, _values);
        if (_diffusivity is null)
        {
            return;
        }

        _diffusivity.Evaluate(t, _diffusivities);
        for (int i = 0; i < Nodes.Length; i++)
        {
            if (_diffusivities[i] <= 0)
            {
                throw GridDiffusivity.NotPositive(_problem, Side.Axis, _diffusivities[i], Points.At(i, t));
            }
        }
    }

    /// <summary>Adds (transfer·u − value)/w, which the divergence at its nodes still lacks.</summary>
    public void AddOutflow(double[] u, bool withData, double[] result)
    {
        for (int i = 0; i < Nodes.Length; i++)
        {
            result[Nodes[i]] -= Flux(u, i, withData) / Width;
        }
    }

    /// <summary>Sets the slope across the side, where the grid has none of its own.</summary>
    public void SetSlopes(double[] u, bool withData, double[] slopes)
    {
        if (_diffusivity is null)
        {
            return;
        }

        for (int i = 0; i < Nodes.Length; i++)
        {
            slopes[Nodes[i]] = Side.Outward * Flux(u, i, withData) / _diffusivities[i];
        }
    }

    /// <summary>μ ∂u/∂n at node i, by the condition.</summary>
    private double Flux(double[] u, int i, bool withData) => (withData ? _values[i] : 0) - Transfer[i] * u[Nodes[i]];
}
