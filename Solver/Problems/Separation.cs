using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

internal readonly record struct Product(Expr Space, Expr Time);

/// <summary>A formula as Σ g(x)·φ(t), and the rest that is no such sum.</summary>
internal sealed record Separation(List<Product> Products, Expr Rest)
{
    /// <summary>Past this, a vector for each product would cost more than evaluating the formula.</summary>
    public const int MaxProducts = 16;

    private bool IsComplete => Rest.IsZero;

    public static Separation Of(Expr e)
    {
        if (!e.HasT || !e.HasSpace)
        {
            return new(e.IsZero ? [] : [e.HasT ? new(1, e) : new(e, 1)], 0);
        }

        Separation? parts = Split((Call)e);
        return parts is { Products.Count: <= MaxProducts } ? parts : new([], e);
    }

    private static Separation? Split(Call f)
    {
        if (f.Function == Functions.Negate)
        {
            return Of(f[0]).Negated();
        }

        switch (f.Function.Name)
        {
            case "+" or "-":
                Separation first = Of(f[0]),
                    second = f.Function == Functions.Add ? Of(f[1]) : Of(f[1]).Negated();
                return new(Merge(first.Products.Concat(second.Products)), first.Rest + second.Rest);
            case "*" when Of(f[0]) is { IsComplete: true } a && Of(f[1]) is { IsComplete: true } b:
                return new(
                    Merge(
                        a.Products.SelectMany(p =>
                            b.Products.Select(q => new Product(p.Space * q.Space, p.Time * q.Time))
                        )
                    ),
                    0
                );
            case "/" when Of(f[1]) is { IsComplete: true, Products: [var q] } && Of(f[0]) is { IsComplete: true } a:
                return new([.. a.Products.Select(p => new Product(p.Space / q.Space, p.Time / q.Time))], 0);
            case "^"
                when f[1] is Number n
                    && double.IsInteger(n.Value)
                    && Of(f[0]) is { IsComplete: true, Products: [var p] }:
                return new([new(p.Space.Pow(n), p.Time.Pow(n))], 0);
            default:
                return null;
        }
    }

    private static List<Product> Merge(IEnumerable<Product> products)
    {
        var merged = new List<Product>();
        foreach (Product next in products)
        {
            int i = merged.FindIndex(p => p.Time == next.Time || p.Space == next.Space);
            if (i < 0)
            {
                merged.Add(next);
            }
            else
            {
                merged[i] =
                    merged[i].Time == next.Time
                        ? next with
                        {
                            Space = merged[i].Space + next.Space,
                        }
                        : next with
                        {
                            Time = merged[i].Time + next.Time,
                        };
            }
        }

        return merged;
    }

    private Separation Negated() => new([.. Products.Select(p => p with { Time = -p.Time })], -Rest);
}
