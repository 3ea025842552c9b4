using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// A u = −∇·(μ∇u) + β·∇u + κ u on a grid, with its flux sides; 0 at the fixed nodes. With β = b and κ = −c it is L_h,
/// and Newton's method has another. Fluxes are formed from differences, so large terms do not cancel.
/// </summary>
internal sealed class GridOperator(Grid grid, GridDiffusivity diffusivity, FluxSide[] sides)
{
    public Grid Grid => grid;

    /// <summary>μ at the flux points of each axis.</summary>
    public double[][] Diffusivity => diffusivity.Values;

    public FluxSide[] Sides => sides;

    /// <summary>β along each axis; null where it is 0.</summary>
    public double[]?[] Velocity { get; } = new double[grid.Dimension][];

    /// <summary>κ.</summary>
    public double[] Decay { get; } = new double[grid.Count];

    /// <summary>Whether its coefficients never change.</summary>
    public bool IsSteady { get; init; }

    /// <summary>Rises whenever its coefficients are taken anew, so that a solver knows when to assemble them again.</summary>
    public int Revision { get; set; }

    /// <summary>Whether it is exactly a sum of one steady operator in x, one in y, and a uniform κ.</summary>
    public bool IsSeparable { get; init; }

    public bool IsSymmetric => Velocity is [null] or [null, null];

    /// <summary>Whether a Robin side feeds the solution, which may then grow with no reaction.</summary>
    public bool HasNegativeTransfer => Array.Exists(sides, side => Vectors.Range(side.Transfer).Least < 0);

    private double[] Scratch => field ??= new double[grid.Count];

    /// <summary>One with the same diffusion and sides, whose β and κ are yet to be set.</summary>
    public GridOperator WithSameDiffusion() => new(grid, diffusivity, sides);

    /// <summary>
    /// result ← (shift + A) u. <paramref name="withData"/> takes the flux sides' values in, where else they are 0.
    /// </summary>
    public void Apply(double shift, double[] u, double[] result, bool withData = false)
    {
        if (diffusivity.Stencil is { } stencil)
        {
            stencil.Apply(shift, Decay, isDecayUniform: IsSeparable, u, result);
        }
        else
        {
            ApplyByDirections(shift, u, result);
        }

        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            if (Velocity[axis] is { } beta)
            {
                Slope(axis, u, Scratch, withData);
                Vectors.AddProduct(result, beta, Scratch);
            }
        }

        foreach (FluxSide side in sides)
        {
            side.AddOutflow(u, withData, result);
        }

        grid.ClearFixed(result);
    }

    /// <summary>result ← (shift + κ) u − ∇·(μ∇u) on any grid, with no flux through the sides.</summary>
    public void ApplyByDirections(double shift, double[] u, double[] result)
    {
        Vectors.Multiply(result, Decay, u, shift);
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            grid.Directions[axis].AddDiffusion(grid.LinesAlong(axis), Diffusivity[axis], u, Scratch, result);
        }
    }

    /// <summary>u_x or u_y at the nodes.</summary>
    public void Slope(int axis, double[] u, double[] slopes, bool withData)
    {
        grid.Directions[axis].Slope(grid.LinesAlong(axis), u, slopes);
        foreach (FluxSide side in sides)
        {
            if (side.Side.Axis == axis)
            {
                side.SetSlopes(u, withData, slopes);
            }
        }
    }
}
