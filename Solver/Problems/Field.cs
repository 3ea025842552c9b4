using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>A function of x and t, ready to evaluate: Σ g(x)·φ(t), a rest, and the Caputo derivative of a rest.</summary>
internal sealed class Field(
    string name,
    List<(Tape Space, Func<double, double> Time)> products,
    Expr rest,
    CaputoQuadrature? derivative = null
)
{
    private readonly Tape? _rest = rest.IsZero ? null : new Tape(rest);

    /// <summary>How messages refer to this field, such as "the source `1/(t - 0.5)`".</summary>
    public string Name => name;

    public List<(Tape Space, Func<double, double> Time)> Products => products;

    public bool HasRest => _rest is not null || derivative is not null;

    public static Field Of(string name, Separation parts) =>
        new(name, [.. parts.Products.Select(p => (new Tape(p.Space), OfTime(p.Time)))], parts.Rest);

    /// <summary>The source for which <paramref name="exact"/> is the solution: f = D^α u − (μ u_x)_x − c u.</summary>
    public static Field Manufactured(
        string exactName,
        Separation exact,
        Expr mu,
        Expr c,
        double alpha,
        CancellationToken cancellation
    )
    {
        var products = new List<(Tape, Func<double, double>)>();
        foreach ((Expr g, Expr phi) in exact.Products)
        {
            if (phi.HasT)
            {
                products.Add((new Tape(g), Caputo(phi)));
            }

            if (Spatial(g) is { IsZero: false } spatial)
            {
                products.Add((new Tape(spatial), OfTime(phi)));
            }
        }

        return new($"the source derived from {exactName}", products, Spatial(exact.Rest), Quadrature(exact.Rest));

        Expr Spatial(Expr u) => -(mu * u.Derivative(Expr.X)).Derivative(Expr.X) - c * u;

        CaputoQuadrature? Quadrature(Expr u) => u.IsZero ? null : new(u, alpha, exactName, cancellation);

        Func<double, double> Caputo(Expr phi)
        {
            Expr closed = 0,
                open = 0;
            PowerTerm[] terms = PowerTerm.Expand(phi);
            foreach (PowerTerm term in terms)
            {
                (closed, open) = term.Caputo(alpha) is { } known
                    ? (closed + known, open)
                    : (closed, open + term.Expression);
            }

            var formula = new Tape(closed);
            return Quadrature(open) is { } quadrature
                ? t => formula.At(0, t) + quadrature.At(0, t)
                : t => formula.At(0, t);
        }
    }

    /// <summary>The error for a value that is not finite; a coordinate on which the fault does not depend is null.</summary>
    public static SolveException NotFinite(string name, double? x, double? t) =>
        new($"{char.ToUpperInvariant(name[0])}{name[1..]} is not finite at {Place(x, t)}.");

    public static string Place(double? x, double? t) =>
        FormattableString.Invariant(
            $"{(x is null ? "" : "x = ")}{x:G6}{(x is null || t is null ? "" : ", ")}{(t is null ? "" : "t = ")}{t:G6}"
        );

    /// <summary>Throws unless all <paramref name="values"/>, taken at the points <paramref name="x"/>, are finite.</summary>
    public static void RequireFinite(string name, ReadOnlySpan<double> values, ReadOnlySpan<double> x, double? t = null)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw NotFinite(name, x[i], t);
            }
        }
    }

    public double At(double x, double t)
    {
        double sum = (_rest?.At(x, t) ?? 0) + (derivative?.At(x, t) ?? 0);
        foreach ((Tape space, Func<double, double> time) in products)
        {
            sum += space.At(x, 0) * time(t);
        }

        return sum;
    }

    public double FiniteAt(double x, double t) =>
        At(x, t) is var value && double.IsFinite(value) ? value : throw NotFinite(name, x, t);

    public void EvaluateRest(ReadOnlySpan<double> x, double t, Span<double> result)
    {
        result.Clear();
        _rest?.Evaluate(x, t, result);
        derivative?.AddTo(x, t, result);
        RequireFinite(name, result, x, t);
    }

    private static Func<double, double> OfTime(Expr phi)
    {
        var tape = new Tape(phi);
        return t => tape.At(0, t);
    }
}
