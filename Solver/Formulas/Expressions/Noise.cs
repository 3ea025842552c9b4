namespace Subdiffusion.Solver.Formulas;

/// <summary>Numbers that are uniform in [−1, 1], and a function of a seed and a place alone.</summary>
internal static class Noise
{
    /// <summary>In a formula it is a name, which only an initial value gives a meaning.</summary>
    public const string Symbol = "noise()";

    private static readonly Function Function = new("noise", 3, At, (_, _) => 0);

    public static Expr Of(Expr? seed, int dimension) =>
        (seed ?? 0) is Number number
            ? Function.Of(number, Expr.X, dimension == 2 ? Expr.Y : (Expr)0)
            : throw new SolveException($"`{Symbol}` in `initial` has no closed form");

    private static double At(double seed, double x, double y) =>
        Math.ScaleB(Mixed(Mixed(Mixed((ulong)(long)seed) ^ Place(x)) ^ Place(y)) >> 11, -52) - 1;

    /// <summary>To 30 bits, since grids that share a node agree on it only to rounding.</summary>
    private static ulong Place(double x) =>
        Math.Abs(x) < 1e-14 ? 0 : (BitConverter.DoubleToUInt64Bits(x) + (1UL << 21)) >> 22;

    /// <summary>A step of SplitMix64.</summary>
    private static ulong Mixed(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
