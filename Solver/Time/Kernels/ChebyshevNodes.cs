using System.Numerics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// Chebyshev nodes that stand for any masses on [0, 1], by interpolation. They take twice the nodes of a
/// <see cref="GaussRule"/>, but do not depend on the masses, which may have either sign.
/// </summary>
internal static class ChebyshevNodes
{
    public const int Size = 16;

    private static readonly double[] Nodes = PlaceNodes();

    // Row j shares a unit mass at e^(−j·FinestSpacing) among the nodes.
    private static readonly double[] GeometricShares = ShareGeometricRun();

    /// <summary>In increasing order.</summary>
    public static double Node(int index) => Nodes[index];

    /// <summary>Shares a mass at x among the nodes' weights, by the Lagrange polynomials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double mass, double x, Span<double> weights)
    {
        // The barycentric form. For Chebyshev nodes its coefficients are ±√(x(1 − x)).
        Span<double> shares = stackalloc double[Size];
        double total = 0;
        for (int i = 0; i < Size; i++)
        {
            double distance = x == Nodes[i] ? 1e-100 : x - Nodes[i];
            shares[i] = (i % 2 == 0 ? 1 : -1) * Math.Sqrt(Nodes[i] * (1 - Nodes[i])) / distance;
            total += shares[i];
        }

        for (int i = 0; i < Size; i++)
        {
            weights[i] += mass * (shares[i] / total);
        }
    }

    /// <summary>Adds mass·x^α at every x = e^(−j·FinestSpacing), j = 0, 1, ….</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddGeometricRun(double mass, double alpha, double[] weights)
    {
        const int Last = ExponentialSum.TailNodes - 1;
        double fade = Math.Exp(-alpha * ExponentialSum.FinestSpacing);
        double lost = -Elementary.Expm1(-alpha * ExponentialSum.FinestSpacing);
        Span<Vector<double>> sums = stackalloc Vector<double>[Size / Vector<double>.Count];
        double[] shares = GeometricShares;
        for (int j = 0; j <= Last; j++, mass *= fade)
        {
            // The last point takes the mass of all later ones.
            double massHere = j == Last ? mass / lost : mass;
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += new Vector<double>(shares, j * Size + i * Vector<double>.Count) * massHere;
            }
        }

        for (int i = 0; i < sums.Length; i++)
        {
            int first = i * Vector<double>.Count;
            (new Vector<double>(weights, first) + sums[i]).CopyTo(weights, first);
        }
    }

    private static double[] PlaceNodes() =>
        [.. Enumerable.Range(0, Size).Select(i => Math.Pow(double.SinPi((2 * i + 1.0) / (4 * Size)), 2))];

    private static double[] ShareGeometricRun()
    {
        var shares = new double[ExponentialSum.TailNodes * Size];
        for (int j = 0; j < ExponentialSum.TailNodes; j++)
        {
            Add(1, Math.Exp(-j * ExponentialSum.FinestSpacing), shares.AsSpan(j * Size, Size));
        }

        return shares;
    }
}
