using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A node's place in the domain: its coarse cell, and how many nodes it lies along that cell's two axes.</summary>
internal readonly record struct LatticePlace(int Coarse, int I, int J);

/// <summary>A domain whose every edge is divided into M, with the nodes of Lagrange elements.</summary>
internal abstract class ElementMesh(int dimension, int size, int degree)
{
    public int Dimension => dimension;

    /// <summary>M.</summary>
    public int Size => size;

    public int Degree => degree;

    /// <summary>The gaps between nodes along a coarse edge.</summary>
    public int Gaps => size * degree;

    public abstract Points Nodes { get; }

    /// <summary>Their nodes are in the order of the <see cref="ReferenceCell"/>.</summary>
    public abstract Cells Cells { get; }

    /// <summary>Every node with its place; one on a coarse edge comes once for each cell beside it.</summary>
    public abstract IEnumerable<(int Node, LatticePlace Place)> Places { get; }

    /// <summary>How many coarse edges the boundary has, or ends.</summary>
    public abstract int BoundaryCount { get; }

    /// <summary>Those of a side.</summary>
    public abstract int[] BoundaryOf(string side);

    /// <summary>The nodes of the faces that make up one of them, face after face.</summary>
    public abstract IEnumerable<int> Faces(int boundary);

    /// <summary>Its outward unit normal.</summary>
    public abstract Vertex Normal(int boundary);

    /// <summary>The cell that holds a place of a lattice with so many gaps, and the reference coordinates there.</summary>
    public abstract (int Cell, double Xi, double Eta) Locate(LatticePlace place, int gaps);

    /// <summary>The same domain, divided otherwise.</summary>
    public abstract ElementMesh Divided(int size, int degree);
}

/// <summary>An interval, whose nodes are numbered from the left.</summary>
internal sealed class DividedInterval(double left, double right, int intervals, int order)
    : ElementMesh(1, intervals, order)
{
    public override Points Nodes =>
        field ??= new([
            .. Enumerable.Range(0, Gaps + 1).Select(i => i == Gaps ? right : left + (right - left) * i / Gaps),
        ]);

    public override Cells Cells => field ??= new([.. Enumerable.Range(0, Size).SelectMany(NodesOf)], Degree + 1);

    public override IEnumerable<(int Node, LatticePlace Place)> Places =>
        Enumerable.Range(0, Gaps + 1).Select(i => (i, new LatticePlace(0, i, 0)));

    public override int BoundaryCount => 2;

    public override int[] BoundaryOf(string side) => [side == "left" ? 0 : 1];

    public override IEnumerable<int> Faces(int boundary) => [boundary * Gaps];

    public override Vertex Normal(int boundary) => new(2 * boundary - 1, 0);

    public override (int Cell, double Xi, double Eta) Locate(LatticePlace place, int gaps)
    {
        long cell = Math.Min((long)place.I * Size / gaps, Size - 1);
        return ((int)cell, (double)((long)place.I * Size - cell * gaps) / gaps, 0);
    }

    public override ElementMesh Divided(int size, int degree) => new DividedInterval(left, right, size, degree);

    private int[] NodesOf(int cell) => Degree == 1 ? [cell, cell + 1] : [2 * cell, 2 * cell + 2, 2 * cell + 1];
}
