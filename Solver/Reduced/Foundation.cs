using System.Numerics;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Reduced;

/// <summary>What every basis for one operator and one set of profiles stands on. It never changes.</summary>
internal sealed class Foundation
{
    private const double UnitRoundoff = 1.1e-16;

    public Foundation(BoundProblem problem, SeparatedData data, EnergyOperator e)
    {
        Shift = e.Shift;
        Profiles = ProfileVectors.Of(problem, data, e);
        Loads = [.. Profiles.Select(profile => profile.Load)];
        Probes = new ResidualProbes(e);
        LoadReadings = [.. Loads.Select(Probes.Read)];
        GreatestEigenvalue = Vectors.MaxAbs(e.Absorption);
        for (int axis = 0; axis < e.Grid.Dimension; axis++)
        {
            // Near that of the shortest wave, where the diffusivity is largest.
            double spacing = e.Grid.Directions[axis].Nodes[1] - e.Grid.Directions[axis].Nodes[0];
            GreatestEigenvalue += 4 * Vectors.MaxAbs(e.Operator.Diffusivity[axis]) / (spacing * spacing);
        }

        Rounding = RoundingOf(e);
        LeastEigenvalue = LeastEigenvalueOf(e);
        Diffusivity = e.Operator.Diffusivity;
        LeastDiffusivity = Diffusivity.Min(mu => Vectors.Range(mu).Least);
        Volume = e.Grid.Volume;
    }

    /// <summary>s₀ = E − L_h.</summary>
    public double Shift { get; }

    public ProfileVectors[] Profiles { get; }

    /// <summary>Each profile's load.</summary>
    public double[][] Loads { get; }

    public ResidualProbes Probes { get; }

    /// <summary>The probes' readings of each profile's load.</summary>
    public double[][] LoadReadings { get; }

    /// <summary>Of E.</summary>
    public double LeastEigenvalue { get; }

    /// <summary>About.</summary>
    public double GreatestEigenvalue { get; }

    /// <summary>
    /// The E-norm of the rounding of a vector whose L² norm is 1. Differences magnify it by M, so on a fine grid no vector,
    /// the full grid's own solution included, leaves a residual under this.
    /// </summary>
    public double Rounding { get; }

    /// <summary>μ at the flux points of each axis.</summary>
    public double[][] Diffusivity { get; }

    public double LeastDiffusivity { get; }

    public double Volume { get; }

    /// <summary>The most that each norm of a vector can be, if its E-norm is 1.</summary>
    public ErrorNorms NormsOfUnitVector =>
        new(
            H1: 1 / Math.Sqrt(LeastDiffusivity),
            Energy: 1,
            L2: 1 / Math.Sqrt(LeastEigenvalue),
            Max: Probes.LargestValue
        );

    private static double RoundingOf(EnergyOperator e)
    {
        // Signs that follow no pattern of the grid: the parity of a scrambled index.
        var noise = new double[e.Grid.Count];
        for (int i = 0; i < noise.Length; i++)
        {
            noise[i] = BitOperations.PopCount((ulong)i * 0x9E3779B97F4A7C15) % 2 == 0 ? 1 : -1;
        }

        e.Grid.ClearFixed(noise);
        return UnitRoundoff * Math.Sqrt(e.Dot(noise, e.Apply(noise)) / e.Dot(noise, noise));
    }

    /// <summary>By inverse iteration from a positive vector, which the lowest mode is too.</summary>
    private static double LeastEigenvalueOf(EnergyOperator e)
    {
        var v = new double[e.Grid.Count];
        Array.Fill(v, 1);
        e.Grid.ClearFixed(v);
        for (int iteration = 0; iteration < 3; iteration++)
        {
            v = e.Solve(0, v, tolerance: 0.1);
            Vectors.Scale(v, 1 / Vectors.MaxAbs(v));
        }

        return e.Dot(v, e.Apply(v)) / e.Dot(v, v);
    }
}
