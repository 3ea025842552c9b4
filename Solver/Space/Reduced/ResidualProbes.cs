using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Measures a residual ρ in the norm of E⁻¹ by a few inner products. With E = B Bᵀ and white noise ω, the probe
/// z = E⁻¹ B ω has the covariance E⁻¹, so the mean of (z, ρ)² is that norm's square. Being linear in ρ, the readings of
/// a sum are the sum of the readings, and lose no digits where it cancels. The noise is the same in every run. With
/// twelve probes, a reading is under a quarter of the truth about twice in a million times.
/// </summary>
internal sealed class ResidualProbes
{
    public const int Count = 12;

    // Each times the weights w, and over √Count.
    private readonly double[][] _probes = new double[Count][];
    private ulong _state;

    public ResidualProbes(EnergyOperator e)
    {
        Grid grid = e.Grid;
        double[][] fluxScales =
        [
            .. e.Operator.Diffusivity.Select((mu, axis) => RootsOfRatios(mu, grid.FluxWeights[axis])),
        ];
        double[] nodeScale = RootsOfRatios(e.Absorption, grid.Weights);
        var variance = new double[grid.Count];
        var flux = new double[grid.Count];
        var load = new double[grid.Count];
        for (int k = 0; k < Count; k++)
        {
            Noise(nodeScale, load);
            for (int axis = 0; axis < grid.Dimension; axis++)
            {
                Noise(fluxScales[axis], flux);
                grid.Directions[axis].SubtractDivergence(grid.LinesAlong(axis), flux, load);
            }

            grid.ClearFixed(load);
            Vectors.Scale(load, 1 / Math.Sqrt(Count));
            double[] z = e.Solve(0, load, tolerance: 0.3 / Math.Sqrt(grid.Count));
            Vectors.AddProduct(variance, z, z);
            Vectors.Multiply(z, z, grid.Weights);
            _probes[k] = z;
        }

        LargestValue = Math.Sqrt(Vectors.MaxAbs(variance));
    }

    /// <summary>
    /// The most that a vector of unit E-norm can be at one node: the root of the largest diagonal element of E⁻¹.
    /// </summary>
    public double LargestValue { get; }

    /// <summary>The readings, whose length is the norm.</summary>
    public double[] Read(double[] residual) => ManyVectors.Dots(residual, _probes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] RootsOfRatios(double[] coefficients, double[] weights)
    {
        var roots = new double[weights.Length];
        for (int i = 0; i < roots.Length; i++)
        {
            roots[i] = Math.Sqrt(Math.Abs(coefficients[i]) / weights[i]);
        }

        return roots;
    }

    /// <summary>
    /// Uniform numbers of variance scale², from the high bits of Knuth's linear congruential generator.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Noise(double[] scale, double[] values)
    {
        double unit = Math.Sqrt(3) / long.MaxValue;
        ulong state = _state;
        for (int i = 0; i < scale.Length; i++)
        {
            state = state * 6364136223846793005 + 1442695040888963407;
            values[i] = scale[i] * unit * (long)state;
        }

        _state = state;
    }
}
