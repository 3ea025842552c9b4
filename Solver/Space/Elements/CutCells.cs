using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The load of a formula in the cells where it jumps or kinks. A Gauss rule across a jump is right to first order only,
/// which would spoil the L² projection of a step. So such a cell is cut along the break, and each piece gets the rule.
/// </summary>
internal sealed class CutCells(CellQuadrature cells, string name, Expr formula, CancellationToken cancellation)
{
    private const int MostBreaks = 32;

    // A cell is halved this often first, since each cut is straight and a break need not be.
    private const int Halvings = 2;

    private readonly Tape[] _switches =
    [
        .. Break.In(formula).Where(one => one.Switch.HasSpace).Take(MostBreaks).Select(one => new Tape(one.Switch)),
    ];

    /// <summary>Adds the load of those cells, and clears their <paramref name="values"/> at the Gauss points.</summary>
    public void Integrate(double[] values, double[] load)
    {
        if (_switches is [])
        {
            return;
        }

        var tape = new Tape(formula);
        Vertex[] whole = cells.Shape.Dimension == 1 ? [new(0, 0), new(1, 0)] : [new(0, 0), new(1, 0), new(0, 1)];
        Vertex[] probes =
        [
            .. Halved(whole).SelectMany(piece => piece).Distinct(),
            .. cells.Shape.Rule.Select(q => new Vertex(q.Xi, q.Eta)),
        ];
        for (int cell = 0; cell < cells.Cells.Count; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            Func<Vertex, double>[] cutting =
            [
                .. _switches.Select(one => InCell(one, cell)).Where(level => ChangesSign(level, probes)),
            ];
            if (cutting is [])
            {
                continue;
            }

            IEnumerable<Vertex[]> pieces = Enumerable
                .Range(0, Halvings)
                .Aggregate<int, IEnumerable<Vertex[]>>([whole], (all, _) => all.SelectMany(Halved));
            foreach (
                Vertex[] piece in cutting.Aggregate(pieces, (all, level) => all.SelectMany(piece => Cut(piece, level)))
            )
            {
                cancellation.ThrowIfCancellationRequested();
                AddPiece(tape, cell, piece, load);
            }

            Array.Clear(values, cell * cells.PerCell, cells.PerCell);
        }
    }

    private static bool ChangesSign(Func<Vertex, double> level, Vertex[] places)
    {
        (double least, double greatest) = (0, 0);
        foreach (Vertex place in places)
        {
            double value = level(place);
            (least, greatest) = (double.MinNumber(least, value), double.MaxNumber(greatest, value));
        }

        // A break along an edge is only a rounding inside.
        return Math.Min(-least, greatest) > 1e-10 * Math.Max(-least, greatest);
    }

    /// <summary>The image of a reference point in a simplex.</summary>
    private static Vertex Within(Vertex a, Vertex b, Vertex c, Vertex place) =>
        new(a.X + place.X * (b.X - a.X) + place.Y * (c.X - a.X), a.Y + place.X * (b.Y - a.Y) + place.Y * (c.Y - a.Y));

    private static Vertex Middle(Vertex a, Vertex b) => new((a.X + b.X) / 2, (a.Y + b.Y) / 2);

    private static Vertex[][] Halved(Vertex[] piece)
    {
        (Vertex a, Vertex b, Vertex c) = (piece[0], piece[1], piece[^1]);
        (Vertex ab, Vertex bc, Vertex ca) = (Middle(a, b), Middle(b, c), Middle(c, a));
        return piece.Length == 2
            ?
            [
                [a, ab],
                [ab, b],
            ]
            :
            [
                [a, ab, ca],
                [ab, b, bc],
                [ca, bc, c],
                [ab, bc, ca],
            ];
    }

    /// <summary>Cuts off the corner that is alone on its side of the break.</summary>
    private static Vertex[][] Cut(Vertex[] piece, Func<Vertex, double> level)
    {
        bool[] isAbove = Array.ConvertAll(piece, corner => level(corner) > 0);
        int alone = Array.FindIndex(isAbove, side => isAbove.Count(other => other == side) == 1);
        if (alone < 0)
        {
            return [piece];
        }

        (Vertex a, Vertex b, Vertex c) = (
            piece[alone],
            piece[(alone + 1) % piece.Length],
            piece[(alone + 2) % piece.Length]
        );
        if (piece.Length == 2)
        {
            Vertex crossing = Crossing(a, b);
            return
            [
                [a, crossing],
                [crossing, b],
            ];
        }

        (Vertex ab, Vertex ac) = (Crossing(a, b), Crossing(a, c));
        return
        [
            [a, ab, ac],
            [ab, b, c],
            [ab, c, ac],
        ];

        Vertex Crossing(Vertex near, Vertex far)
        {
            for (int halving = 0; halving < 44; halving++)
            {
                Vertex middle = Middle(near, far);
                (near, far) = level(middle) > 0 == isAbove[alone] ? (middle, far) : (near, middle);
            }

            return near;
        }
    }

    private Func<Vertex, double> InCell(Tape tape, int cell) =>
        reference => InDomain(cell, reference) is var (x, y) ? tape.At(x, y, 0) : 0;

    private Vertex InDomain(int cell, Vertex reference) =>
        Within(cells.Corner(cell, 0), cells.Corner(cell, 1), cells.Corner(cell, 2), reference);

    private void AddPiece(Tape tape, int cell, Vertex[] piece, double[] load)
    {
        // A sliver adds nothing, and its points may lie on the break itself.
        double share = Math.Abs(
            piece.Length == 2 ? piece[1].X - piece[0].X : Vertex.Turn(piece[0], piece[1], piece[2])
        );
        if (share < 1e-13)
        {
            return;
        }

        double measure = share * cells.Map(cell, Part.Value).Measure;
        ReadOnlySpan<int> nodes = cells.Cells[cell];
        foreach ((double xi, double eta, double weight) in cells.Shape.Rule)
        {
            Vertex reference = Within(piece[0], piece[1], piece[^1], new(xi, eta));
            (double x, double y) = InDomain(cell, reference);
            double value = tape.At(x, y, 0);
            value = double.IsFinite(value)
                ? value
                : Limit.Required(name, formula, new(x, piece.Length == 2 ? null : y));
            for (int a = 0; a < nodes.Length; a++)
            {
                load[nodes[a]] += measure * weight * value * cells.Shape.Basis(a, reference.X, reference.Y).Value;
            }
        }
    }
}
