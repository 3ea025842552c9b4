using Subdiffusion.Solver.Formulas;
using static System.FormattableString;

namespace Subdiffusion.Solver;

/// <summary>Times 0 = t_0 &lt; t_1 &lt; … &lt; t_N = T. A small step is never padded or clamped.</summary>
public sealed class TimeMesh
{
    /// <summary>The shortest step allowed: below it, the reciprocals and powers of a step leave the range of doubles.</summary>
    internal const double ShortestStep = 1e-280;

    /// <summary>The largest step ratio for which FracCN is proved stable (assumption A3r).</summary>
    internal const double ProvenStepRatio = 1.75;

    private readonly double[] _nodes;
    private readonly Func<double, double> _node;

    // The node as a function of its index is defined between the integers too, which is what lets the mesh be refined.
    private TimeMesh(int steps, double finalTime, Func<double, double> node, string name)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        if (!(finalTime > 0 && double.IsFinite(finalTime)))
        {
            throw new ArgumentOutOfRangeException(nameof(finalTime), finalTime, "T must be positive and finite.");
        }

        (_node, _nodes, Name) = (node, new double[steps + 1], name);
        for (int k = 1; k <= steps; k++)
        {
            _nodes[k] = k == steps ? finalTime : node(k);
            if (!(Step(k) >= ShortestStep))
            {
                throw new SolveException(
                    Invariant(
                        $"The {name} does not increase: t_{k} = {_nodes[k]:G6} follows t_{k - 1} = {_nodes[k - 1]:G6}."
                    )
                );
            }

            MaxStep = Math.Max(MaxStep, Step(k));
            MaxStepRatio = k == 1 ? null : Math.Max(MaxStepRatio ?? 0, Step(k - 1) / Step(k));
        }
    }

    /// <summary>N, the number of steps.</summary>
    public int Steps => _nodes.Length - 1;

    /// <summary>T, the last node.</summary>
    public double FinalTime => _nodes[^1];

    /// <summary>τ, the largest step.</summary>
    public double MaxStep { get; }

    /// <summary>ρ of assumption A3, the largest τ_k/τ_{k+1}; null for a single step.</summary>
    public double? MaxStepRatio { get; }

    private string Name { get; }

    /// <summary>t_k, for 0 ≤ k ≤ N.</summary>
    public double this[int k] => _nodes[k];

    /// <summary>t_k = T (k/N)^γ.</summary>
    public static TimeMesh Graded(int steps, double gamma, double finalTime = 1) =>
        new(steps, finalTime, k => finalTime * Math.Pow(k / steps, gamma), "graded mesh");

    /// <summary>The mesh (1.4): graded on [0, T₀], then equal steps. T₀ is T·min(1/γ, 2^−γ) unless given.</summary>
    public static TimeMesh InitiallyGraded(int steps, double gamma, double finalTime = 1, double? gradedUntil = null) =>
        GradedStart(steps, gamma, finalTime, gradedUntil, count => k => k / count, "initially graded mesh");

    /// <summary>Graded on [0, T₀] like <see cref="InitiallyGraded"/>, then random steps within a factor 7/4 of each other. A seed gives the same steps everywhere.</summary>
    public static TimeMesh Random(
        int steps,
        double gamma,
        long seed,
        double finalTime = 1,
        double? gradedUntil = null
    ) => GradedStart(steps, gamma, finalTime, gradedUntil, count => RandomFractions(count, seed), "random mesh");

    /// <summary>t_k = T·map(k/N), where the formula in <c>s</c> rises from 0 at s = 0 to 1 at s = 1.</summary>
    /// <exception cref="SolveException">The map does not.</exception>
    public static TimeMesh Mapped(
        int steps,
        Formula map,
        double finalTime = 1,
        IReadOnlyDictionary<string, double>? parameters = null
    )
    {
        var tape = new Tape(
            map.Bind(name =>
                name switch
                {
                    "s" => Expr.T,
                    "T" => finalTime,
                    _ => Formula.Lookup(parameters, name),
                }
            )
        );
        double start = InitialLimit.At(tape, 0),
            end = tape.At(0, 1);
        return Math.Abs(start) <= 1e-12 && Math.Abs(end - 1) <= 1e-12
            ? new(steps, finalTime, k => finalTime * tape.At(0, k / steps), $"mesh map `{map}`")
            : throw new SolveException(
                Invariant(
                    $"The mesh map `{map}` must increase from 0 at s = 0 to 1 at s = 1, but goes from {start:G6} to {end:G6}."
                )
            );
    }

    /// <summary>Any increasing times that start at 0.</summary>
    /// <exception cref="SolveException">They do not increase.</exception>
    public static TimeMesh FromNodes(ReadOnlySpan<double> nodes) =>
        nodes is [0, _, ..]
            ? new(nodes.Length - 1, nodes[^1], Interpolant(nodes.ToArray()), "mesh")
            : throw new ArgumentException("A mesh starts at 0 and has at least one step.", nameof(nodes));

    /// <summary>τ_k = t_k − t_{k−1}, for 1 ≤ k ≤ N.</summary>
    public double Step(int k) => _nodes[k] - _nodes[k - 1];

    internal static double DefaultGradedUntil(double gamma, double finalTime) =>
        finalTime * Math.Min(1 / gamma, Math.Pow(2, -gamma));

    /// <summary>N₀ of (1.4). The 1e-9 keeps rounding from adding a step where the quotient is a whole number.</summary>
    internal static int GradedSteps(int steps, double gamma, double finalTime, double gradedUntil) =>
        gradedUntil >= finalTime
            ? steps
            : (int)
                Math.Clamp(
                    Math.Ceiling(gamma * steps * gradedUntil / (finalTime + (gamma - 1) * gradedUntil) - 1e-9),
                    1,
                    Math.Max(1, steps - 1)
                );

    /// <summary>The mesh of the same family with 2N steps, whose even nodes are exactly these.</summary>
    internal TimeMesh Refined() => new(2 * Steps, FinalTime, k => _node(k / 2), Name);

    private static TimeMesh GradedStart(
        int steps,
        double gamma,
        double finalTime,
        double? gradedUntil,
        Func<int, Func<double, double>> remainder,
        string name
    )
    {
        double t0 = gradedUntil ?? DefaultGradedUntil(gamma, finalTime);
        int n0 = GradedSteps(steps, gamma, finalTime, t0);
        if (n0 >= steps)
        {
            return Graded(steps, gamma, finalTime);
        }

        Func<double, double> fraction = remainder(steps - n0);
        return new(
            steps,
            finalTime,
            k => k <= n0 ? t0 * Math.Pow(k / n0, gamma) : t0 + (finalTime - t0) * fraction(k - n0),
            name
        );
    }

    // No step is under 4/7 of the mean, and the last graded step is at most that mean: the ratio holds across T₀ too.
    private static Func<double, double> RandomFractions(int count, long seed)
    {
        var sums = new double[count + 1];
        ulong state = (ulong)seed;
        for (int k = 1; k <= count; k++)
        {
            // SplitMix64, because System.Random does not promise the same numbers in every version.
            ulong z = state += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            sums[k] = sums[k - 1] + 1 + 0.7499 * Math.ScaleB((z ^ (z >> 31)) >> 11, -53);
        }

        Func<double, double> sum = Interpolant(sums);
        return k => sum(k) / sums[count];
    }

    private static Func<double, double> Interpolant(double[] values) =>
        k => double.IsInteger(k) ? values[(int)k] : values[(int)k] + k % 1 * (values[(int)k + 1] - values[(int)k]);
}
