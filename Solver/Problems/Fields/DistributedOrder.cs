using MathNet.Numerics.Integration;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// ∫ density·D^s ds as a sum of derivatives: Gauss's rule in s, on as many panels as it takes to integrate
/// density·t^−s to rounding for every t that a mesh has.
/// </summary>
internal static class DistributedOrder
{
    private const double Tolerance = 1e-14;
    private const int MostNodes = 2000;

    private static readonly int[] RuleSizes = [8, 12, 16, 20, 24, 32];
    private static readonly Memo<(DerivativeTerm, double, double), DerivativeTerm[]> Known = new();

    /// <summary>The terms, with each distributed one as its nodes.</summary>
    /// <exception cref="SolveException">A density has no positive integral, or is too rough.</exception>
    public static DerivativeTerm[] Discrete(IEnumerable<DerivativeTerm> terms, double shortestTime, double finalTime)
    {
        // In powers of 16, so that the points of a sweep share a few rules.
        double shortest = Math.ScaleB(1, 4 * (int)Math.Floor(Math.Log2(shortestTime) / 4));
        return
        [
            .. terms.SelectMany(term =>
                term.From is null
                    ? [term]
                    : Known.Of((term, shortest, finalTime), () => Nodes(term, shortest, finalTime))
            ),
        ];
    }

    /// <summary>Orders and weights that stand for a term at one time, well enough for an estimate.</summary>
    public static IEnumerable<(double Order, double Weight)> Roughly(DerivativeTerm term, double t)
    {
        (Tape order, Tape mass) = OnUnitInterval(term);
        return Rule(0, 1, RuleSizes[2]).Select(node => (order.At(node.Place, t), node.Weight * mass.At(node.Place, t)));
    }

    /// <summary>The order and the mass per unit z, where z runs from 0 to 1 over the range and stands in the place of x.</summary>
    private static (Tape Order, Tape Mass) OnUnitInterval(DerivativeTerm term)
    {
        Expr width = term.Order - term.From!;
        Expr order = term.From! + width * Expr.X;
        return (new(order), new(width * term.Weight.Substitute(name => name == Expr.S.Text ? order : null)));
    }

    private static IEnumerable<(double Place, double Weight)> Rule(double from, double to, int size)
    {
        var rule = new GaussLegendreRule(from, to, size);
        return rule.Abscissas.Zip(rule.Weights);
    }

    private static DerivativeTerm[] Nodes(DerivativeTerm term, double shortest, double finalTime)
    {
        (Tape order, Tape mass) = OnUnitInterval(term);
        double[] times =
            order.Expression.HasT || mass.Expression.HasT
                ? [.. Enumerable.Range(0, 9).Select(i => finalTime * Math.Max(i / 8.0, 1e-3))]
                : [finalTime];
        (double Time, double Lag)[] tests =
        [
            .. from time in times
            from share in new[] { 0, 0.25, 1 }
            select (time, finalTime * Math.Pow(shortest / finalTime, share)),
        ];

        // A first pass over many panels finds a narrow density, and the size that each panel is held against.
        double[] totals = Integrals(
            Enumerable.Range(0, 64).SelectMany(i => Rule(i / 64.0, (i + 1) / 64.0, RuleSizes[0]))
        );
        if (!totals.All(total => total > 0 && double.IsFinite(total)))
        {
            throw new SolveException(
                $"The density `{term.Weight}` of the distributed order has no positive, finite integral.".Replace(
                    Expr.S.Text,
                    "s",
                    StringComparison.Ordinal
                )
            );
        }

        List<(double Place, double Weight)> nodes = [];
        AddPanel(0, 1);
        return
        [
            .. nodes
                .Select(node => new DerivativeTerm(At(order, node.Place), node.Weight * At(mass, node.Place))
                {
                    IsNode = true,
                })
                .Where(node => !node.Weight.IsZero),
        ];

        void AddPanel(double from, double to)
        {
            int parts = Math.Max(2, (int)(64 * (to - from)));
            double width = (to - from) / parts;
            double[] exact = Integrals(
                Enumerable.Range(0, parts).SelectMany(i => Rule(from + i * width, from + (i + 1) * width, RuleSizes[2]))
            );
            int size = RuleSizes.FirstOrDefault(one =>
                Integrals(Rule(from, to, one))
                    .Select((value, i) => Math.Abs(value - exact[i]) <= Tolerance * totals[i])
                    .All(fits => fits)
            );
            if (size > 0)
            {
                nodes.AddRange(Rule(from, to, size));
                return;
            }

            if (nodes.Count > MostNodes || to - from < 1e-15)
            {
                throw new SolveException(
                    "The density of the distributed order is too rough to integrate; split the term where it is singular."
                );
            }

            AddPanel(from, (from + to) / 2);
            AddPanel((from + to) / 2, to);
        }

        double[] Integrals(IEnumerable<(double Place, double Weight)> rule)
        {
            (double Place, double Weight)[] all = [.. rule];
            return Array.ConvertAll(tests, test =>
                all.Sum(node =>
                    node.Weight * mass.At(node.Place, test.Time) * Math.Pow(test.Lag, -order.At(node.Place, test.Time))
                )
            );
        }

        static Expr At(Tape formula, double z) => formula.Expression.Substitute(name => name == "x" ? (Expr)z : null);
    }
}
