using System.Collections.Immutable;

namespace Subdiffusion.Solver.Formulas;

/// <summary><c>sum(k, from, to, formula)</c>, which is written out term by term before anything computes it.</summary>
internal sealed class Summation
{
    /// <summary>The most numbers, names and operations that the sums of one formula may be written out to.</summary>
    public const int MaxParts = 100_000;

    public static readonly Function Function = new(
        "sum",
        4,
        (_, _, _) => throw new InvalidOperationException("`sum` is written out first."),
        (_, _) => throw new InvalidOperationException("`sum` is written out first.")
    );

    private readonly Func<Expr, double?> _valueOfBound;
    private int _parts;

    private Summation(Func<Expr, double?> valueOfBound) => _valueOfBound = valueOfBound;

    /// <summary>Refuses the arguments of a sum that no values of the parameters could make right.</summary>
    public static void Check(IReadOnlyList<Expr> arguments, int offset)
    {
        if (arguments[0] is not Name { Variables: Variables.None, Text: not ("pi" or "e") })
        {
            throw new FormulaException(
                "`sum` begins with the name of its own index, as in sum(k, 1, 10, sin(k*x)/k)",
                offset
            );
        }

        // `y` and `u` may yet prove to be parameters.
        if (arguments[1].Has(Variables.X | Variables.T) || arguments[2].Has(Variables.X | Variables.T))
        {
            throw new FormulaException("the bounds of `sum` cannot depend on x or t; use `if` in its terms", offset);
        }
    }

    /// <summary>The formula with each sum replaced by its terms.</summary>
    /// <param name="formula">A formula as it was read.</param>
    /// <param name="valueOfBound">
    /// The value of a bound, in which no sum is left. Where it is null, as not yet known, the sum is left as it is.
    /// </param>
    /// <exception cref="FormulaException">A bound is no whole number, or there are too many terms.</exception>
    public static Expr WriteOut(Expr formula, Func<Expr, double?> valueOfBound) =>
        new Summation(valueOfBound).WriteOut(formula, ImmutableDictionary<Name, Expr>.Empty);

    private Expr WriteOut(Expr e, ImmutableDictionary<Name, Expr> indices)
    {
        if (!indices.IsEmpty && ++_parts > MaxParts)
        {
            throw TooLong(indices.Keys.Min(index => index.Offset));
        }

        return e switch
        {
            Name name => indices.GetValueOrDefault(name, name),
            Call sum when sum.Function == Function => Terms(sum, indices),
            Call call => new Call(call.Function, [.. call.Arguments.Select(argument => WriteOut(argument, indices))]),
            _ => e,
        };
    }

    private Expr Terms(Call sum, ImmutableDictionary<Name, Expr> indices)
    {
        var index = (Name)sum[0];
        if (Bound(sum[1]) is not { } from || Bound(sum[2]) is not { } to)
        {
            return sum;
        }

        double count = to - from + 1;
        if (count > MaxParts)
        {
            throw TooLong(index.Offset);
        }

        return count < 1 ? 0 : Range(from, (int)count);

        // Halved, so that the depth of the tree, and the rounding of the sum, grow as the logarithm.
        Expr Range(double first, int terms) =>
            terms == 1
                ? WriteOut(sum[3], indices.SetItem(index, first))
                : new Call(Functions.Add, Range(first, terms / 2), Range(first + terms / 2, terms - terms / 2));

        double? Bound(Expr bound)
        {
            if (_valueOfBound(WriteOut(bound, indices)) is not { } value)
            {
                return null;
            }

            double whole = Math.Round(value);
            return Math.Abs(value - whole) <= 1e-9
                ? whole
                : throw new FormulaException(
                    $"the bound `{bound}` of `sum` is not a whole number; make it one, as with `floor`",
                    index.Offset
                );
        }
    }

    private static FormulaException TooLong(int offset) =>
        new(
            $"written out, `sum` passes the limit of {MaxParts} numbers, names and operations; take fewer terms",
            offset
        );
}
