using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The functions of a space that are nearest to a field at t = 0. Each corrects the interpolant u at the free nodes.
/// </summary>
internal static class Projections
{
    public static double[] L2(LagrangeElements space, Field field, double[] u) =>
        Corrected(space, u, space.Mass, LoadOf(space, field), space.Elimination);

    /// <summary>
    /// (μ∇u, ∇v) is kept, with μ at t = 0, or 1 if that vanishes. A piece with no fixed node keeps its mean.
    /// </summary>
    public static double[] Ritz(LagrangeElements space, Field field, double[] u)
    {
        CancellationToken cancellation = space.Data.Cancellation;
        SampledTensor mu = space.Norms.Diffusivity;
        mu.MoveTo(0);

        double[][] gradient =
        [
            .. space.Axes.Select(axis =>
                SampledField.Once(SpaceData.SlopeOf(field, axis), space.Points, 0, cancellation)
            ),
        ];
        var flux = new double[space.Points.Count];
        var load = new double[space.Count];
        foreach (int axis in space.Axes)
        {
            mu.Flux(axis, gradient, flux);
            space.Test(Discretisation.Slope(axis), mu.Least > 0 ? flux : gradient[axis], load);
        }

        // One node of each such piece is held, and the piece is raised afterwards.
        List<int[]> floating = FloatingPieces(space);
        int[] held = [.. space.FixedNodes, .. floating.Select(piece => piece[0])];
        Elimination plan = floating is []
            ? space.Elimination
            : new(space.Pattern, space.Cells, space.Nodes.Coordinates[..space.Data.Dimension], held, cancellation);
        Corrected(space, u, mu.Least > 0 ? space.Norms.Energy(0) : space.Norms.Laplacian, load, plan);
        if (floating is not [])
        {
            KeepMeans(space, field, u, floating);
        }

        return u;
    }

    private static void KeepMeans(LagrangeElements space, Field field, double[] u, List<int[]> pieces)
    {
        double[] lacking = LoadOf(space, field);
        space.Mass.AddProduct(-1, u, lacking);
        double[] measures = space.Mass.Times([.. u.Select(_ => 1.0)]);
        foreach (int[] piece in pieces)
        {
            double rise = piece.Sum(node => lacking[node]) / piece.Sum(node => measures[node]);
            Array.ForEach(piece, node => u[node] += rise);
        }
    }

    private static double[] LoadOf(LagrangeElements space, Field field)
    {
        var load = new double[space.Count];
        new Loads([space.LoadOf(field)], space.Count, space.Data.Cancellation).AddTo(load, 0);
        return load;
    }

    private static double[] Corrected(
        LagrangeElements space,
        double[] u,
        SparseMatrix matrix,
        double[] load,
        Elimination plan
    )
    {
        var correction = new double[u.Length];
        matrix.AddProduct(-1, u, load);
        if (!new SparseSolver(plan, isSymmetric: true, space.Data.Cancellation).Solve(matrix, load, correction, 1e-13))
        {
            throw new SolveException("The projection has a singular matrix. Use `projection: nodal`.");
        }

        Vectors.AddScaled(u, 1, correction);
        return u;
    }

    /// <summary>The nodes of each connected piece of the domain that has no fixed node.</summary>
    private static List<int[]> FloatingPieces(LagrangeElements space)
    {
        var isReached = new bool[space.Count];
        Spread(space.FixedNodes);
        return [.. Enumerable.Range(0, space.Count).Where(node => !isReached[node]).Select(node => Spread([node]))];

        int[] Spread(int[] seeds)
        {
            List<int> piece = [.. seeds];
            piece.ForEach(node => isReached[node] = true);
            for (int next = 0; next < piece.Count; next++)
            {
                foreach (int neighbour in space.Pattern.Neighbours(piece[next]))
                {
                    if (!isReached[neighbour])
                    {
                        isReached[neighbour] = true;
                        piece.Add(neighbour);
                    }
                }
            }

            return [.. piece];
        }
    }
}
