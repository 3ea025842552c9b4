using System.Numerics;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>Loads, probes and spectral bounds of the shifted operator, which all its bases share. It never changes.</summary>
internal sealed class BasisContext
{
    private const double UnitRoundoff = 1.1e-16;

    // The most of a solution's slope that the allowance for rounding may hide. It enters the errors about as its
    // square.
    private const double MostHidden = 1e-6;

    public BasisContext(BoundProblem problem, SeparatedData data, EnergyOperator e)
    {
        // Such a side makes s₀ grow like 1/h, and E would no longer single out the slowest mode.
        if (e.Operator.HasNegativeTransfer)
        {
            throw new SolveException("A side feeds the solution, which the full grid must deal with.");
        }

        Shift = e.Shift;
        Diffusivity = e.Operator.Diffusivity;
        LeastDiffusivity = Diffusivity.Min(mu => Vectors.Range(mu).Least);
        Volume = e.Grid.Volume;
        Rounding = RoundingOf(e);

        // Rounding is large where μ is, but a residual of that size would be let pass where μ is small too.
        double length = e.Grid.Directions.Min(direction => direction.Length);
        if (!(Rounding * length / Math.Sqrt(LeastDiffusivity) <= MostHidden))
        {
            throw new SolveException("The diffusivity varies too much for a residual to prove a basis.");
        }

        LeastEigenvalue = LeastEigenvalueOf(e);
        if (!(LeastEigenvalue > 0))
        {
            throw new SolveException("The operator of the basis is singular to rounding.");
        }

        GreatestEigenvalue = GreatestEigenvalueOf(e);
        Profiles = ProfileVectors.Of(problem, data, e);
        Loads = [.. Profiles.Select(profile => profile.Load)];
        Probes = new ResidualProbes(e);
        LoadReadings = [.. Loads.Select(Probes.Read)];
    }

    /// <summary>s₀ = E − L_h.</summary>
    public double Shift { get; }

    public ProfileVectors[] Profiles { get; }

    /// <summary>Each profile's load.</summary>
    public double[][] Loads { get; }

    public ResidualProbes Probes { get; }

    /// <summary>The probes' readings of each profile's load.</summary>
    public double[][] LoadReadings { get; }

    /// <summary>E's least eigenvalue, estimated from above.</summary>
    public double LeastEigenvalue { get; }

    /// <summary>About E's greatest eigenvalue.</summary>
    public double GreatestEigenvalue { get; }

    /// <summary>
    /// The E-norm of the rounding of a vector whose L² norm is 1. Differences magnify it by M, so on a fine grid no
    /// vector, the full grid's own solution included, leaves a residual under this.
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

    /// <summary>That of the shortest wave, where the diffusivity is largest.</summary>
    private static double GreatestEigenvalueOf(EnergyOperator e)
    {
        double greatest = Vectors.MaxAbs(e.Absorption);
        for (int axis = 0; axis < e.Grid.Dimension; axis++)
        {
            double spacing = e.Grid.Directions[axis].Nodes[1] - e.Grid.Directions[axis].Nodes[0];
            greatest += 4 * Vectors.MaxAbs(e.Operator.Diffusivity[axis]) / (spacing * spacing);
        }

        return greatest;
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
