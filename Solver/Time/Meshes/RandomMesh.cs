namespace Subdiffusion.Solver.Time;

/// <summary>Graded on [0, T₀], then random steps within a factor 7/4 of each other.</summary>
internal sealed class RandomMesh : InitiallyGradedMesh
{
    public override MeshKind Kind => MeshKind.Random;

    public override string Name => "random";

    public override bool UsesSeed => true;

    // It takes two steps after T₀ for chance to play a part.
    public override bool HasEqualSteps(MeshSettings settings) =>
        settings.Steps - GradedSteps(settings) < 2 && base.HasEqualSteps(settings);

    // No step is under 4/7 of the mean, and the last graded step is at most that mean: the ratio holds across T₀ too.
    protected override Func<double, double> Remainder(int steps, MeshSettings settings)
    {
        var sums = new double[steps + 1];
        ulong state = (ulong)settings.Seed;
        for (int k = 1; k <= steps; k++)
        {
            sums[k] = sums[k - 1] + 1 + 0.7499 * NextUniform(ref state);
        }

        return k => TimeMesh.Interpolate(sums, k) / sums[steps];
    }

    /// <summary>SplitMix64, because System.Random does not promise the same numbers in every version.</summary>
    private static double NextUniform(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        ulong bits = state;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        bits ^= bits >> 31;
        return Math.ScaleB(bits >> 11, -53);
    }
}
