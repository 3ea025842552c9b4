using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

internal readonly record struct Product(Expr Space, Expr Time)
{
    public static Product operator *(Product a, Product b) => new(a.Space * b.Space, a.Time * b.Time);

    public static Product operator /(Product a, Product b) => new(a.Space / b.Space, a.Time / b.Time);
}

/// <summary>A formula as Σ g(x, y)·φ(t), and the rest that is no such sum.</summary>
internal sealed record Separation(List<Product> Products, Expr Rest)
{
    // Past this, a vector for each product would take too much memory. A Fourier series comes near it.
    private const int MostProducts = 512;

    // Multiplying two sums out makes more products than were written. Past this, evaluating the formula is cheaper.
    private const int MostMultipliedOut = 16;

    private bool IsComplete => Rest.IsZero;

    public static Separation Of(Expr e)
    {
        if (e.IsZero)
        {
            return new([], 0);
        }

        if (!e.HasT || !e.HasSpace)
        {
            return new([Single(e)], 0);
        }

        Separation? parts = Split((Call)e);
        return parts is { Products.Count: <= MostProducts } ? parts : new([], e);
    }

    /// <summary>
    /// Constant factors go with t, so that solves that differ only in those share their profiles, and a basis.
    /// </summary>
    private static Product Single(Expr e) =>
        e switch
        {
            { HasSpace: false } => new(1, e),
            Call { Function.Name: "*" } f => Single(f[0]) * Single(f[1]),
            Call { Function.Name: "/" } f when !f[1].IsZero => Single(f[0]) / Single(f[1]),
            _ => new(e, 1),
        };

    private static Separation? Split(Call f)
    {
        if (f.Function == Functions.Negate)
        {
            return Of(f[0]).Negated();
        }

        return f.Function.Name switch
        {
            "+" => Sum(Of(f[0]), Of(f[1])),
            "-" => Sum(Of(f[0]), Of(f[1]).Negated()),
            "*" => Times(f[0], f[1]),
            "/" => Quotient(f[0], f[1]),
            "^" => Power(f[0], f[1]),
            "sin" or "cos" => Wave(f),
            _ => null,
        };
    }

    private static Separation Sum(Separation a, Separation b) =>
        new(Merge(a.Products.Concat(b.Products)), a.Rest + b.Rest);

    /// <summary>The sine or cosine of a(x, y) + b(t), by the addition theorem.</summary>
    private static Separation? Wave(Call f)
    {
        Separation phase = Of(f[0]);
        Expr[] terms = [.. phase.Products.Select(product => product.Space * product.Time)];
        if (!phase.IsComplete || terms.Any(term => term.HasSpace && term.HasT))
        {
            return null;
        }

        Expr a = terms.Where(term => term.HasSpace).Aggregate((Expr)0, (sum, term) => sum + term);
        Expr b = terms.Where(term => !term.HasSpace).Aggregate((Expr)0, (sum, term) => sum + term);
        return f.Function == Functions.Sin
            ? new([new(Sin(a), Cos(b)), new(Cos(a), Sin(b))], 0)
            : new([new(Cos(a), Cos(b)), new(Sin(a), -Sin(b))], 0);

        static Expr Sin(Expr angle) => Functions.Sin.Of(angle);

        static Expr Cos(Expr angle) => Functions.Apply("cos", angle);
    }

    private static Separation? Quotient(Expr numerator, Expr denominator)
    {
        if (Of(denominator) is not { IsComplete: true, Products: [var divisor] })
        {
            return null;
        }

        Separation parts = Of(numerator);
        return parts.IsComplete ? new([.. parts.Products.Select(product => product / divisor)], 0) : null;
    }

    private static Separation? Power(Expr factor, Expr exponent)
    {
        bool isWhole = exponent is Number number && double.IsInteger(number.Value);
        if (!isWhole || Of(factor) is not { IsComplete: true, Products: [var product] })
        {
            return null;
        }

        return new([new Product(product.Space.Pow(exponent), product.Time.Pow(exponent))], 0);
    }

    private static Separation? Times(Expr left, Expr right)
    {
        if (Of(left) is not { IsComplete: true } a || Of(right) is not { IsComplete: true } b)
        {
            return null;
        }

        if (Math.Min(a.Products.Count, b.Products.Count) > MostMultipliedOut)
        {
            return null;
        }

        List<Product> products = Merge(a.Products.SelectMany(p => b.Products.Select(q => p * q)));
        return products.Count <= Math.Max(MostMultipliedOut, Math.Max(a.Products.Count, b.Products.Count))
            ? new(products, 0)
            : null;
    }

    private static List<Product> Merge(IEnumerable<Product> products)
    {
        var merged = new List<Product>();
        foreach (Product next in products)
        {
            if (merged.FindIndex(p => p.Space == next.Space) is >= 0 and var sameSpace)
            {
                merged[sameSpace] = next with { Time = merged[sameSpace].Time + next.Time };
            }
            else if (merged.FindIndex(p => p.Time == next.Time) is >= 0 and var sameTime)
            {
                merged[sameTime] = next with { Space = merged[sameTime].Space + next.Space };
            }
            else
            {
                merged.Add(next);
            }
        }

        return merged;
    }

    private Separation Negated() => new([.. Products.Select(p => p with { Time = -p.Time })], -Rest);
}
