namespace Subdiffusion.Client.Judging;

/// <summary>Convergence orders from errors. Sizes increase, and a point that was not solved has no error.</summary>
internal static class Orders
{
    /// <summary>
    /// log(e/e_next)/log(size_next/size), signed, on the coarser row. "Next" is the next solved point, so a failed one
    /// costs only its own order. Null on the last row, and where either error is 0.
    /// </summary>
    public static double?[] Pairwise(IReadOnlyList<int> sizes, IReadOnlyList<double?> errors)
    {
        var orders = new double?[sizes.Count];
        for (int i = sizes.Count - 1, next = -1; i >= 0; i--)
        {
            if (errors[i] is { } error)
            {
                orders[i] =
                    next < 0
                        ? null
                        : Finite(
                            (Math.Log(error) - Math.Log(errors[next]!.Value)) / Math.Log((double)sizes[next] / sizes[i])
                        );
                next = i;
            }
        }

        return orders;
    }

    /// <summary>Minus the least-squares slope of log error on log size, over the positive errors.</summary>
    public static double? Fitted(IReadOnlyList<int> sizes, IReadOnlyList<double?> errors)
    {
        (double X, double Y)[] points =
        [
            .. sizes.Zip(errors).Where(p => p.Second > 0).Select(p => (Math.Log(p.First), Math.Log(p.Second!.Value))),
        ];
        if (points.Length < 2)
        {
            return null;
        }

        double x = points.Average(p => p.X),
            y = points.Average(p => p.Y);
        return Finite(-points.Sum(p => (p.X - x) * (p.Y - y)) / points.Sum(p => (p.X - x) * (p.X - x)));
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value + 0.0 : null;
}
