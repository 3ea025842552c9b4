using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A solution that is linear on each of some triangles.</summary>
/// <param name="X">Of each node.</param>
/// <param name="Y">Of each node.</param>
/// <param name="Triangles">Three nodes for each, counted from 0.</param>
/// <param name="U">The value at each node.</param>
internal sealed record TriangleSnapshot(double[] X, double[] Y, int[] Triangles, double[] U);

/// <summary>Reads a solution on a coarser division of its domain, so that what is kept of it has a bounded size.</summary>
internal sealed class Thinning
{
    private const int MostIntervals = 200;

    // As many as a rectangle of 50 by 50 cells has.
    private const int MostTriangles = 5000;

    private readonly SpaceData _data;
    private readonly ElementMesh _thin;
    private readonly Interpolation _reading;
    private readonly int[] _nodes;
    private readonly int[] _triangles;

    public Thinning(ElementMesh mesh, SpaceData data)
    {
        int coarse = data.Triangulation?.Triangles.Length ?? 2;
        int most = mesh.Dimension == 1 ? MostIntervals : (int)Math.Sqrt(MostTriangles / coarse);
        _data = data;
        _thin = mesh.Divided(Math.Clamp(most, 1, mesh.Gaps), 1);
        _reading = new(mesh, _thin);
        (_nodes, _triangles) =
            coarse > MostTriangles
                ? Clustered(_thin)
                : ([.. Enumerable.Range(0, _thin.Nodes.Count)], _thin.Cells.Nodes);
    }

    public TriangleSnapshot OnTriangles(double[] u)
    {
        return new(Kept(_thin.Nodes.X), Kept(_thin.Nodes.Y!), _triangles, Kept(_reading.Of(u)));

        double[] Kept(double[] values) => Array.ConvertAll(_nodes, node => values[node]);
    }

    /// <summary>
    /// On an interval or a rectangle, a lattice. On a triangulation, X, Y and U have an element for each node.
    /// </summary>
    public Snapshot Snapshot(double[] u, int level, double t)
    {
        if (_thin.Dimension == 1)
        {
            return new(level, t, _thin.Nodes.X, [.. _reading.Of(u)]);
        }

        (double[] x, double[] y, int[] triangles, double[] values) = OnTriangles(u);
        if (_data.Triangulation is not null)
        {
            return new(level, t, x, values) { Y = y, Triangles = triangles };
        }

        Coordinate[] box = _data.Problem.Equation.Region.Space;
        int gaps = _thin.Gaps;
        var lattice = new double[values.Length];
        for (int node = 0; node < values.Length; node++)
        {
            lattice[Index(box[1], y[node]) * (gaps + 1) + Index(box[0], x[node])] = values[node];
        }

        return new(level, t, Line(box[0]), lattice) { Y = Line(box[1]) };

        int Index(Coordinate along, double place) => (int)Math.Round((place - along.From) / along.Length * gaps);

        double[] Line(Coordinate along) => new DividedInterval(along.From, along.To, gaps, 1).Nodes.X;
    }

    /// <summary>
    /// For a triangulation that is too fine undivided. The first node in each cell of a lattice stands for all there,
    /// and a triangle stays if its corners lie in three cells.
    /// </summary>
    private static (int[] Nodes, int[] Triangles) Clustered(ElementMesh mesh)
    {
        (double[] x, double[] y) = (mesh.Nodes.X, mesh.Nodes.Y!);
        double area = mesh.Cells.Nodes.Chunk(3).Sum(c => Vertex.Turn(At(c[0]), At(c[1]), At(c[2]))) / 2;
        for (double side = Math.Sqrt(2 * area / MostTriangles); ; side *= 1.3)
        {
            Dictionary<(double, double), int> clusters = [];
            List<int> nodes = [];
            var clusterOf = new int[x.Length];
            for (int node = 0; node < x.Length; node++)
            {
                (double, double) cell = (Math.Floor(x[node] / side), Math.Floor(y[node] / side));
                if (clusters.TryAdd(cell, nodes.Count))
                {
                    nodes.Add(node);
                }

                clusterOf[node] = clusters[cell];
            }

            if (nodes.Count <= MostTriangles)
            {
                IEnumerable<Triangle> kept = mesh
                    .Cells.Nodes.Chunk(3)
                    .Select(c => new Triangle(clusterOf[c[0]], clusterOf[c[1]], clusterOf[c[2]]))
                    .Where(t => t.A != t.B && t.B != t.C && t.C != t.A);
                return ([.. nodes], [.. kept.Distinct().SelectMany(t => new[] { t.A, t.B, t.C })]);
            }
        }

        Vertex At(int node) => new(x[node], y[node]);
    }
}
