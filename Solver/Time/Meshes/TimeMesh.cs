using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Time;
using static System.FormattableString;

namespace Subdiffusion.Solver;

/// <summary>Times 0 = t_0 &lt; t_1 &lt; … &lt; t_N = T. A small step is never padded or clamped.</summary>
public sealed class TimeMesh
{
    /// <summary>Below this, the reciprocals and powers of a step leave the range of doubles.</summary>
    internal const double ShortestStep = 1e-280;

    private readonly double[] _nodes;
    private readonly Func<double, double> _node;
    private readonly string _name;

    // The node is a function of its index between the integers too, which is what lets the mesh be refined.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal TimeMesh(int steps, double finalTime, Func<double, double> node, string name)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        if (!(finalTime > 0 && double.IsFinite(finalTime)))
        {
            throw new ArgumentOutOfRangeException(nameof(finalTime), finalTime, "T must be positive and finite.");
        }

        _node = node;
        _name = name;
        _nodes = new double[steps + 1];
        double largestRatio = 0;
        for (int k = 1; k <= steps; k++)
        {
            _nodes[k] = k == steps ? finalTime : node(k);
            if (!(Step(k) >= ShortestStep))
            {
                throw NotIncreasing(k);
            }

            MaxStep = double.MaxNative(MaxStep, Step(k));
            MinStep = double.MinNative(MinStep, Step(k));
            if (k > 1)
            {
                largestRatio = double.MaxNative(largestRatio, Step(k - 1) / Step(k));
            }
        }

        MaxStepRatio = steps > 1 ? largestRatio : null;
    }

    /// <summary>N, the number of steps.</summary>
    public int Steps => _nodes.Length - 1;

    /// <summary>T, the last node.</summary>
    public double FinalTime => _nodes[^1];

    /// <summary>τ, the largest step.</summary>
    public double MaxStep { get; }

    /// <summary>ρ of assumption A3, the largest τ_k/τ_{k+1}; null for a single step.</summary>
    public double? MaxStepRatio { get; }

    internal double MinStep { get; } = double.MaxValue;

    internal ReadOnlySpan<double> Nodes => _nodes;

    /// <summary>t_k, for 0 ≤ k ≤ N.</summary>
    public double this[int k] => _nodes[k];

    /// <summary>t_k = T (k/N)^γ.</summary>
    public static TimeMesh Graded(int steps, double gamma, double finalTime = 1) =>
        new GradedMesh().Build(new(steps, finalTime) { Gamma = gamma });

    /// <summary>The mesh (1.4): graded on [0, T₀], then equal steps. T₀ is T·min(1/γ, 2^−γ) unless given.</summary>
    public static TimeMesh InitiallyGraded(int steps, double gamma, double finalTime = 1, double? gradedUntil = null) =>
        new InitiallyGradedMesh().Build(GradedStart(steps, gamma, finalTime, gradedUntil));

    /// <summary>
    /// Graded on [0, T₀] like <see cref="InitiallyGraded"/>, then random steps within a factor 7/4 of each other.
    /// A seed gives the same steps everywhere.
    /// </summary>
    public static TimeMesh Random(
        int steps,
        double gamma,
        long seed,
        double finalTime = 1,
        double? gradedUntil = null
    ) => new RandomMesh().Build(GradedStart(steps, gamma, finalTime, gradedUntil) with { Seed = seed });

    /// <summary>t_k = T·map(k/N), where the formula in <c>s</c> rises from 0 at s = 0 to 1 at s = 1.</summary>
    /// <exception cref="SolveException">The map does not.</exception>
    public static TimeMesh Mapped(
        int steps,
        Formula map,
        double finalTime = 1,
        IReadOnlyDictionary<string, double>? parameters = null
    ) => new MappedMesh().Build(new(steps, finalTime) { Map = map, Parameters = parameters });

    /// <summary>Any increasing times that start at 0.</summary>
    /// <exception cref="SolveException">They do not increase.</exception>
    public static TimeMesh FromNodes(ReadOnlySpan<double> nodes)
    {
        if (nodes is not [0, _, ..])
        {
            throw new ArgumentException("A mesh starts at 0 and has at least one step.", nameof(nodes));
        }

        double[] times = nodes.ToArray();
        return new(times.Length - 1, times[^1], k => Interpolate(times, k), "mesh");
    }

    /// <summary>τ_k = t_k − t_{k−1}, for 1 ≤ k ≤ N.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(int k) => _nodes[k] - _nodes[k - 1];

    /// <summary>
    /// Whether t/T is node k of N equal steps, to the rounding of nodes that were summed step by step.
    /// </summary>
    internal static bool IsEvenNode(double share, int k, int steps) => Math.Abs(share * steps - k) <= 1e-10 * k;

    /// <summary>The broken line through the values, at an index that need not be whole.</summary>
    internal static double Interpolate(double[] values, double index)
    {
        int k = (int)index;
        return k == index ? values[k] : values[k] + (index - k) * (values[k + 1] - values[k]);
    }

    internal bool HasEqualSteps() => Enumerable.Range(1, Steps).All(k => IsEvenNode(this[k] / FinalTime, k, Steps));

    /// <summary>
    /// The mesh of the same family with each step cut in <paramref name="factor"/>. It has these nodes.
    /// </summary>
    internal TimeMesh Refined(int factor = 2) => new(factor * Steps, FinalTime, k => _node(k / factor), _name);

    private static MeshSettings GradedStart(int steps, double gamma, double finalTime, double? gradedUntil) =>
        new(steps, finalTime)
        {
            Gamma = gamma,
            GradedUntil = gradedUntil ?? InitiallyGradedMesh.DefaultGradedUntil(gamma, finalTime),
        };

    private SolveException NotIncreasing(int k) =>
        new(Invariant($"The {_name} does not increase: t_{k} = {this[k]:G6} follows t_{k - 1} = {this[k - 1]:G6}."));
}
