using Subdiffusion.Solver.Formulas;
using static System.FormattableString;

namespace Subdiffusion.Solver.Time;

/// <summary>A scheme's <c>generating</c> or <c>weight</c>, with the values of its parameters.</summary>
internal sealed class SchemeFormula(Formula formula, IReadOnlyDictionary<string, double> parameters)
{
    /// <summary>The Taylor coefficients of a generating function.</summary>
    /// <exception cref="SolveException">It has none.</exception>
    public DoubleDouble[] Coefficients(double order, int count, CancellationToken cancellation)
    {
        try
        {
            return Series(order, count, cancellation);
        }
        catch (FormulaException e)
        {
            throw new SolveException(Invariant($"For the order {order:G6}, the scheme's `generating` {e.Message}."));
        }
    }

    /// <summary>Why a generating function has no Taylor series, as a clause; null if it has one.</summary>
    public string? SeriesFault(double order)
    {
        try
        {
            Series(order, 1, default);
            return null;
        }
        catch (FormulaException e)
        {
            return $"`generating` {e.Message}";
        }
    }

    /// <summary>Why a weight cannot be written out, as a clause; null if it can.</summary>
    public string? WeightFault()
    {
        try
        {
            Lowered(InWeight);
            return null;
        }
        catch (FormulaException e)
        {
            return $"`weight` {e.Message}";
        }
    }

    /// <summary>A weight on a mesh, at one precision.</summary>
    /// <exception cref="SolveException">A sum has bad bounds.</exception>
    public BallFormula<T> Weight<T>(int bits, double[] nodes, CancellationToken cancellation)
        where T : struct, IBall<T> =>
        WeightFault() is { } fault
            ? throw new SolveException($"The scheme's {fault}.")
            : new(Lowered(InWeight), InWeight, bits, nodes, cancellation);

    private DoubleDouble[] Series(double order, int count, CancellationToken cancellation)
    {
        return TaylorSeries.Of(Lowered(ValueOf), ValueOf, count, cancellation);

        double? ValueOf(string name) =>
            name switch
            {
                "z" => null,
                "alpha" => order,
                _ => parameters[name],
            };
    }

    private double? InWeight(string name) => name is "alpha" or "n" or "k" ? null : parameters[name];

    private Expr Lowered(Func<string, double?> valueOf)
    {
        try
        {
            return Primitives.Of(formula.Root, bound =>
                Formula.Evaluate(bound, name => valueOf(name.Text) ?? Varies(name))
            );
        }
        catch (FormulaException e)
        {
            throw new FormulaException($"has a sum that cannot be written out: {e.Message}", e.Offset);
        }

        static double Varies(Name name) =>
            throw new FormulaException($"its bounds cannot depend on `{name}`; use `if` in its terms", name.Offset);
    }
}
