using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>
/// The start or a side, where formulas often have a removable 0/0, as sin(x)/x has. The solver's limits and series are
/// numbers, so they serve only the parts of a formula that are in this variable alone, with no argument.
/// </summary>
/// <param name="Variable">That which is constant on it.</param>
/// <param name="Position">Its value there.</param>
/// <param name="Inward">1 if the variable is greater inside, and otherwise −1.</param>
internal sealed record Edge(Name Variable, Expr Position, int Inward)
{
    public static readonly Edge Start = new(Expr.T, 0, 1);

    /// <summary>The formula with the position put in, and nothing folded.</summary>
    public Expr Restricted(Expr formula) =>
        Symbols.Rebuild(formula, (function, a) => new Call(function, a), name => name == Variable ? Position : name);

    /// <summary>For use on the edge alone: each 0/0 is replaced by its limit.</summary>
    public Expr WithLimits(Expr formula, Arguments arguments) => Mended(formula, arguments, (_, _, _, limit) => limit);

    /// <summary>For use anywhere: each 0/0 is its limit on the edge, and its series where it would lose its digits.</summary>
    public Expr Patched(Expr formula, Arguments arguments) =>
        Mended(formula, arguments, (part, bound, at, limit) =>
            Piecewise.Choice(
                Variable - at,
                SeriesPatch.Apply(bound, Variable, at, Inward) is var patched && patched != bound ? patched : part,
                limit
            )
        );

    /// <summary>With the factors of each 0/0 together, as t·(sin(x)/x), so that its derivatives keep them together too.</summary>
    public Expr Gathered(Expr formula, Arguments arguments) => Mended(formula, arguments, (part, _, _, _) => part);

    private IEnumerable<(Expr Factor, bool Divides)> Factors(Expr e, bool divides) =>
        e is Call { Function.Name: "*" or "/" } f && f.Has(Variable.Variables)
            ? [.. Factors(f[0], divides), .. Factors(f[1], divides ^ (f.Function == Functions.Divide))]
            : [(e, divides)];

    private static Expr Product(IEnumerable<(Expr Factor, bool Divides)> factors) =>
        factors.Aggregate((Expr)1, (product, one) =>
            Symbols.Apply(one.Divides ? Functions.Divide : Functions.Multiply, product, one.Factor)
        );

    private Expr Mended(Expr formula, Arguments arguments, Func<Expr, Expr, double, double, Expr> mend)
    {
        if (Symbols.NamesIn(Position).Any())
        {
            return formula;
        }

        double at = Symbols.Evaluate(Position, _ => double.NaN);
        HashSet<Expr> alone = [];
        foreach (Call call in formula.Calls().Where(call => call.Arguments.All(IsAlone)))
        {
            alone.Add(call);
        }

        Dictionary<Expr, Expr> mended = [];
        return Visit(formula);

        bool IsAlone(Expr e) => e is Call ? alone.Contains(e) : e == Variable || !Symbols.NamesIn(e).Any();

        Expr Visit(Expr e) =>
            e is not Call call || !e.Has(Variable.Variables) ? e
            : mended.TryGetValue(e, out Expr? known) ? known
            : mended[e] = alone.Contains(e)
                ? Mend(e) ?? e
                : MendProduct(call) ?? new Call(call.Function, [.. call.Arguments.Select(Visit)]);

        Expr? MendProduct(Call call)
        {
            ILookup<bool, (Expr Factor, bool Divides)> factors = Factors(call, divides: false)
                .ToLookup(one => IsAlone(one.Factor));
            if (factors[true].Count(one => one.Factor.Has(Variable.Variables)) < 2)
            {
                return null;
            }

            return Mend(Product(factors[true])) is { } sound
                ? Product(factors[false].Select(one => (Visit(one.Factor), one.Divides))) * sound
                : null;
        }

        // Null unless it is a removable 0/0.
        Expr? Mend(Expr part)
        {
            Expr bound = Symbols.Bound(ClosedCaputo.WrittenOut(part, arguments), name => name);
            return
                !double.IsFinite(new PointValues(at, at, at)[bound])
                && Limit.Of(bound, at, at, at) is var limit
                && double.IsFinite(limit)
                ? mend(part, bound, at, limit)
                : null;
        }
    }
}
