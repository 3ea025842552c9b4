using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// A formula that is evaluated at the same points in every step. Its parts in x and y alone are computed once.
/// </summary>
internal sealed class NodalFormula
{
    /// <summary>Each such part takes a vector.</summary>
    public const int MostKeptParts = 6;

    // Points evaluated between two looks at the cancellation token.
    private const int Slice = 16 * Tape.Chunk;

    private readonly Tape _tape;
    private readonly double[][] _inputs;
    private readonly CancellationToken _cancellation;

    /// <summary>
    /// <paramref name="state"/> holds the vectors from which u, u_x and u_y are read at each evaluation.
    /// </summary>
    public NodalFormula(
        Expr formula,
        Points points,
        IReadOnlyList<(Expr Name, double[] Values)> state,
        CancellationToken cancellation
    )
    {
        List<(Expr Part, double[] Values)> inputs =
        [
            .. state,
            (Expr.X, points.Coordinates[0]),
            (Expr.Y, points.Coordinates[1]),
        ];
        foreach (Expr part in SteadyParts(formula, []).Take(MostKeptParts))
        {
            var values = new double[points.Count];
            Evaluate(new Tape(part), points.Coordinates, 0, values, cancellation);
            inputs.Add((part, values));
        }

        _tape = new Tape(formula, [.. inputs.Select(input => input.Part)]);
        _inputs = [.. inputs.Select(input => input.Values)];
        _cancellation = cancellation;
    }

    public Expr Formula => _tape.Expression;

    public static void Evaluate(
        Tape tape,
        double[][] inputs,
        double t,
        Span<double> values,
        CancellationToken cancellation
    )
    {
        for (int first = 0; first < values.Length; first += Slice)
        {
            cancellation.ThrowIfCancellationRequested();
            tape.Evaluate(inputs, first, t, values.Slice(first, Math.Min(Slice, values.Length - first)));
        }
    }

    public void Evaluate(double t, Span<double> values) => Evaluate(_tape, _inputs, t, values, _cancellation);

    /// <summary>With <paramref name="u"/> from now on as the first vector of the state.</summary>
    public void Evaluate(double[] u, double t, Span<double> values)
    {
        _inputs[0] = u;
        Evaluate(t, values);
    }

    /// <summary>The largest parts that vary in space and in nothing else.</summary>
    private static List<Expr> SteadyParts(Expr formula, HashSet<Expr> seen)
    {
        if (formula is not Call { HasSpace: true } call || !seen.Add(call))
        {
            return [];
        }

        return call.Has(Variables.T | Variables.State)
            ? [.. call.Arguments.SelectMany(part => SteadyParts(part, seen))]
            : [call];
    }
}
