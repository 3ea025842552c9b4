using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>The four norms of a vector on a grid: Σ ŵ (Je)², Σ ŵ μ (Je)², Σ w e², and the largest |e|.</summary>
internal sealed class GridNorms(Grid grid)
{
    private readonly double[] _weights = WeightsOf(grid);

    private double[] Slopes => field ??= new double[grid.Count];

    /// <summary>w. On an interval of differences a Dirichlet end counts for a whole cell, as in h Σ e_i².</summary>
    public static double[] WeightsOf(Grid grid)
    {
        if (grid.Directions is not [DifferenceDirection line])
        {
            return grid.Weights;
        }

        double[] weights = [.. line.Weights];
        foreach (int node in grid.FixedNodes)
        {
            weights[node] = line.Spacing;
        }

        return weights;
    }

    public ErrorNorms Of(double[] e, GridDiffusivity diffusivity) =>
        diffusivity.Stencil?.Norms(e, _weights) ?? ByDirections(e, diffusivity.Values);

    public ErrorNorms ByDirections(double[] e, double[][] diffusivity)
    {
        double h1 = 0;
        double energy = 0;
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            (double plain, double weighted) = grid.Directions[axis]
                .SquaredSlopes(grid.LinesAlong(axis), grid.FluxWeights[axis], diffusivity[axis], e, Slopes);
            h1 += plain;
            energy += weighted;
        }

        return new(Math.Sqrt(h1), Math.Sqrt(energy), Math.Sqrt(Vectors.Dot(_weights, e, e)), Vectors.MaxAbs(e));
    }
}
