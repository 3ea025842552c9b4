using System.Runtime.CompilerServices;
using MathNet.Numerics.RootFinding;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// The times t_{n−ν} at which the levels of a mesh take the equation, and the terms that they take there.
/// </summary>
internal sealed class Levels
{
    private readonly double _constantOffset;
    private readonly double[]? _offsets;

    /// <summary><paramref name="offset"/> gives ν, from 0 to ½, for the first term's order.</summary>
    /// <exception cref="SolveException">An order or a weight is out of range at some level.</exception>
    public Levels(TimeMesh mesh, SampledDerivative[] terms, Func<double, double> offset, CancellationToken cancellation)
    {
        Mesh = mesh;
        Terms = terms;
        _constantOffset = offset(terms[0].ConstantOrder ?? 1);
        if (terms[0].ConstantOrder is null && _constantOffset > 0)
        {
            _offsets = SolveOffsets(offset, cancellation);
        }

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

    /// <summary>At each level, the root of ν = offset(α(t_n − ν τ_n)).</summary>
    private double[] SolveOffsets(Func<double, double> offset, CancellationToken cancellation)
    {
        var offsets = new double[Mesh.Steps + 1];
        int n = 1;
        Func<double, double> excess = nu => nu - offset(Terms[0].Order(Mesh[n] - nu * Mesh.Step(n)));
        for (; n <= Mesh.Steps; n++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The bracket always holds. Where the order jumps there may be no root, and it closes on the jump.
            offsets[n] = Brent.FindRoot(excess, 0, 0.5, accuracy: 1e-16, maxIterations: 10_000);
        }

        return offsets;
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
