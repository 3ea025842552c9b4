using System.Runtime.CompilerServices;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// The times t_{n−ν} at which the levels of a mesh take the equation, and the terms that they take there.
/// </summary>
internal sealed class Levels
{
    private readonly double _constantOffset;
    private readonly double[]? _offsets;

    /// <summary><paramref name="offset"/> gives ν, from 0 to ½, for the first term's order.</summary>
    /// <exception cref="SolveException">An order, a weight or ν is out of range at some level.</exception>
    public Levels(TimeMesh mesh, SampledDerivative[] terms, Func<double, double> offset, CancellationToken cancellation)
    {
        Mesh = mesh;
        Terms = terms;
        Cancellation = cancellation;
        if (terms[0].ConstantOrder is { } order)
        {
            _constantOffset = Checked(offset(order), order);
        }
        else
        {
            _offsets = SolveOffsets(offset, cancellation);
        }

        HasOffset = _constantOffset > 0 || _offsets is not null;
        Orders = new double?[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            Orders[i] = terms[i].ConstantOrder;
            if (!terms[i].IsConstant)
            {
                TermsVary = true;
                CheckAtEveryLevel(terms[i], cancellation);
            }
        }
    }

    public TimeMesh Mesh { get; }

    public SampledDerivative[] Terms { get; }

    /// <summary>That of the solve, for a kernel whose rows may take long.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>Whether ν is over 0 at any level.</summary>
    public bool HasOffset { get; }

    /// <summary>The order of each term; null where it varies.</summary>
    public double?[] Orders { get; }

    /// <summary>Whether any order or weight depends on t.</summary>
    public bool TermsVary { get; }

    /// <summary>ν at level n.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Offset(int n) => _offsets is null ? _constantOffset : _offsets[n];

    /// <summary>t_{n−ν}.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Time(int n) => Mesh[n] - Offset(n) * Mesh.Step(n);

    /// <summary>t_{n−ν} − t_k, summed from parts that are each exact to rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gap(int n, int k) => Mesh[n - 1] - Mesh[k] + (1 - Offset(n)) * Mesh.Step(n);

    private static double Checked(double nu, double order) =>
        nu is >= 0 and <= 0.5
            ? nu
            : throw new SolveException(
                Invariant($"The scheme's `offset` is {nu:G6} for the order {order:G6}, but must be from 0 to 1/2.")
            );

    /// <summary>At each level, the root of ν = offset(α(t_n − ν τ_n)); null if that is 0 at all of them.</summary>
    private double[]? SolveOffsets(Func<double, double> offset, CancellationToken cancellation)
    {
        double[]? offsets = null;
        int n = 1;
        Func<double, double> excess = nu => nu - double.MinNumber(double.MaxNumber(offset(OrderAt(nu)), 0), 0.5);
        for (; n <= Mesh.Steps; n++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The bracket always holds. Where the order jumps there may be no root, and it closes on the jump.
            double root = excess(0) == 0 ? 0 : Brent.FindRoot(excess, 0, 0.5, accuracy: 1e-16, maxIterations: 10_000);
            double order = OrderAt(root);
            Checked(offset(order), order);
            if (root > 0)
            {
                (offsets ??= new double[Mesh.Steps + 1])[n] = root;
            }
        }

        return offsets;

        double OrderAt(double nu) => Terms[0].Order(Mesh[n] - nu * Mesh.Step(n));
    }

    private void CheckAtEveryLevel(SampledDerivative term, CancellationToken cancellation)
    {
        for (int n = 1; n <= Mesh.Steps; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            term.Order(Time(n));
            term.Weight(Time(n));
        }
    }
}
