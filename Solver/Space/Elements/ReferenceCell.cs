using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// A point, the interval [0, 1], or the triangle ξ, η ≥ 0, ξ + η ≤ 1, with its Lagrange basis and a Gauss rule. Its
/// nodes are the corners, and for degree 2 then the middle of the edge that leaves each corner.
/// </summary>
internal sealed class ReferenceCell
{
    /// <summary>With so many points along each direction, the rule is exact to degree 2·count − 1.</summary>
    public ReferenceCell(int dimension, int degree, int count)
    {
        Dimension = dimension;
        Degree = degree;
        Size = SizeOf(dimension, degree);

        // The triangle is a square with one side drawn to a point, whose Jacobian 1 − ξ is the weight of the rule in ξ.
        (double Place, double Weight)[] across = dimension > 0 ? Gauss(count, dimension - 1) : [(0, 1)];
        (double Place, double Weight)[] along = dimension > 1 ? Gauss(count, 0) : [(0, 1)];
        Rule = [.. from a in across from b in along select (a.Place, (1 - a.Place) * b.Place, a.Weight * b.Weight)];
    }

    public int Dimension { get; }

    public int Degree { get; }

    /// <summary>The number of nodes.</summary>
    public int Size { get; }

    /// <summary>The weights add up to 1.</summary>
    public (double Xi, double Eta, double Weight)[] Rule { get; }

    public static int SizeOf(int dimension, int degree) =>
        degree == 1 ? dimension + 1 : (dimension + 1) * (dimension + 2) / 2;

    /// <summary>A node's function at (ξ, η), and its slopes in ξ and η.</summary>
    public (double Value, double ByXi, double ByEta) Basis(int node, double xi, double eta)
    {
        if (node <= Dimension)
        {
            (double l, double lXi, double lEta) = Barycentric(node, xi, eta);
            return Degree == 1 ? (l, lXi, lEta) : (l * (2 * l - 1), (4 * l - 1) * lXi, (4 * l - 1) * lEta);
        }

        int corner = node - Dimension - 1;
        (double a, double aXi, double aEta) = Barycentric(corner, xi, eta);
        (double b, double bXi, double bEta) = Barycentric((corner + 1) % 3, xi, eta);
        return (4 * a * b, 4 * (aXi * b + a * bXi), 4 * (aEta * b + a * bEta));
    }

    /// <summary>
    /// The basis at the rule's points, a row for each node; for slopes, the rows for ξ and then those for η.
    /// </summary>
    public Matrix Table(bool ofSlopes) => Matrix.Of((ofSlopes ? Dimension : 1) * Size, Rule.Length, (row, q) =>
        {
            (double value, double byXi, double byEta) = Basis(row % Size, Rule[q].Xi, Rule[q].Eta);
            return !ofSlopes ? value
                : row < Size ? byXi
                : byEta;
        });

    private static (double, double, double) Barycentric(int corner, double xi, double eta) =>
        corner switch
        {
            0 => (1 - xi - eta, -1, -1),
            1 => (xi, 1, 0),
            _ => (eta, 0, 1),
        };

    /// <summary>
    /// The rule on [0, 1] for the weight (1 − ξ)^power, power 0 or 1, from the recurrence of Jacobi's polynomials.
    /// </summary>
    private static (double, double)[] Gauss(int count, int power)
    {
        var recurrence = new Matrix(count, count);
        for (int k = 0; k < count; k++)
        {
            double s = 2 * k + power;
            recurrence[k, k] = power == 0 ? 0 : -1 / (s * (s + 2));
            if (k > 0)
            {
                recurrence[k, k - 1] = recurrence[k - 1, k] = 2 * k * (k + power) / (s * Math.Sqrt(s * s - 1));
            }
        }

        (double[] roots, Matrix vectors) = SymmetricEigen.Of(recurrence, CancellationToken.None);
        return [.. roots.Select((root, k) => ((1 + root) / 2, vectors[k, 0] * vectors[k, 0]))];
    }
}
